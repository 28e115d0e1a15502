"""A mandatory project keeps its start month."""

from collections.abc import Iterator

from optimizer.messages import Template
from optimizer.model import Problem, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, only

_MANDATORY = Template("mandatory.demand", "is mandatory in {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    members = problem.where(lambda project: project.mandatory)
    yield Window(
        rule="mandatory",
        rank=Rank.MANDATORY,
        members=members,
        allowed=only(problem, to_array(problem.schedule)[members]),
        demand=lambda index: _MANDATORY(month=problem.date(problem.projects[index].start or 1)),
    )
