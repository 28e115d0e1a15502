from django.urls import path

from portfolios.views import accounts, language

urlpatterns = [
    path("healthz", accounts.healthz, name="healthz"),
    path("setup/<token>/", accounts.setup, name="setup"),
    path("login/", accounts.LogIn.as_view(), name="login"),
    path("logout/", accounts.log_out, name="logout"),
    path("language/", language.choose, name="language"),
    path("password/", accounts.password_change, name="password_change"),
]
