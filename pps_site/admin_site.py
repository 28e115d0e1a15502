"""The Django admin is for admins, and shares the site's login."""

from typing import Any

from django.contrib import admin
from django.contrib.auth import REDIRECT_FIELD_NAME
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _


class Site(admin.AdminSite):
    site_header = site_title = _("PPS admin")
    index_title = _("Users and data")
    enable_nav_sidebar = False  # the lists need the width

    def has_permission(self, request: HttpRequest) -> bool:
        """Somebody who is logged in is refused outright, since logging in again would not help."""
        from portfolios.services.roles import Role, require

        if user := request.user if request.user.is_authenticated else None:
            require(user, Role.ADMIN)
        return bool(user)

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        return redirect_to_login(request.GET.get(REDIRECT_FIELD_NAME) or reverse("admin:index"))
