"""A project with lead time L starts in month L or later (the paper's equation 5)."""

from collections.abc import Iterator

from optimizer.messages import Template
from optimizer.model import Problem, ints
from optimizer.rules.shapes import Constraint, Rank, Window, between

_EARLIEST = Template("lead_time.demand", "has its earliest start in {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    members = problem.having("lead_time", lambda project: project.lead_time > 1)
    earliest = ints(problem.projects[index].lead_time for index in members)
    yield Window(
        rule="lead_time",
        rank=Rank.CALENDAR,
        members=members,
        allowed=between(problem, earliest, problem.months, members=len(members)),
        demand=lambda index: _EARLIEST(month=problem.date(problem.projects[index].lead_time)),
    )
