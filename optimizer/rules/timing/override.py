"""The planner's own decisions: pinned to a month, forced in, or forced out."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import OUT, Problem, ints
from optimizer.rules.shapes import Constraint, Rank, Window, between, only

_PINNED = Template("override.pinned", "is pinned to {month:month}")
_FORCED_IN = Template("override.in", "is forced in")
_FORCED_OUT = Template("override.out", "is forced out")


def constraints(problem: Problem) -> Iterator[Constraint]:
    pinned = problem.having("override", lambda project: project.override == "pinned")
    months = ints(problem.projects[index].start or 1 for index in pinned)
    yield Window(
        rule="override",
        rank=Rank.OVERRIDE,
        members=pinned,
        allowed=only(problem, np.where(months <= problem.months, months, OUT)),
        demand=lambda index: _PINNED(month=problem.date(problem.projects[index].start or 1)),
    )

    forced_in = problem.having("override", lambda project: project.override == "in")
    allowed = between(problem, 1, problem.months, members=len(forced_in), optional=False)
    yield Window(
        rule="override",
        rank=Rank.REQUIRED,
        members=forced_in,
        allowed=allowed,
        demand=lambda _: _FORCED_IN(),
        lifts_guidelines=False,
    )

    forced_out = problem.having("override", lambda project: project.override == "out")
    allowed = only(problem, np.full(len(forced_out), OUT))
    yield Window(
        rule="override", rank=Rank.OVERRIDE, members=forced_out, allowed=allowed, demand=lambda _: _FORCED_OUT()
    )
