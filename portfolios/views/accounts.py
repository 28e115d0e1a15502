"""The first account, and the health check."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from portfolios.services.accounts import is_valid_setup_token, set_role
from portfolios.services.roles import Role
from portfolios.views.access import posted


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not is_valid_setup_token(token):
        return render(request, "registration/setup.html", status=404)
    form: UserCreationForm[User] = UserCreationForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            set_role(user := form.save(), Role.ADMIN)
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return redirect("home")
    return render(request, "registration/setup.html", {"form": form})


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", "text/plain")
