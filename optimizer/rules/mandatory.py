"""A mandatory project keeps its start month."""

from collections.abc import Iterator

from optimizer.arrays import to_array
from optimizer.constraints import Constraint, Rank, Window, only
from optimizer.problem import Problem


def constraints(problem: Problem) -> Iterator[Constraint]:
    members = problem.where(lambda project: project.mandatory)
    yield Window(
        rule="mandatory",
        rank=Rank.MANDATORY,
        members=members,
        allowed=only(problem, to_array(problem.schedule)[members]),
        demand=lambda index: f"is mandatory in {problem.month_label(problem.projects[index].start or 1)}",
    )
