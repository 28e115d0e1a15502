"""Who may do what. Each role may do all that the one before it may."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

ANALYSTS = "Analysts"
"""The group of analysts. Admins are superusers, and everybody else is a viewer."""


class Role(models.IntegerChoices):
    VIEWER = 1, _("Viewer")
    ANALYST = 2, _("Analyst")
    ADMIN = 3, _("Admin")


def role_of(user: User) -> Role:
    if user.is_superuser:
        return Role.ADMIN
    # Remembered on the user, who is loaded afresh for each request.
    if "_is_analyst" not in user.__dict__:
        user.__dict__["_is_analyst"] = user.groups.filter(name=ANALYSTS).exists()
    return Role.ANALYST if user.__dict__["_is_analyst"] else Role.VIEWER


def require(user: User | None, role: Role) -> None:
    """`None` is the command line, which may do anything."""
    if user is not None and role_of(user) < role:
        raise PermissionDenied(gettext("This needs the role “%s”. An admin can give it to you.") % role.label)
