"""Page addresses. People bookmark them, so they stay as they are."""

from portfolios.urls import accounts, api, importing, panel, results, rolling, team, workbench

urlpatterns = [
    *accounts.urlpatterns,
    *api.urlpatterns,
    *importing.urlpatterns,
    *panel.urlpatterns,
    *results.urlpatterns,
    *rolling.urlpatterns,
    *team.urlpatterns,
    *workbench.urlpatterns,
]
