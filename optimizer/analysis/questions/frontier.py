"""What money buys: the same problem solved at several shares of its budgets.

The command line solves the points in turn, and the site as runs of their own. What they mean is the same in both.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, Protocol, TypeVar

from optimizer.analysis.assumptions.practical import CALM
from optimizer.analysis.money.budgets import scaled
from optimizer.analysis.money.floors import relative_shortfall
from optimizer.evaluation import Evaluation, evaluate
from optimizer.messages import Message, Template, words
from optimizer.methods import Result, Settings, ShouldStop, solve
from optimizer.model import Problem, Project, RowKind, Schedule, to_schedule
from optimizer.rules import income_rows

DEFAULT_PERCENTS = (70, 80, 90, 100, 110, 120, 130)
CUT_PERCENTS = (70, 75, 80, 85, 90, 95, 100)
"""For a problem that only cuts, in which more money buys nothing."""
CUT_PERCENT = 10

_RAISED_AT = Template(
    "assumed.raised_at", "At {percents:list}, the budgets count as raised by what required work overspends."
)
_SHORT_AT = Template(
    "assumed.short_at", "At {percents:list}, a minimum or a target is missed, so the values there are not comparable."
)


class Figures(NamedTuple):
    """What is known of a point, whether it was just solved or is stored."""

    percent: float
    schedule: Schedule
    value: float
    bound: float | None
    spend: int
    overspend: int


class AnyPoint(Protocol):
    @property
    def figures(self) -> Figures: ...


_Point = TypeVar("_Point", bound=AnyPoint)


@dataclass(frozen=True)
class Point:
    percent: float
    result: Result

    @property
    def figures(self) -> Figures:
        result, judged = self.result, self.result.evaluation
        return Figures(self.percent, result.schedule, result.value, result.bound, judged.spend, judged.overspend)


class StandIn(NamedTuple):
    judged: Evaluation
    bound: float | None


@dataclass(frozen=True)
class Saving(Generic[_Point]):
    point: _Point
    percent: int


@dataclass(frozen=True)
class Cut:
    percent: int
    projects: list[Project]
    """Those that drop out, the dearest first."""
    loss: float

    @property
    def cost(self) -> int:
        return sum(project.total_cost for project in self.projects)


def point_settings(problem: Problem) -> Settings:
    """Enough to draw a curve, on which a gap of 0.05% is thinner than the line. Harder plans get longer."""
    seconds = len(problem.projects) * problem.months / 100_000
    if problem.max_active or problem.rows_of(RowKind.FUND, RowKind.MINIMUM, RowKind.TARGET):  # many more rows to price
        seconds = 4 * max(1.5, seconds)
    return Settings(time_limit=round(min(60, max(1.5, seconds)), 1), gap=0.0005)


def cut_settings(of_a_point: Settings, percent: float) -> Settings:
    """The cut whose changes are listed gets as much effort as when it is asked for by itself."""
    if percent != 100 - CUT_PERCENT:
        return replace(of_a_point, calm=CALM)
    return Settings(time_limit=max(of_a_point.time_limit, Settings().time_limit), calm=CALM)


def frontier(problem: Problem, settings: Settings, percents: Iterable[float] = DEFAULT_PERCENTS) -> Iterator[Point]:
    """Solve in turn from the smallest budget up, so that the curve never falls."""
    below = None
    for percent in sorted(set(percents)):
        point = Point(percent, solve(scaled(problem, percent), settings))
        if below and (better := stand_in(problem, below, point)):
            schedule = to_schedule(better.judged.starts)
            point = Point(
                percent, replace(point.result, schedule=schedule, evaluation=better.judged, bound=better.bound)
            )
        yield point
        below = point


def stand_in(problem: Problem, cheaper: AnyPoint, point: AnyPoint) -> StandIn | None:
    """The plan that was made for less money, if it is better than the point's own. This keeps the curve rising."""
    if cheaper.figures.value <= point.figures.value:
        return None
    at_percent = scaled(problem, point.figures.percent)
    candidate, own = evaluate(at_percent, cheaper.figures.schedule), evaluate(at_percent, point.figures.schedule)
    if candidate.overspend > own.overspend or _is_shorter(candidate, own):
        return None
    # The bound was proven for the limits as the point's own plan exceeds them.
    is_covered = set(candidate.breaches) <= set(own.breaches)
    return StandIn(candidate, point.figures.bound if is_covered else None)


