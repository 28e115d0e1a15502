"""A row whose total is negative is income, not a choice: it stays where it is unless overruled."""

from collections.abc import Iterator

from optimizer.model import Ints, Problem, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, only


def income_rows(problem: Problem) -> Ints:
    return problem.where(lambda project: project.total_cost < 0 and not project.override)


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> str:
        start = problem.schedule[index]
        return f"is income and stays {f'in {problem.month_label(start)}' if start else 'left out'}"

    members = income_rows(problem)
    allowed = only(problem, to_array(problem.schedule)[members])
    yield Window(rule="income", rank=Rank.INCOME, members=members, allowed=allowed, demand=demand)
