"""Hand runs to the workers."""

from collections.abc import Iterable

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from portfolios.models import Run
from portfolios.services.refusals import RefusalError

MOST_ACTIVE_PER_USER = 5


def check_queue_limit(user: User | None) -> None:
    active = Run.objects.active().filter(submission__created_by=user).values("submission").distinct()
    if user and active.count() >= MOST_ACTIVE_PER_USER:
        text = _(
            "You already have %d optimizations waiting or running, which is the limit. Let one finish, or cancel one."
        )
        raise RefusalError(text % MOST_ACTIVE_PER_USER)


def dispatch(runs: Iterable[Run]) -> None:
    """Without Redis there is nothing to do: the embedded worker finds the rows."""
    if settings.REDIS_URL:
        from pps_site.celery import app

        for run in runs:
            app.send_task("pps.execute_run", [run.pk])


def why_waiting(run: Run) -> str:
    """What the run page says while a run is queued."""
    return _("Waiting for a worker.")
