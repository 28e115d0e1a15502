"""The first account, logins, passwords, and the health check."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login, logout, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from portfolios.services.accounts import create_first_admin, is_valid_setup_token, needs_first_admin
from portfolios.services.people import withdraw_link
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, posted


@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if is_valid_setup_token(token):
        form: UserCreationForm[User] = UserCreationForm(posted(request), label_suffix="")
        if not form.is_valid():
            return render(request, "registration/setup.html", {"form": form})
        if user := create_first_admin(form):
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    return render(request, "registration/setup.html", status=404)


class LogIn(LoginView):
    http_method_names = ["get", "head", "post"]
    extra_context = {"needs_first_admin": needs_first_admin}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"label_suffix": ""}


@login_not_required  # or a session that has expired would be asked to log in so that it can log out
@require_POST
def log_out(request: HttpRequest) -> HttpResponse:
    logout(request)
    return redirect("login")


@allow(Role.VIEWER, "GET", "POST")
@sensitive_post_parameters()
def password_change(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, posted(request), label_suffix="")
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        withdraw_link(request.user)
        messages.success(request, _("Your password is changed. Any other browser has been logged out."))
        return redirect("home")
    return render(request, "registration/password_change.html", {"form": form})


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Redis and the workers do not count: without them the site still serves, and runs wait."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
