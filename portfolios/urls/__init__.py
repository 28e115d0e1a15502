"""Page addresses. People bookmark them, so they stay as they are."""

from portfolios.urls import accounts, importing, panel, results, workbench

urlpatterns = [
    *accounts.urlpatterns,
    *importing.urlpatterns,
    *panel.urlpatterns,
    *results.urlpatterns,
    *workbench.urlpatterns,
]
