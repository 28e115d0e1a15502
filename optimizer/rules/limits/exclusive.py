"""At most one project of an exclusive group is selected."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import Ints, Problem, ints
from optimizer.rules.shapes import Constraint, Limit

_EXCESS = Template("exclusive.excess", "Exclusive group {group} allows one project, but has {count}")
_SHORTAGE = Template("exclusive.shortage", "needs the one place in exclusive group {group}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    for group, members in problem.grouped_by("exclusive_group").items():
        if len(members) > 1:
            yield _one_of(problem, group, members)


def _one_of(problem: Problem, group: str, members: Ints) -> Limit:
    return Limit(
        rule="exclusive",
        name=f"exclusive group {group}",
        is_choice=True,
        members=members,
        load=np.ones((len(members), 1), dtype=np.int64),
        first=ints([1]),
        last=ints([problem.months]),
        capacity=ints([1]),
        excess=lambda _, amount: _EXCESS(group=group, count=amount + 1),
        shortage=lambda *_: _SHORTAGE(group=group),
    )
