"""Projects that name the same crew, crane or unit: one active in a month, unless its limit says otherwise."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import Ints, Problem
from optimizer.rules.shapes import Constraint, Limit, while_active

_EXCESS = Template(
    "resource.excess", "Resource {resource} can take {most:count project} at once, but has {count} in {month:month}"
)
_SHORTAGE = Template("resource.shortage", "needs {resource}, which is fully booked in {month:month}")

DEFAULT_LIMIT = 1


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name, members in problem.grouped_by("resources").items():
        at_once = problem.resource_limits.get(name, DEFAULT_LIMIT)
        if len(members) > at_once:
            yield _shared(problem, name, members, at_once)


def _shared(problem: Problem, name: str, members: Ints, at_once: int) -> Limit:
    # Two projects that overlap after the horizon already overlap in its last month.
    months = np.arange(1, problem.months + 1)
    return Limit(
        rule="resource",
        name=f"resource {name}",
        counts_work_under_way=True,
        members=members,
        load=while_active(problem, members),
        first=months,
        last=months,
        capacity=np.full(problem.months, at_once),
        excess=lambda row, amount: _EXCESS(
            resource=name, most=at_once, count=at_once + amount, month=problem.date(row + 1)
        ),
        shortage=lambda row, _: _SHORTAGE(resource=name, month=problem.date(row + 1)),
    )
