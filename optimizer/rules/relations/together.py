"""The projects of a together group start in the same month, or are all left out."""

from collections.abc import Iterator

from optimizer.messages import Template
from optimizer.model import Problem
from optimizer.rules.shapes import Constraint, Tie

_GROUP = Template("together.group", "together group {group}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    for group, members in problem.grouped_by("together_group").items():
        if len(members) > 1:
            yield Tie(rule="together", name=_GROUP(group=group), members=members)
