import uuid
from datetime import timedelta
from pathlib import PurePath

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from portfolios.models.fields import JSONText
from portfolios.models.portfolio import Portfolio

SILENCE = timedelta(minutes=3)
"""After this long without progress, the work counts as lost."""


class Upload(models.Model):
    """A file on its way to becoming a portfolio, whose token is this id. Only its owner sees it."""

    class State(models.TextChoices):
        READING = "reading"
        READ = "read"
        STORING = "storing"
        STORED = "stored"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    source = models.ForeignKey(Portfolio, models.SET_NULL, null=True, blank=True, related_name="+")
    file_name = models.TextField()
    name = models.TextField()
    content = models.BinaryField()
    is_light = models.BooleanField()
    fingerprint = models.CharField(max_length=64, blank=True)
    options = JSONText(default=dict)
    is_remembered = models.BooleanField(default=False)

    state = models.CharField(max_length=10, choices=State, default=State.READING)
    attempt = models.PositiveIntegerField(default=1)
    fraction = models.FloatField(default=0)
    updated_at = models.DateTimeField(default=timezone.now)

    preview = JSONText(default=dict)
    faults = JSONText(default=list)
    differences = JSONText(default=list)

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.READING, self.State.STORING) and timezone.now() - self.updated_at < SILENCE

    @staticmethod
    def name_for(file_name: str) -> str:
        return PurePath(file_name).stem.replace("_", " ").strip() or file_name


class RememberedMapping(models.Model):
    """The corrections with which a file with these headers was last imported."""

    fingerprint = models.CharField(max_length=64, primary_key=True)
    options = JSONText()

    def __str__(self) -> str:
        return self.fingerprint
