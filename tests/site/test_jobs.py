"""The life of a run, within one process. tests/operations repeats its faults with real workers."""

from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from optimizer import Settings
from portfolios.jobs import attempts, execute
from portfolios.jobs.execute import execute_next, execute_run
from portfolios.jobs.finishing import finish
from portfolios.jobs.housekeeping import Housekeeper
from portfolios.jobs.process import SolverProcess
from portfolios.models import Portfolio, Run, StoredProject, Worker
from portfolios.services import editing, history, lifecycle, runs, storage
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role
from portfolios.services.run_queue import next_in_turn, why_waiting

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture(autouse=True)
def _without_redis(settings):
    settings.REDIS_URL = ""


@pytest.fixture
def submit(analyst, portfolio, tiny):
    return lambda user=analyst: runs.submit_optimization(user, portfolio, tiny, Settings(seed=7), name="Result")


def current(run):
    return Run.objects.get(pk=run.pk)


def abandon(run):
    attempt = attempts.claim(run.pk)
    Run.objects.filter(pk=run.pk).update(heartbeat_at=LONG_AGO)
    return attempt


def keep_house(rounds=2):
    housekeeper = Housekeeper()
    for _ in range(rounds):
        housekeeper.make_round()


def test_a_run_is_executed_once_however_often_it_is_delivered(submit):
    run = submit()
    assert [execute_run(run.pk), execute_run(run.pk), execute_next()] == [True, False, False]
    assert current(run).result.value == pytest.approx(1499.58, abs=0.01)
    assert (current(run).attempts, Portfolio.objects.count()) == (1, 2)


def test_a_run_uses_its_frozen_input_after_the_source_is_edited_and_purged(submit, portfolio, make_user, analyst):
    run = submit()
    numbers = [project.number for project in storage.load(portfolio).projects]
    editing.delete_projects(analyst, portfolio, portfolio.version, numbers)
    lifecycle.move_to_bin(analyst, portfolio)
    lifecycle.purge(make_user(Role.ADMIN), portfolio)
    analyst.delete()
    execute_run(run.pk)
    result = current(run).result
    assert (result.project_count, result.source, round(result.value, 2)) == (6, None, 1499.58)
    assert run.submission.options["seed"] == 7


def test_an_abandoned_run_is_retried_twice_and_then_fails_with_a_reason(submit):
    run = submit()
    for following in (2, 3):
        abandon(run)
        keep_house()
        assert why_waiting(current(run)).startswith(f"Its worker stopped in mid-run. Attempt {following} of 3 follows.")
    abandon(run)
    keep_house()
    assert current(run).state == "failed"
    assert "given up after 3 attempts" in current(run).error


def test_a_run_that_is_overdue_in_one_round_only_is_left_alone(submit):
    run, housekeeper = abandon(submit()), Housekeeper()
    housekeeper.make_round()
    Run.objects.update(heartbeat_at=timezone.now())
    housekeeper.make_round()
    assert current(run).state == "running"


def test_a_worker_that_was_taken_for_dead_cannot_store_its_result(submit, tiny):
    late = abandon(run := submit())
    keep_house()
    attempts.claim(run.pk)
    finish(late, tiny, {"schedule": list(tiny.schedule)})
    attempts.fail(late, "Too late.")
    assert (current(run).state, current(run).error, Portfolio.objects.count()) == ("running", "", 1)


def test_an_error_while_storing_fails_the_run_and_leaves_no_half_portfolio(submit, monkeypatch):
    run = submit()
    monkeypatch.setattr(history, "record", lambda *_: 1 / 0)  # the last step, after the projects are in
    execute_run(run.pk)
    assert (current(run).state, current(run).outcome) == ("failed", {})
    assert "ZeroDivisionError" in current(run).error
    assert (Portfolio.objects.count(), StoredProject.objects.count()) == (1, 6)


def test_a_database_that_keeps_refusing_the_result_costs_an_attempt(transactional_db, submit, monkeypatch):
    def refuse(*_):
        raise OperationalError("database or disk is full")

    run = submit()
    monkeypatch.setattr(history, "record", refuse)
    monkeypatch.setattr(execute, "DATABASE_PATIENCE", 0)
    execute_run(run.pk)
    assert (current(run).state, Portfolio.objects.count()) == ("queued", 1)
    assert "database did not take" in current(run).error


def test_a_solver_that_hangs_is_given_up(submit, monkeypatch):
    run = submit()
    monkeypatch.setattr(SolverProcess, "begin", lambda *_: None)
    monkeypatch.setattr(execute, "SILENT_SOLVER_SECONDS", -Settings().time_limit)
    execute_run(run.pk)
    assert current(run).error == "The solver stopped answering. Attempt 2 of 3 follows."


def test_the_page_tells_a_busy_worker_from_none(submit, client):
    status = f"{submit().get_absolute_url()}status/"
    assert "No worker is running" in client.get(status).json()["message"]
    Worker.objects.create(host="here", process=1, seen_at=timezone.now())
    assert client.get(status).json()["message"] == "Waiting for a worker to be free."
    Worker.objects.update(seen_at=LONG_AGO)
    assert "No worker is running" in client.get(status).json()["message"]


def test_an_optimization_waits_for_one_point_of_a_frontier_and_not_for_all(submit, analyst, portfolio, tiny):
    frontier = runs.submit_frontier(analyst, portfolio, tiny, [80, 90, 100])
    first, second = submit(), submit()
    order = []
    while pk := next_in_turn():
        Run.objects.filter(pk=pk).update(state="done", finished_at=timezone.now())
        order.append(pk)
    points = sorted(frontier.runs.values_list("pk", flat=True))
    assert order == [points[0], first.pk, second.pk, *points[1:]]


def test_each_user_has_a_limit_in_which_a_frontier_counts_once(submit, analyst, portfolio, tiny, make_user, settings):
    settings.RUN_LIMIT = 2
    runs.submit_frontier(analyst, portfolio, tiny, [80, 90, 100])
    last = submit()
    with pytest.raises(RefusalError, match="already have 2 optimizations"):
        submit()
    assert Run.objects.count() == 5
    assert submit(make_user(Role.ANALYST, "colleague")).is_active
    runs.cancel(analyst, last)
    assert submit().is_active
