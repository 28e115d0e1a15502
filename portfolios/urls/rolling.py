from django.urls import path

from portfolios.views import rolling

urlpatterns = [
    path("portfolios/<int:pk>/roll/", rolling.roll_forward, name="roll"),
    path("portfolios/<int:pk>/roll/actuals.xlsx", rolling.workbook, name="roll_workbook"),
    path("portfolios/<int:pk>/actuals/", rolling.actuals, name="actuals"),
    path("portfolios/<int:pk>/actuals.xlsx", rolling.export, name="actuals_xlsx"),
]
