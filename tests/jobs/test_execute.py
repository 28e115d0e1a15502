"""The life of a run, within one process. tests/operations repeats its faults with real workers."""

import pytest
from django.db import OperationalError

from optimizer import Settings
from portfolios.jobs import execute
from portfolios.jobs.execute import execute_next, execute_run
from portfolios.jobs.process import SolverProcess
from portfolios.languages import speaking
from portfolios.models import Portfolio, Run, StoredProject, Submission
from portfolios.services import editing, history, lifecycle, storage
from portfolios.services.optimizing.run_queue import TIME_TO_CLAIM
from portfolios.services.roles import Role


def current(run):
    return Run.objects.get(pk=run.pk)


def test_a_run_is_executed_once_however_often_it_is_delivered(submit):
    run = submit()
    assert [execute_run(run.pk), execute_run(run.pk), execute_next()] == [True, False, False]
    assert current(run).result.value == pytest.approx(1499.58, abs=0.01)
    assert (current(run).attempts, Portfolio.objects.count()) == (1, 2)


@pytest.mark.parametrize(("kind", "ends_as"), [("free", ("queued", 0)), ("plan", ("done", 1))])
def test_only_a_background_run_gives_up_its_worker_to_one_that_waits(submit, monkeypatch, kind, ends_as):
    monkeypatch.setattr(execute, "HEARTBEAT_SECONDS", 0)
    monkeypatch.setattr(execute, "LOOK_SECONDS", 0)
    under_way, waiting = submit(), submit()
    Run.objects.filter(pk=under_way.pk).update(kind=kind)
    Submission.objects.update(created_at=waiting.submission.created_at - TIME_TO_CLAIM)
    execute_run(under_way.pk)
    assert (current(under_way).state, current(under_way).attempts) == ends_as
    while execute_next():
        pass
    assert (current(under_way).state, current(waiting).state) == ("done", "done")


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


def test_an_error_while_storing_fails_the_run_and_leaves_no_half_portfolio(submit, monkeypatch):
    run = submit()
    monkeypatch.setattr(history, "record", lambda *_, **__: 1 / 0)  # the last step, after the projects are in
    execute_run(run.pk)
    assert (current(run).state, current(run).outcome) == ("failed", {})
    assert "ZeroDivisionError" in current(run).error
    assert (Portfolio.objects.count(), StoredProject.objects.count()) == (1, 6)


def test_a_run_fails_in_the_language_in_which_it_was_asked_for(submit, monkeypatch):
    with speaking("pt-br"):
        run = submit()
    monkeypatch.setattr(history, "record", lambda *_, **__: 1 / 0)
    execute_run(run.pk)
    assert current(run).error.endswith("Nada foi gravado.")


def test_a_database_that_keeps_refusing_the_result_costs_an_attempt(transactional_db, submit, monkeypatch):
    def refuse(*_, **__):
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
