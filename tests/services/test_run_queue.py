"""Who may join the queue, whose turn it is, and what the page says meanwhile."""

from datetime import timedelta

import pytest
from django.utils import timezone

from optimizer import Settings
from portfolios.models import Run, Worker
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_queue import next_in_turn
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture(autouse=True)
def _without_redis(settings):
    settings.REDIS_URL = ""


@pytest.fixture
def submit(analyst, portfolio, tiny):
    return lambda user=analyst: runs.submit_optimization(user, portfolio, tiny, Settings(seed=7), name="Result")


def test_the_page_tells_a_busy_worker_from_none(submit, client, analyst):
    client.force_login(analyst)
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


def test_a_run_that_prices_a_minimum_goes_after_later_optimizations(submit):
    first = submit()
    Run.objects.update(kind=Run.Kind.FLOOR)
    second = submit()
    assert next_in_turn() == second.pk
    Run.objects.filter(pk=second.pk).update(state="running")
    assert next_in_turn() == first.pk


def test_each_user_has_a_limit_in_which_a_frontier_counts_once(submit, analyst, portfolio, tiny, make_user, settings):
    settings.RUN_LIMIT = 2
    frontier = runs.submit_frontier(analyst, portfolio, tiny, [80, 90, 100])
    last = submit()
    with pytest.raises(RefusalError, match="already have 2 optimizations"):
        submit()
    assert Run.objects.count() == frontier.runs.count() + 1
    assert submit(make_user(Role.ANALYST, "colleague")).is_active
    runs.cancel(analyst, last)
    assert submit().is_active
