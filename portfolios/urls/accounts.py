from django.contrib.auth import views as auth
from django.urls import path

from portfolios.views import accounts

urlpatterns = [
    path("healthz", accounts.healthz, name="healthz"),
    path("setup/<token>/", accounts.setup, name="setup"),
    path("login/", auth.LoginView.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
]
