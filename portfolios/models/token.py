import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

TOKEN_NAME_LENGTH = 100


class Token(models.Model):
    """Lets a program act as its user. Only the hash of its secret is kept, and revoking deletes it."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=TOKEN_NAME_LENGTH)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField()
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    last_used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_expired(self) -> bool:
        return self.expires_at <= timezone.now()


@receiver(post_save, sender=settings.AUTH_USER_MODEL)
def _revoke_when_deactivated(instance: Any, **_: Any) -> None:
    """So that activating the account again does not bring its tokens back."""
    if not instance.is_active:
        Token.objects.filter(user=instance).delete()


class RememberedAnswer(models.Model):
    """What the API answered to a POST with an idempotency key. Its id stands for the user and that key."""

    id = models.UUIDField(primary_key=True)
    fingerprint = models.CharField(max_length=64, help_text="Of the request.")
    token = models.UUIDField(default=uuid.uuid4, help_text="Of the portfolio, upload or submission that it makes.")
    begun_at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField(null=True, help_text="None until there is an answer.")
    body = models.TextField(blank=True)

    def __str__(self) -> str:
        return str(self.pk)
