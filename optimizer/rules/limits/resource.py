"""Projects that name the same crew, crane or unit: one active in a month, unless its limit says otherwise."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import words
from optimizer.model import Ints, Problem
from optimizer.rules.shapes import Constraint, Limit

DEFAULT_LIMIT = 1


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name, members in problem.grouped(lambda project: project.resources).items():
        at_once = problem.resource_limits.get(name, DEFAULT_LIMIT)
        if len(members) > at_once:
            yield _shared(problem, name, members, at_once)


def _shared(problem: Problem, name: str, members: Ints, at_once: int) -> Limit:
    # Two projects that overlap after the horizon already overlap in its last month.
    months = np.arange(1, problem.months + 1)
    durations = np.minimum(problem.durations[members], problem.months)
    return Limit(
        rule="resource",
        name=f"resource {name}",
        is_money=False,
        members=members,
        load=(np.arange(durations.max()) < durations[:, None]).astype(np.int64),
        first=months,
        last=months,
        capacity=np.full(problem.months, at_once),
        excess=lambda row, amount: (
            f"Resource {name} can take {words.count(at_once, 'project')} at once, "
            f"but has {at_once + amount} in {problem.month_label(row + 1)}"
        ),
        shortage=lambda row, _: f"needs {name}, which is fully booked in {problem.month_label(row + 1)}",
    )
