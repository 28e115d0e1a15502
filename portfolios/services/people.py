"""What admins do about their colleagues. They hand out links, and never choose a password."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import NamedTuple

from axes.utils import reset as lift_lock
from django.contrib.auth.models import Group, User
from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import PasswordLink
from portfolios.services.accounts import set_role, take_turns
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import ANALYSTS, Role, require

INVITATION_LIFETIME = timedelta(days=7)
RESET_LIFETIME = timedelta(days=1)


class Issued(NamedTuple):
    """The only time that a link's secret is known."""

    link: PasswordLink
    secret: str


def everybody() -> QuerySet[User]:
    # role_of remembers its answer under this name, so a list needs no query for each user.
    return User.objects.annotate(_is_analyst=Exists(Group.objects.filter(name=ANALYSTS, user=OuterRef("pk"))))


def has_yet_to_join(person: User) -> bool:
    return person.last_login is None and not person.has_usable_password()


def invite(user: User | None, username: str, role: Role) -> Issued:
    require(user, Role.ADMIN)
    try:
        with transaction.atomic():
            set_role(person := User.objects.create_user(username), role)
            return issue_link(user, person)
    except IntegrityError as error:
        raise RefusalError(_("Somebody is already called “%s”. Choose another name.") % username) from error


def issue_link(user: User | None, person: User) -> Issued:
    """The present password works until the link is used."""
    require(user, Role.ADMIN)
    if not person.is_active:
        raise RefusalError(_("%s is deactivated. Reactivate the account first.") % person.username)
    if hasattr(person, "identity"):  # a password would outlive their access at the provider
        raise RefusalError(_("%s uses single sign-on, and has no password here.") % person.username)
    secret, lifetime = secrets.token_urlsafe(32), INVITATION_LIFETIME if has_yet_to_join(person) else RESET_LIFETIME
    fields = {"digest": _digest(secret), "expires_at": timezone.now() + lifetime}
    return Issued(PasswordLink.objects.update_or_create(user=person, defaults=fields)[0], secret)


def withdraw_link(person: User) -> None:
    PasswordLink.objects.filter(user=person).delete()


def holder_of(secret: str) -> User | None:
    link = _valid(secret).select_related("user").first()
    return link.user if link else None


@transaction.atomic
def use_link(secret: str, password: str) -> User | None:
    """None if it has been used meanwhile."""
    person = holder_of(secret)
    if person is None or not PasswordLink.objects.filter(digest=_digest(secret)).delete()[0]:
        return None
    person.set_password(password)
    person.save(update_fields=["password"])
    lift_lock(username=person.get_username())
    return person


def change_role(user: User | None, person: User, role: Role) -> None:
    with _changing(user, person):
        set_role(person, role)


def set_active(user: User | None, person: User, is_active: bool) -> None:
    """What a deactivated person wrote stays, under their name."""
    with _changing(user, person):
        person.is_active = is_active
        person.save(update_fields=["is_active"])
        if not is_active:
            withdraw_link(person)


@contextmanager
def keeping_an_admin() -> Iterator[None]:
    """Undo whatever leaves no admin, even if two of them act on each other at once."""
    admins = User.objects.filter(is_superuser=True, is_active=True)
    with transaction.atomic():
        take_turns()
        had_one = admins.exists()
        yield
        if had_one and not admins.exists():
            raise RefusalError(_("That would leave no admin. Make somebody else an admin first."))


@contextmanager
def _changing(user: User | None, person: User) -> Iterator[None]:
    require(user, Role.ADMIN)
    if user == person:
        raise RefusalError(_("Only another admin can change your role or deactivate you."))
    with keeping_an_admin():
        person.refresh_from_db()
        yield


def _valid(secret: str) -> QuerySet[PasswordLink]:
    return PasswordLink.objects.filter(digest=_digest(secret), expires_at__gt=timezone.now(), user__is_active=True)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
