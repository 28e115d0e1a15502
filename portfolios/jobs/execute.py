"""The one function that executes a run, whichever kind of worker calls it."""

import time
from typing import Any

from django.db.models import F
from django.utils import timezone

from portfolios.jobs.process import SolverDiedError, SolverProcess
from portfolios.models import Run
from portfolios.services.results import finish
from portfolios.services.runs import frozen_json

HEARTBEAT_SECONDS = 0.2
MOST_PROGRESS_ROWS = 200


def execute_run(pk: int) -> None:
    """Does nothing unless the run is waiting, so a second delivery is harmless."""
    now = timezone.now()
    claim = {"state": Run.State.RUNNING, "attempts": F("attempts") + 1, "started_at": now, "heartbeat_at": now}
    if not Run.objects.filter(pk=pk, state=Run.State.QUEUED).update(progress=[], fraction=0, **claim):
        return
    run = Run.objects.select_related("submission").get(pk=pk)
    try:
        if (outcome := _watch(run)) is not None:
            finish(run, outcome)
    except SolverDiedError as error:
        failure = {"state": Run.State.FAILED, "finished_at": timezone.now()}
        Run.objects.filter(pk=pk).active().update(error=f"The solver ended with code {error}.", **failure)


def _watch(run: Run) -> dict[str, Any] | None:
    """Relay progress until the outcome comes. None if the run was cancelled or taken away."""
    owned = Run.objects.filter(pk=run.pk, state=Run.State.RUNNING, attempts=run.attempts)
    order = {"kind": run.kind, "percent": run.percent, "options": run.submission.options}
    with SolverProcess(order, frozen_json(run.submission)) as solver:
        next_beat = 0.0
        while True:
            for report in solver.reports(HEARTBEAT_SECONDS / 2):
                if "outcome" in report:
                    return dict(report["outcome"])
                _note_progress(run, report["progress"])
            if time.monotonic() >= next_beat:
                next_beat = time.monotonic() + HEARTBEAT_SECONDS
                if not owned.update(heartbeat_at=timezone.now(), progress=run.progress, fraction=run.fraction):
                    return None
                if owned.filter(stop_requested=True).exists():
                    solver.ask_to_stop()


def _note_progress(run: Run, progress: dict[str, Any]) -> None:
    run.fraction = progress["fraction"]
    if progress["value"] is not None:
        run.progress.append([round(progress["seconds"], 3), progress["value"], progress["bound"]])
    if len(run.progress) > MOST_PROGRESS_ROWS:
        del run.progress[1:-1:2]
