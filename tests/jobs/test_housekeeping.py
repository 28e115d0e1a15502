"""Runs whose worker has gone silent."""

from datetime import timedelta

from django.utils import timezone

from portfolios.jobs import attempts
from portfolios.jobs.finishing import finish
from portfolios.jobs.housekeeping import Housekeeper
from portfolios.models import Portfolio, Run
from portfolios.services.optimizing.run_queue import why_waiting

LONG_AGO = timezone.now() - timedelta(hours=1)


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
