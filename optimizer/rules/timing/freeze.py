"""The months before `freeze_before` are settled: their work stays, and none is added to them."""

from collections.abc import Iterator

import numpy as np

from optimizer.model import OUT, Problem, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, between, only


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
        demand=lambda index: f"is frozen in {problem.month_label(starts[index])}",
    )
    yield Window(
        rule="freeze",
        rank=Rank.COMMITTED,
        members=others,
        allowed=between(problem, problem.freeze_before, problem.months, members=len(others)),
        demand=lambda _: f"cannot start in the frozen months before {problem.month_label(problem.freeze_before)}",
    )
