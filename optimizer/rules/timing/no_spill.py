"""Nothing ends after the horizon, or after its requested finish if that is later."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import Problem
from optimizer.rules.shapes import Constraint, Rank, Window, between

_INSIDE = Template("no_spill.inside", "has to end inside the horizon")
_AS_REQUESTED = Template("no_spill.by", "has to end by {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> Message:
        month = problem.latest_finish[index]
        return _INSIDE() if month == problem.months else _AS_REQUESTED(month=problem.date(month))

    if problem.forbids_spill:
        members = np.arange(len(problem.projects))
        allowed = between(problem, 1, problem.latest_finish - problem.durations + 1, members=len(members))
        yield Window(rule="no_spill", rank=Rank.GUIDELINE, members=members, allowed=allowed, demand=demand)
