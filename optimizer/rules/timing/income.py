"""A row whose total is negative is income, not a choice: it stays where it is unless overruled."""

from collections.abc import Iterator

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, only

_STAYS = Template("income.stays", "is income and stays in {month:month}")
_STAYS_OUT = Template("income.stays_out", "is income and stays left out")


def income_rows(problem: Problem) -> Ints:
    return problem.where(lambda project: project.total_cost < 0 and not project.override)


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> Message:
        start = problem.schedule[index]
        return _STAYS(month=problem.date(start)) if start else _STAYS_OUT()

    members = income_rows(problem)
    allowed = only(problem, to_array(problem.schedule)[members])
    yield Window(rule="income", rank=Rank.INCOME, members=members, allowed=allowed, demand=demand)
