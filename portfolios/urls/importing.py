from django.urls import include, path

from portfolios.views import importing

of_an_upload = [
    path("", importing.check, name="upload"),
    path("progress/", importing.progress, name="upload_progress"),
    path("errors.csv", importing.listing, {"what": "faults"}, name="upload_errors"),
    path("changes.csv", importing.listing, {"what": "differences"}, name="upload_changes"),
    path("discard/", importing.discard, name="upload_discard"),
]

urlpatterns = [
    path("import/", importing.choose, name="import"),
    path("import/<uuid:key>/", include(of_an_upload)),
    path("portfolios/<int:pk>/reimport/", importing.choose, name="reimport"),
]
