"""Accounts, and the one-time link that creates the first of them."""

from datetime import timedelta

from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import Group, User
from django.core import signing
from django.db import transaction
from django.urls import reverse

from portfolios.services.roles import ANALYSTS, Role

LINK_LIFETIME = timedelta(days=1)
_SALT = "first admin"


def needs_first_admin() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def setup_path() -> str | None:
    return reverse("setup", args=[signing.dumps(0, salt=_SALT)]) if needs_first_admin() else None


def is_valid_setup_token(token: str) -> bool:
    try:
        signing.loads(token, salt=_SALT, max_age=LINK_LIFETIME)
    except signing.BadSignature:
        return False
    return needs_first_admin()


@transaction.atomic
def create_first_admin(form: "UserCreationForm[User]") -> User | None:
    """None if somebody else has used the link meanwhile."""
    take_turns()
    if not needs_first_admin():
        return None
    set_role(user := form.save(), Role.ADMIN)
    return user


@transaction.atomic
def set_role(user: User, role: Role) -> None:
    user.is_staff = user.is_superuser = role == Role.ADMIN
    user.save()
    user.groups.set([_analysts()] if role == Role.ANALYST else [])


def take_turns() -> None:
    """Wait for any other transaction that changes who is an admin. Any row that both lock would do."""
    Group.objects.select_for_update().get(pk=_analysts().pk)


def _analysts() -> Group:
    return Group.objects.get_or_create(name=ANALYSTS)[0]
