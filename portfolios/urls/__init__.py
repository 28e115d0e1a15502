"""Page addresses. People bookmark them, so they stay as they are."""

from portfolios.urls import accounts, importing, panel, workbench

urlpatterns = [*accounts.urlpatterns, *importing.urlpatterns, *panel.urlpatterns, *workbench.urlpatterns]
