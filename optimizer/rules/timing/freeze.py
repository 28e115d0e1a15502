"""The months before `freeze_before` are settled: their work stays, and none is added to them."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import OUT, Problem, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, between, only

_FROZEN = Template("freeze.stays", "is frozen in {month:month}")
_CLOSED = Template("freeze.closed", "cannot start in the frozen months before {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    if problem.freeze_before == 1:
        return
    starts = to_array(problem.schedule)
    is_frozen = (starts != OUT) & (starts < problem.freeze_before)
    frozen, others = np.flatnonzero(is_frozen), np.flatnonzero(~is_frozen)
    yield Window(
        rule="freeze",
        rank=Rank.COMMITTED,
        members=frozen,
        allowed=only(problem, starts[frozen]),
        demand=lambda index: _FROZEN(month=problem.date(starts[index])),
    )
    yield Window(
        rule="freeze",
        rank=Rank.COMMITTED,
        members=others,
        allowed=between(problem, problem.freeze_before, problem.months, members=len(others)),
        demand=lambda _: _CLOSED(month=problem.date(problem.freeze_before)),
    )
