"""Yearly spend stays within the budget of each class, of each area and of the whole plan.

With carry-over the limits apply to cumulative spend, so a year without a limit lifts the later ones too.
"""

from collections.abc import Iterator
from itertools import accumulate, takewhile

import numpy as np

from optimizer.messages import Message, Template, Text
from optimizer.model import Ints, Problem, ints
from optimizer.rules.shapes import Constraint, Limit, Tier

_OVER = Template("budget.over", "{budget} {year} is {amount:money} over budget")
_OVER_SO_FAR = Template("budget.over_so_far", "{budget} up to {year} is {amount:money} over budget")
_SHORT = Template("budget.short", "needs {amount:money} more {budget} in {year}")
_SHORT_SO_FAR = Template("budget.short_so_far", "needs {amount:money} more {budget} by {year}")
_IN_TOTAL = Template("budget.in_total", "in total")
_FOR_AREA = Template("budget.for_area", "for area {area}")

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

    over, short = (_OVER_SO_FAR, _SHORT_SO_FAR) if problem.carry_over else (_OVER, _SHORT)
    calendar = problem.calendar

    def excess(row: int, cents: int) -> Message:
        return over(budget=name, year=calendar.year_label(years[row]), amount=problem.amount(cents))

    def shortage(row: int, cents: int) -> Message:
        return short(budget=_purpose(name), year=calendar.year_label(years[row]), amount=problem.amount(cents))

    return Limit(
        rule="budget",
        name=name,
        is_money=True,
        tier=Tier.BUDGET,
        is_plan_wide=True,
        members=members,
        load=problem.cost_table[members],
        first=np.ones_like(years) if problem.carry_over else calendar.first_month(years),
        last=calendar.last_month(years),
        capacity=ints(cents for cents in amounts if cents is not None),
        excess=excess,
        shortage=shortage,
    )


def _purpose(name: str) -> Text:
    if name.startswith(AREA_PREFIX):
        return _FOR_AREA(area=name.removeprefix(AREA_PREFIX))
    return _IN_TOTAL() if name == TOTAL else name
