"""The queue of runs: who may join it, whose turn it is, and why it does not move."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Max
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from portfolios import broker
from portfolios.models import Run, Worker
from portfolios.services.refusals import RefusalError

TIME_TO_CLAIM = timedelta(seconds=1)
"""A run that has waited this long has found no idle worker."""


def check_queue_limit(user: User | None) -> None:
    """Call in the transaction that adds the runs: it makes that user's other submissions wait their turn."""
    if user is None:
        return
    User.objects.select_for_update(no_key=True).only("pk").get(pk=user.pk)
    active = Run.objects.active().filter(submission__created_by=user).values("submission").distinct()
    if active.count() >= settings.RUN_LIMIT:
        text = ngettext(
            "You already have %d optimization waiting or running, which is the limit. Let it finish, or cancel it.",
            "You already have %d optimizations waiting or running, which is the limit. Let one finish, or cancel one.",
            settings.RUN_LIMIT,
        )
        raise RefusalError(text % settings.RUN_LIMIT)


def dispatch() -> broker.Fault | None:
    """Wake Celery's workers; the embedded ones find the rows by themselves."""
    if settings.REDIS_URL and (waiting := Run.objects.waiting().count()):
        return broker.top_up(waiting)
    return None


def next_in_turn() -> int | None:
    """Submissions take turns, a run at a time, so that one optimization does not wait for a whole frontier."""
    last_served = Coalesce(Max("submission__runs__finished_at"), "submission__created_at")
    waiting = Run.objects.waiting().values("pk").annotate(last_served=last_served)
    in_turn = waiting.order_by("last_served", "pk").values_list("pk", flat=True)
    return in_turn.exclude(kind__in=Run.BACKGROUND).first() or in_turn.first()


def must_give_way(run: Run) -> bool:
    """Whether a background run holds a worker that another run is waiting for."""
    held_up = Run.objects.waiting().filter(submission__created_at__lt=timezone.now() - TIME_TO_CLAIM)
    return run.kind in Run.BACKGROUND and held_up.exclude(kind__in=Run.BACKGROUND).exists()


def why_waiting(run: Run) -> str:
    """What the run page says while a run is queued, after the reason why its last attempt ended."""
    if settings.REDIS_URL and (fault := broker.current_fault()):
        reason = _("%s The run is saved, and goes ahead once that is put right.") % fault.summary
    elif not Worker.objects.alive().exists():
        reason = _("No worker is running. The run is saved, and goes ahead once one is started.")
    else:
        reason = _("Waiting for a worker to be free.")
    return f"{run.error} {reason}".lstrip()
