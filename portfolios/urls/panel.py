from django.urls import path

from portfolios.views.projects import panel

urlpatterns = [
    path("portfolios/<int:pk>/schedule/", panel.panel, name="panel"),
    path("portfolios/<int:pk>/schedule/check/", panel.check, name="panel_check"),
    path("portfolios/<int:pk>/schedule/save/", panel.save, name="panel_save"),
    path("portfolios/<int:pk>/schedule/save-as/", panel.save_as, name="panel_save_as"),
    path("portfolios/<int:pk>/schedule/draft/", panel.draft, name="panel_draft"),
]
