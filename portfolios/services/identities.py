"""Which account belongs to somebody whom the organisation's provider vouches for."""

from dataclasses import dataclass
from itertools import count

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from portfolios.models import Identity, Token
from portfolios.services.accounts import set_role
from portfolios.services.people import withdraw_link
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role

_LONGEST_STEM = 140  # of a user name, which leaves room for a number


@dataclass(frozen=True, kw_only=True)
class Person:
    issuer: str
    subject: str
    role: Role | None
    """What their groups give them."""
    username: str = ""
    verified_email: str = ""
    first_name: str = ""
    last_name: str = ""


def admit(person: Person) -> User:
    """Their account, made or linked if need be, with today's role. Raises RefusalError if they may not come in."""
    if person.role is None:
        _shut_out(person)
        raise RefusalError(
            _("None of your groups has access to PPS. Ask whoever manages your organisation's accounts.")
        )
    try:
        return _admit(person, person.role)
    except IntegrityError:  # two first sign-ins at once
        return _admit(person, person.role)


@transaction.atomic
def _admit(person: Person, role: Role) -> User:
    known = _known(person)
    user = known or _local_account(person) or User(username=_free_username(person))
    if not user.is_active:
        raise RefusalError(_("Your account in PPS is deactivated. An admin can activate it again."))
    if user.has_usable_password():
        user.set_unusable_password()  # a password would let them in whatever becomes of their groups
    user.email = person.verified_email[:254] or user.email
    user.first_name, user.last_name = (
        person.first_name[:150] or user.first_name,
        person.last_name[:150] or user.last_name,
    )
    set_role(user, role)
    withdraw_link(user)
    if not known:
        Identity.objects.create(user=user, issuer=person.issuer, subject=person.subject)
    return user


@transaction.atomic
def _shut_out(person: Person) -> None:
    if user := _known(person):
        Token.objects.filter(user=user).delete()
        withdraw_link(user)
        user.set_unusable_password()  # a new one, which ends their sessions
        set_role(user, Role.VIEWER)


def _known(person: Person) -> User | None:
    return User.objects.filter(identity__issuer=person.issuer, identity__subject=person.subject).first()


def _local_account(person: Person) -> User | None:
    """Never an admin's: that is the way in when the provider is down."""
    if not person.verified_email:
        return None
    found = User.objects.filter(email__iexact=person.verified_email, identity=None, is_superuser=False)
    # The database may take letters for the same that only look alike.
    same = [user for user in found if user.email.isascii() and person.verified_email.isascii()]
    return same[0] if len(same) == 1 else None


def _free_username(person: Person) -> str:
    wanted = User.normalize_username(person.username or person.verified_email or person.subject)
    stem = "".join(letter if letter.isalnum() or letter in "@.+-_" else "_" for letter in wanted)[:_LONGEST_STEM]
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
