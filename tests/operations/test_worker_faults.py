"""Workers and solvers that are killed or shut down, with the embedded worker and with Celery's."""

import pytest
from django.core.management import CommandError, call_command

from portfolios.models import Portfolio, Run, Worker
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_queue import why_waiting
from tests.operations.processes import is_alive, solvers, wait_until

pytestmark = pytest.mark.usefixtures("mode")


def in_mid_run(run, attempt=1):
    wait_until(Run.objects.filter(pk=run.pk, state="running", attempts=attempt, fraction__gt=0).exists)


def ended(run):
    return wait_until(Run.objects.filter(pk=run.pk).exclude(state__in=Run.ACTIVE).first)


def test_a_solver_that_is_killed_every_time_fails_the_run_with_a_reason(start_worker, submit_long, submit_quick):
    worker, run = start_worker(), submit_long()
    for attempt in (1, 2, 3):
        in_mid_run(run, attempt)
        for solver in solvers(worker):  # the spare too, whose death costs no attempt
            solver.kill()
    run = ended(run)
    assert (run.state, run.attempts, Portfolio.objects.count()) == ("failed", 3, 1)
    assert run.error.startswith("The solver was killed (signal 9)")
    assert ended(submit_quick()).result.value == pytest.approx(1499.58, abs=0.01)


def test_a_spare_that_dies_with_the_order_unread_costs_no_attempt(start_worker, submit_quick):
    worker = start_worker()
    [spare] = wait_until(lambda: solvers(worker))
    spare.suspend()
    run = submit_quick()
    wait_until(lambda: len(solvers(worker)) == 2)  # it has been taken, and the next spare started
    spare.kill()
    run = ended(run)
    assert (run.state, run.attempts, run.error) == ("done", 1, "")


def test_a_killed_worker_takes_its_solver_along_and_another_takes_over(start_worker, submit_long, analyst):
    first, run = start_worker(), submit_long()
    in_mid_run(run)
    orphans = solvers(first)
    first.kill()
    start_worker()
    in_mid_run(run, attempt=2)
    assert orphans
    assert not any(map(is_alive, orphans))
    runs.stop(analyst, run)
    run = ended(run)
    assert (run.state, run.outcome["stopped_by"], run.result.projects.count()) == ("done", "asked", 2349)
    assert Portfolio.objects.count() == 2


def test_a_worker_that_is_shut_down_hands_its_run_back_at_no_cost(start_worker, submit_long):
    worker, run = start_worker(), submit_long()
    in_mid_run(run)
    wait_until(Worker.objects.exists)
    assert call_command("check_worker") == "ok"
    family = solvers(worker)
    worker.terminate()
    assert worker.wait(30) == 0
    run.refresh_from_db()
    assert (run.state, run.attempts, run.progress) == ("queued", 0, [])
    assert why_waiting(run).startswith("No worker is running")
    assert not any(map(is_alive, family))
    with pytest.raises(CommandError, match="No worker"):
        call_command("check_worker")


def test_cancelling_ends_the_solver_and_stores_nothing(start_worker, submit_long, analyst):
    worker, run = start_worker(), submit_long()
    in_mid_run(run)
    at_work = solvers(worker)[0]
    runs.cancel(analyst, run)
    wait_until(lambda: not is_alive(at_work))
    assert (ended(run).state, Portfolio.objects.count()) == ("cancelled", 1)
