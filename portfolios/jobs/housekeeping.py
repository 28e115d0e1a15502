"""What every worker and every web process sees to in the background, so that no run stays stuck."""

import logging
import threading
import time
from datetime import datetime

from django.conf import settings
from django.db import connection, transaction
from django.utils.translation import gettext as _

from portfolios.jobs import attempts
from portfolios.languages import speaking
from portfolios.models import Run, Submission
from portfolios.models.worker import silence_limit
from portfolios.services.optimizing.run_queue import dispatch

logger = logging.getLogger(__name__)

_started = threading.Lock()


def round_seconds() -> float:
    return max(0.5, settings.WORKER_TIMEOUT / 10)


class Housekeeper:
    def __init__(self) -> None:
        self._suspects: set[tuple[int, datetime | None]] = set()
        self._trouble = ""

    def make_round(self) -> None:
        """Never raises. Trouble is logged once, and not in every round that it lasts."""
        try:
            self._recover_abandoned_runs()
            trouble = str(dispatch() or "")
        except Exception as error:
            connection.close()
            trouble = repr(error)
        if trouble and trouble != self._trouble:
            logger.warning("Runs are held up: %s", trouble)
        self._trouble = trouble

    def _recover_abandoned_runs(self) -> None:
        """A run must be overdue in two rounds running: after an outage or a long lock, all of them are in one."""
        suspects, self._suspects = self._suspects, set()
        overdue = Run.objects.filter(state=Run.State.RUNNING, heartbeat_at__lt=silence_limit())
        if not overdue.exists():
            return
        with transaction.atomic():
            # A locked run is one whose result is being stored.
            for run in overdue.select_for_update(skip_locked=True).only("attempts", "heartbeat_at", "submission"):
                if (run.pk, run.heartbeat_at) in suspects:
                    logger.warning("Run %d has lost its worker.", run.pk)
                    with speaking(Submission.objects.values_list("language", flat=True).get(pk=run.submission_id)):
                        attempts.retry(run, _("Its worker stopped in mid-run."))
                self._suspects.add((run.pk, run.heartbeat_at))


def keep_house() -> None:
    """Make rounds for as long as this process lives. Only the first call does anything."""

    def make_rounds(housekeeper: Housekeeper) -> None:
        while True:
            housekeeper.make_round()
            time.sleep(round_seconds())

    if _started.acquire(blocking=False):
        threading.Thread(target=make_rounds, args=[Housekeeper()], name="housekeeping", daemon=True).start()
