from django.urls import path

from portfolios.views.projects import project_page
from portfolios.views.results import council, runs

urlpatterns = [
    path("portfolios/<int:pk>/table/", council.table, name="council_table"),
    path("portfolios/<int:pk>/project/", project_page.show, name="project"),
    path("portfolios/<int:pk>/project/displace/", project_page.displace, name="project_displace"),
    path("runs/<int:pk>/open/", runs.adopt, name="run_open"),
    path("runs/<int:pk>/remedy/", runs.remedy, name="run_remedy"),
    path("runs/<int:pk>/price/", runs.price_floor, name="run_price_floor"),
]
