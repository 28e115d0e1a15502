from django.conf import settings
from django.db import models


class PasswordLink(models.Model):
    """Lets one person choose their password, once. A newer link takes its place."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="password_link")
    digest = models.CharField(max_length=64, unique=True, help_text="SHA-256 of the secret, which is never stored.")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)
