"""Rows that are no choice stay where they are, unless they are overruled.

A negative total is income. Under a priority score a total of zero is no choice either, since it is worth nothing.
"""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, Project, ints, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, only

_STAYS = Template("income.stays", "is income and stays in {month:month}")
_STAYS_OUT = Template("income.stays_out", "is income and stays left out")
_FREE_STAYS = Template("income.free_stays", "costs nothing and stays in {month:month}")
_FREE_STAYS_OUT = Template("income.free_stays_out", "costs nothing and stays left out")


def income_rows(problem: Problem) -> Ints:
    negative = ((index, problem.projects[index]) for index in np.flatnonzero(problem.total_costs < 0).tolist())
    return ints(index for index, p in negative if not p.override and not _is_one_of_a_family(p, problem))


def idle_rows(problem: Problem) -> Ints:
    """Those that the score gives no reason to move, add or drop."""
    if problem.score != "priority":
        return np.arange(0)
    return np.setdiff1d(np.flatnonzero(problem.total_costs <= 0), problem.having("override"))


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> Message:
        stays, stays_out = (_STAYS, _STAYS_OUT) if problem.total_costs[index] else (_FREE_STAYS, _FREE_STAYS_OUT)
        start = problem.schedule[index]
        return stays(month=problem.date(start)) if start else stays_out()

    members = income_rows(problem)
    if len(idle := idle_rows(problem)):
        needed = {link.number for project in problem.projects for link in project.depends_on}
        following = [index for index in idle if _follows_others(problem.projects[index], problem, needed)]
        members = np.setdiff1d(idle, following).astype(np.int64)
    allowed = only(problem, to_array(problem.schedule)[members])
    yield Window(rule="income", rank=Rank.INCOME, members=members, allowed=allowed, demand=demand)


def _is_one_of_a_family(project: Project, problem: Problem) -> bool:
    return bool(project.alternative_to) or project.number in problem.family_of


def _follows_others(project: Project, problem: Problem, needed: set[str]) -> bool:
    """Holding such a row in place would hold real work there too. The methods move it no more than they must."""
    if _is_one_of_a_family(project, problem):
        return True
    if project.total_cost < 0:
        return project.number in needed and not project.start_within(problem.months)
    is_linked = project.number in needed or project.depends_on or project.together_group
    return bool(is_linked or project.deadline is not None)
