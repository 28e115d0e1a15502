"""The one function that executes a run, whichever kind of worker calls it."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from portfolios.jobs import attempts
from portfolios.jobs.finishing import finish
from portfolios.jobs.process import SolverDiedError, SolverNeverBeganError, SolverProcess
from portfolios.languages import speaking
from portfolios.models import Run
from portfolios.services.optimizing.run_inputs import frozen_json, frozen_problem
from portfolios.services.optimizing.run_queue import must_give_way, next_in_turn

logger = logging.getLogger(__name__)

LOOK_SECONDS = 0.05
HEARTBEAT_SECONDS = 0.25
MOST_PROGRESS_ROWS = 200
SILENT_SOLVER_SECONDS = 600
DATABASE_PATIENCE = 4
"""How long a run waits for a lost database, in worker time-outs."""
CONNECTION_FAULTS = (InterfaceError, OperationalError)

shutting_down = threading.Event()


def execute_next() -> bool:
    """Whether a run was waiting."""
    while not shutting_down.is_set() and (pk := next_in_turn()):
        if execute_run(pk):
            return True
    return False


def execute_run(pk: int) -> bool:
    """Does nothing, and says so, unless the run is waiting. So a second delivery is harmless."""
    if (run := attempts.claim(pk)) is None:
        return False
    with speaking(run.submission.language):
        _see_through(run)
    return True


def _see_through(run: Run) -> None:
    try:
        try:
            _attempt(run, SolverProcess.take())
        except SolverNeverBeganError:
            _attempt(run, SolverProcess())
    except SolverDiedError as death:
        logger.warning("Run %d: %s", run.pk, death)
        _patiently(partial(attempts.retry, run, str(death)))
    except CONNECTION_FAULTS as error:
        logger.warning("Run %d gave up on the database: %s", run.pk, error)
        attempts.retry(run, _("The database did not take the run's progress or result."))
    except Exception as error:  # it would only happen again, so there is no second attempt
        logger.exception("Run %d failed", run.pk)
        reason = _("The run met an unexpected error (%s), which the worker's log describes.") % type(error).__name__
        _patiently(partial(attempts.fail, run, reason))


def _attempt(run: Run, solver: SolverProcess) -> None:
    with ThreadPoolExecutor(1) as aside, solver:
        order = {"kind": run.kind, "percent": run.percent, "floor": run.floor, "options": run.submission.options}
        order["source_budgets"] = run.submission.baseline["budgets"]
        solver.begin(order, frozen_json(run.submission))
        problem = aside.submit(frozen_problem, run.submission)  # ready by the time that the outcome is
        outcome = _watch(run, solver)
    if outcome is not None:
        _patiently(partial(finish, run, problem.result(), outcome))
    else:
        attempts.hand_back(run)  # unless it is no longer ours


def _watch(run: Run, solver: SolverProcess) -> dict[str, Any] | None:
    """Relay progress until the outcome comes. None if the run is no longer ours, or the worker has to leave it."""
    held, longest_silence = Run.objects.held_by(run), SILENT_SOLVER_SECONDS + run.submission.options["time_limit"]
    heard = looked = beaten = time.monotonic()
    while not shutting_down.is_set():
        for report in solver.reports(LOOK_SECONDS):
            if "outcome" in report:
                return dict(report["outcome"])
            _note_progress(run, report["progress"])
            heard = time.monotonic()
        if time.monotonic() - heard > longest_silence:
            raise SolverDiedError(_("The solver stopped answering."))
        if time.monotonic() - looked >= LOOK_SECONDS:
            if _patiently(held.filter(stop_requested=True).exists):
                solver.ask_to_stop()
            looked = time.monotonic()
        if time.monotonic() - beaten >= HEARTBEAT_SECONDS:
            if not _patiently(partial(held.update, heartbeat_at=Now(), progress=run.progress, fraction=run.fraction)):
                break
            if _patiently(partial(must_give_way, run)):
                break
            beaten = time.monotonic()
    return None


def _patiently(action: Callable[[], object]) -> object:
    """Repeat `action` while the database is away. The solver carries on meanwhile."""
    deadline = time.monotonic() + DATABASE_PATIENCE * settings.WORKER_TIMEOUT
    while True:
        try:
            return action()
        except CONNECTION_FAULTS:
            connection.close()
            if time.monotonic() > deadline or shutting_down.is_set():
                raise
            time.sleep(HEARTBEAT_SECONDS)


def _note_progress(run: Run, progress: dict[str, Any]) -> None:
    run.fraction = progress["fraction"]
    if progress["value"] is not None:
        run.progress.append([round(progress["seconds"], 3), progress["value"], progress["bound"]])
    if len(run.progress) > MOST_PROGRESS_ROWS:
        del run.progress[1:-1:2]
