"""How far work may move: so many months before or after its requested start, and by whole steps."""

from collections.abc import Callable, Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import MONTHS_PER_YEAR, OUT, Bools, Ints, Problem
from optimizer.rules.shapes import Constraint, Rank, Window, between

_NO_ADVANCE = Template("max_advance.none", "may not start before its requested {month:month}")
_ADVANCE = Template("max_advance.demand", "may start at most {most:count month} before its requested {month:month}")
_NO_DELAY = Template("max_delay.none", "may not start after its requested {month:month}")
_DELAY = Template("max_delay.demand", "may start at most {most:count month} after its requested {month:month}")
_YEARS = Template("step.years", "moves by whole years")
_QUARTERS = Template("step.quarters", "moves by whole quarters")


def constraints(problem: Problem) -> Iterator[Constraint]:
    if not problem.uses_requested_starts:
        return
    requested = problem.requested_starts
    dated = np.flatnonzero(requested != OUT)

    def at_most(months: int, some: Template, none: Template) -> Callable[[int], Message]:
        if months:
            return lambda index: some(most=months, month=problem.date(requested[index]))
        return lambda index: none(month=problem.date(requested[index]))

    if problem.max_advance is not None:
        allowed = between(problem, requested[dated] - problem.max_advance, problem.months, members=len(dated))
        yield _guideline("max_advance", dated, allowed, at_most(problem.max_advance, _ADVANCE, _NO_ADVANCE))
    if problem.max_delay is not None:
        allowed = between(problem, 1, requested[dated] + problem.max_delay, members=len(dated))
        yield _guideline("max_delay", dated, allowed, at_most(problem.max_delay, _DELAY, _NO_DELAY))
    if problem.step > 1:
        allowed = np.arange(problem.months + 1) % problem.step == np.maximum(requested, 1)[:, None] % problem.step
        allowed[:, OUT] = True
        demand = _YEARS() if problem.step == MONTHS_PER_YEAR else _QUARTERS()
        yield _guideline("step", np.arange(len(requested)), allowed, lambda _: demand)


def _guideline(rule: str, members: Ints, allowed: Bools, demand: Callable[[int], Message]) -> Window:
    return Window(rule=rule, rank=Rank.GUIDELINE, members=members, allowed=allowed, demand=demand)
