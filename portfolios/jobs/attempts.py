"""How an attempt at a run begins, and how it ends without a result.

A run's count of attempts says whose it is: a worker that was taken for dead finds that it can no longer write.
"""

from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import Run

MOST_ATTEMPTS = 3
_AFRESH = {"state": Run.State.QUEUED, "progress": [], "fraction": 0}


def claim(pk: int) -> Run | None:
    """None unless the run was waiting."""
    waiting = Run.objects.waiting().filter(pk=pk)
    if (run := waiting.select_related("submission").first()) is None:
        return None
    started = {"state": Run.State.RUNNING, "started_at": timezone.now(), "heartbeat_at": Now(), "error": ""}
    if not waiting.filter(attempts=run.attempts).update(attempts=run.attempts + 1, **started):
        return None
    run.attempts += 1
    return run


def retry(run: Run, reason: str) -> None:
    counts = {"reason": reason, "next": run.attempts + 1, "most": MOST_ATTEMPTS}
    if run.attempts < MOST_ATTEMPTS:
        Run.objects.held_by(run).update(error=_("%(reason)s Attempt %(next)d of %(most)d follows.") % counts, **_AFRESH)
    else:
        fail(run, _("%(reason)s The run was given up after %(most)d attempts.") % counts)


def fail(run: Run, reason: str) -> None:
    error = _("%s Nothing was stored.") % reason
    Run.objects.held_by(run).update(state=Run.State.FAILED, finished_at=timezone.now(), error=error)


def hand_back(run: Run) -> None:
    """For a worker that shuts down or is needed elsewhere. That is not the run's fault, so it costs no attempt."""
    Run.objects.held_by(run).update(attempts=F("attempts") - 1, **_AFRESH)
