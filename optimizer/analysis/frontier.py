"""What money buys: the same problem solved at several shares of its budgets."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from optimizer.analysis.budgets import scaled
from optimizer.evaluation import evaluate
from optimizer.methods import Result, Settings, ShouldStop, solve
from optimizer.model import Problem
from optimizer.rules import income_rows

DEFAULT_PERCENTS = (70, 80, 90, 100, 110, 120, 130)
CUT_PERCENT = 10


@dataclass(frozen=True)
class Point:
    percent: float
    result: Result


def point_settings(problem: Problem) -> Settings:
    """Enough to draw a curve, on which a gap of 0.05% is thinner than the line. Larger plans get longer."""
    seconds = len(problem.projects) * problem.months / 100_000
    return Settings(time_limit=round(min(60, max(1.5, seconds)), 1), gap=0.0005)


def frontier(problem: Problem, settings: Settings, percents: Iterable[float] = DEFAULT_PERCENTS) -> Iterator[Point]:
    """Solve in turn from the smallest budget up, so that the curve never falls."""
    below = None
    for percent in sorted(set(percents)):
        at_percent = scaled(problem, percent)
        result = solve(at_percent, settings)
        if below and is_better(at_percent, below.schedule, result.schedule):
            schedule = below.schedule
            result = replace(result, schedule=schedule, evaluation=evaluate(at_percent, schedule))
        yield Point(percent, below := result)


def is_better(problem: Problem, cheaper: tuple[int | None, ...], own: tuple[int | None, ...]) -> bool:
    """Whether a plan made for less money should stand in for a point's own."""
    candidate, current = evaluate(problem, cheaper), evaluate(problem, own)
    return candidate.value > current.value and candidate.overspend <= current.overspend


def break_even(problem: Problem, settings: Settings, should_stop: ShouldStop = lambda: False) -> Point | None:
    """The least whole percentage of the budgets, up to 100, found to reach the current schedule's value."""
    today, rough = evaluate(problem).value, replace(settings, time_limit=settings.time_limit / 4, gap=0.005)
    found, low, high = None, 0, 101
    while high - low > 1 and not should_stop():
        percent = (low + high) // 2
        result = solve(scaled(problem, percent), rough, should_stop=should_stop)
        if result.value >= today:
            found, high = Point(percent, result), percent
        else:
            low = percent
    return found


def percent_saved(problem: Problem, spend: int) -> int:
    """How much less than the current schedule `spend` is, rounded down.

    Income is the same in every plan, so the share is of what today's projects cost before it.
    """
    today = evaluate(problem)
    outlay = today.spend - today.of_only(income_rows(problem)).spend
    return min(100, math.floor(100 * (today.spend - spend) / outlay)) if outlay > 0 else 0
