from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models.expressions import Combinable
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _


def silence_limit() -> Combinable:
    """Whatever was last heard of before this is taken for dead. All machines go by the database's clock."""
    return Now() - timedelta(seconds=settings.WORKER_TIMEOUT)


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> "WorkerQuerySet":
        return self.filter(seen_at__gte=silence_limit())


class Worker(models.Model):
    """A process that executes runs, for as long as it keeps saying so."""

    host = models.TextField(_("host"))
    process = models.PositiveIntegerField(_("process"))
    seen_at = models.DateTimeField(_("seen at"))

    objects = WorkerQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("worker"), _("workers")

    def __str__(self) -> str:
        return f"{self.host}:{self.process}"
