from django.contrib import admin
from django.urls import include, path

from pps_site.sign_on import views as sign_on

urlpatterns = [
    path("admin/", admin.site.urls),
    path("sso/login/", sign_on.begin, name="sign_on"),
    path("sso/callback/", sign_on.callback, name="sign_on_callback"),
    path("", include("portfolios.urls")),
]
