"""Page addresses. People bookmark them, so they stay as they are."""

from portfolios.urls import accounts, importing, panel, results, team, workbench

urlpatterns = [
    *accounts.urlpatterns,
    *importing.urlpatterns,
    *panel.urlpatterns,
    *results.urlpatterns,
    *team.urlpatterns,
    *workbench.urlpatterns,
]
