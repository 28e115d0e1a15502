"""Personal tokens for the API."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import Token
from portfolios.services.refusals import RefusalError

USUAL_DAYS = 90
_PREFIX = "pps_"  # so that people and scanners know one when they see it
_USE_NOTED_EVERY = timedelta(hours=1)  # or every read would wait for SQLite's write lock


def issue(user: User, name: str, *, read_only: bool, days: int = USUAL_DAYS) -> str:
    """The secret, which cannot be had again."""
    if not user.is_active:
        raise RefusalError(_("%s is deactivated, and can have no token.") % user.username)
    secret, expiry = _PREFIX + secrets.token_urlsafe(32), timezone.now() + timedelta(days=days)
    Token.objects.create(user=user, name=name, digest=_digest(secret), read_only=read_only, expires_at=expiry)
    return secret


def revoke(user: User, pk: int) -> None:
    Token.objects.filter(user=user, pk=pk).delete()


def redeem(secret: str) -> Token | None:
    """The token with its user, if both are still good."""
    now = timezone.now()
    good = Token.objects.filter(digest=_digest(secret), expires_at__gt=now, user__is_active=True)
    token = good.select_related("user").first()
    if token and (token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY):
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


def _digest(secret: str) -> str:
    """A quick hash will do: unlike a password, 256 random bits cannot be guessed."""
    return hashlib.sha256(secret.encode()).hexdigest()
