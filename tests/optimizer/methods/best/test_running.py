"""Stopping, progress and repeatability."""

import threading
from itertools import pairwise

import pytest

from optimizer import Settings, solve
from optimizer.methods.best import Parameters
from optimizer.methods.best.search import improve
from optimizer.synthetic.utility import synthetic_plan
from tests.optimizer.plans import tuned

ENDLESS = Settings(gap=0, time_limit=600)


@pytest.fixture(scope="module")
def plan():
    return synthetic_plan(projects=800, seed=3, budget=0.7)


def searches():
    return [thread for thread in threading.enumerate() if thread.name.startswith("pps-search")]


def test_the_same_seed_gives_the_same_schedule(plan):
    settings = Settings(seed=7, gap=0.0003, time_limit=120)
    assert solve(plan, settings).schedule == solve(plan, settings).schedule


def test_value_and_bound_converge_in_the_callers_thread(plan):
    steps = []
    settings = Settings(gap=0.001, time_limit=120)
    result = solve(plan, settings, on_progress=lambda step: steps.append((step, threading.get_ident())))
    assert {thread for _, thread in steps} == {threading.get_ident()}
    for (earlier, _), (later, _) in pairwise(steps):
        assert earlier.value <= later.value <= later.bound <= earlier.bound
        assert earlier.seconds <= later.seconds
    assert (steps[-1][0].value, steps[-1][0].bound) == pytest.approx((result.value, result.bound))


def test_the_clock_stops_it(plan):
    result = solve(plan, Settings(gap=0, time_limit=0.3))
    assert result.stopped_by == "time"
    assert not result.evaluation.breaches


def test_asking_stops_it_with_the_best_so_far(plan):
    steps = []

    def is_close():
        return bool(steps) and steps[-1].value > 0.99 * steps[-1].bound

    result = solve(plan, ENDLESS, on_progress=steps.append, should_stop=is_close)
    assert result.stopped_by == "asked"
    assert 0 < result.gap < 0.01
    assert not result.evaluation.breaches


def test_asking_at_once_still_gives_a_valid_schedule_and_a_bound(plan):
    result = solve(plan, ENDLESS, should_stop=lambda: True)
    assert result.stopped_by == "asked"
    assert not result.evaluation.breaches
    assert result.bound > result.value > 0


def test_it_says_when_it_has_stalled(plan):
    outcome, _ = tuned(
        plan, ENDLESS, Parameters(opening_work=1, patience=1, progress=1, worthwhile_gain=1e9, provable_options=0)
    )
    assert outcome.stopped_by == "stalled"


def test_an_interrupt_in_a_callback_ends_the_search(plan):
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(plan, ENDLESS, on_progress=interrupt)
    for thread in searches():
        thread.join(60)
    assert not searches()


def test_a_fault_in_the_search_reaches_the_caller(plan, monkeypatch):
    monkeypatch.setattr(improve.Improvement, "run", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(plan)
