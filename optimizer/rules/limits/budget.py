"""Yearly spend stays within the budget of each class, of each area and of the whole plan.

With carry-over the limits apply to cumulative spend, so a year without a limit lifts the later ones too.
"""

from collections.abc import Iterator
from itertools import accumulate, takewhile

import numpy as np

from optimizer.messages import words
from optimizer.model import Ints, Problem, ints
from optimizer.rules.shapes import Constraint, Limit

TOTAL = "TOTAL"
AREA_PREFIX = "Area: "


def budget_members(problem: Problem, name: str) -> Ints:
    """The projects whose costs count against the budget row `name`."""
    if name == TOTAL:
        return np.arange(len(problem.projects))
    if name.startswith(AREA_PREFIX):
        area = name.removeprefix(AREA_PREFIX)
        return problem.where(lambda project: project.area == area)
    return problem.classes.get(name, ints([]))


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name in problem.budgets:
        yield _budget(problem, name)


def _budget(problem: Problem, name: str) -> Limit:
    amounts = problem.budgets[name]
    if problem.carry_over:
        amounts = list(accumulate(cents or 0 for cents in takewhile(lambda cents: cents is not None, amounts)))
    years = ints(year for year, cents in enumerate(amounts) if cents is not None)
    members = budget_members(problem, name)

    def excess(row: int, cents: int) -> str:
        period = f"{'up to ' if problem.carry_over else ''}{problem.first_year + years[row]}"
        return f"{name} {period} is {words.money(cents)} over budget"

    def shortage(row: int, cents: int) -> str:
        kind = "in total" if name == TOTAL else name.replace(AREA_PREFIX, "for area ", 1)
        period = f"{'by' if problem.carry_over else 'in'} {problem.first_year + years[row]}"
        return f"needs {words.money(cents)} more {kind} {period}"

    return Limit(
        rule="budget",
        name=name,
        is_money=True,
        members=members,
        load=problem.cost_table[members],
        first=np.ones_like(years) if problem.carry_over else 12 * years + 1,
        last=12 * years + 12,
        capacity=ints(cents for cents in amounts if cents is not None),
        excess=excess,
        shortage=shortage,
    )
