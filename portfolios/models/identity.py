from django.conf import settings
from django.db import models


class Identity(models.Model):
    """Who a user is at an OpenID Connect provider. Names and addresses change hands, but this pair does not."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="identity")
    issuer = models.TextField()
    subject = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_for_an_identity")]

    def __str__(self) -> str:
        return self.subject
