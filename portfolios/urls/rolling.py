from django.urls import path

from portfolios.views import rolling

urlpatterns = [
    path("portfolios/<int:pk>/roll/", rolling.roll_forward, name="roll"),
    path("portfolios/<int:pk>/roll/check/", rolling.check, name="roll_check"),
    path("portfolios/<int:pk>/roll/take/", rolling.take, name="roll_take"),
    path("portfolios/<int:pk>/roll/outcome/", rolling.outcome, name="roll_outcome"),
    path("portfolios/<int:pk>/roll/make/", rolling.make, name="roll_make"),
    path("portfolios/<int:pk>/roll/actuals.xlsx", rolling.workbook, name="roll_workbook"),
    path("portfolios/<int:pk>/actuals/", rolling.actuals, name="actuals"),
    path("portfolios/<int:pk>/actuals.xlsx", rolling.export, name="actuals_xlsx"),
]