def break_even(problem: Problem, settings: Settings, should_stop: ShouldStop = lambda: False) -> Point | None:
    """The least whole percentage of the budgets, up to 100, found to hold a plan worth the current one."""
    today, rough = evaluate(problem), replace(settings, time_limit=settings.time_limit / 4, gap=0.005)
    found, low, high = None, 0, 101
    while high - low > 1 and not should_stop():
        percent = (low + high) // 2
        point = Point(percent, solve(scaled(problem, percent), rough, should_stop=should_stop))
        if _reaches(point, today):
            found, high = point, percent
        else:
            low = percent
    return found


def saving(problem: Problem, points: Iterable[_Point]) -> Saving[_Point] | None:
    """The cheapest plan that is worth as much as the current one, if it costs less."""
    today = evaluate(problem)
    enough = [point for point in points if _reaches(point, today)]
    if not enough or today.value <= 0:
        return None
    cheapest = min(enough, key=lambda point: point.figures.spend)
    percent = percent_saved(problem, cheapest.figures.spend)
    return Saving(cheapest, percent) if percent > 0 else None


def _reaches(point: AnyPoint, today: Evaluation) -> bool:
    """A plan that overspends, or that gives up more of a minimum or a target, says nothing of what its budgets buy."""
    found = point.figures
    if found.value < today.value or found.overspend:
        return False
    return not _is_shorter(evaluate(today.problem, found.schedule), today)


def _is_shorter(plan: Evaluation, other: Evaluation) -> bool:
    return relative_shortfall(plan) > relative_shortfall(other)


def percent_saved(problem: Problem, spend: int) -> int:
    """How much less than the current schedule `spend` is, rounded down.

    Income is the same in every plan, so the share is of what today's projects cost before it.
    """
    today = evaluate(problem)
    outlay = today.spend - today.of_only(income_rows(problem)).spend
    return min(100, math.floor(100 * (today.spend - spend) / outlay)) if outlay > 0 else 0


def cut(problem: Problem, points: Iterable[AnyPoint]) -> Cut | None:
    """What is in the plan at the full budgets and not after a cut. None unless both points are there."""
    by_percent = {point.figures.percent: point.figures for point in points}
    full, less = by_percent.get(100), by_percent.get(100 - CUT_PERCENT)
    if not (full and less):
        return None
    swapped = {index for ways in problem.families if any(less.schedule[way] for way in ways) for index in ways}
    starts = enumerate(zip(full.schedule, less.schedule, strict=True))
    dropped = [problem.projects[at] for at, (before, after) in starts if before and not after and at not in swapped]
    return Cut(CUT_PERCENT, sorted(dropped, key=lambda project: -project.total_cost), full.value - less.value)


def raised_budgets(points: Sequence[AnyPoint]) -> list[Message]:
    """What the proofs of some points assume, besides what all do."""
    percents = [words.percent(point.figures.percent / 100) for point in points if point.figures.overspend]
    return [_RAISED_AT(percents=percents)] if percents else []


def missed_floors(problem: Problem, points: Sequence[AnyPoint]) -> list[Message]:
    """Where too little money makes a plan give up part of a minimum or a target."""
    short = [point.figures.percent for point in points if relative_shortfall(evaluate(problem, point.figures.schedule))]
    return [_SHORT_AT(percents=[words.percent(percent / 100) for percent in short])] if short else []
