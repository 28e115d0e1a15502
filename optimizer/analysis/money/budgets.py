"""Ways to arrive at budgets, and what budgets allow: by year, with carry-over, and all together."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from optimizer.evaluation import evaluate
from optimizer.messages import Template
from optimizer.model import Budgets, Problem, RowKind
from optimizer.rules import TOTAL

AVAILABLE_EXPLAINED = Template(
    "budget.available_explained",
    "Unspent budget carries over: Available is the year's budget plus what the earlier years left.",
)

_Row = Sequence[int | None]


def default_budgets(problem: Problem) -> Budgets:
    """The stored budgets. If none is a cap, also what the plan spends today: the same money, better used."""
    if problem.rows_of(RowKind.CAP, RowKind.FUND):
        return problem.budgets
    return {**evaluate(problem).yearly_spend, **problem.budgets}


def scaled(problem: Problem, percent: float) -> Problem:
    """The problem with `percent` of each of its caps and funds, rounded down to the cent. Floors stay as they are."""
    share, caps = Fraction(str(percent)) / 100, problem.rows_of(RowKind.CAP, RowKind.FUND)
    budgets = {name: [cents and math.floor(cents * share) for cents in problem.budgets[name]] for name in caps}
    all_years = {name: math.floor(cents * share) for name, cents in problem.all_years.items() if name in caps}
    return replace(problem, budgets={**problem.budgets, **budgets}, all_years={**problem.all_years, **all_years})


def plannable_percent(reserve: float) -> float:
    """Rounded, since 100 - 64.1 is not quite 35.9."""
    return round(100 - reserve, 10)


def less_reserve(problem: Problem, reserve: float) -> Problem:
    """The problem with the budgets that may be planned when `reserve` percent of each is held back."""
    return scaled(problem, plannable_percent(reserve)) if reserve else problem


def reduced_yearly(first: int, percent: float, years: int) -> list[int]:
    """The paper's fill: each later year loses another `percent` of the first, rounded down to a whole amount."""
    step = Fraction(str(percent)) / 100
    return [first, *(100 * math.floor(first * (1 - min(step * year, Fraction(1))) / 100) for year in range(1, years))]


def available(problem: Problem, budget: _Row, spend: Sequence[int]) -> list[int | None]:
    """What each year may spend: its budget and, under carry-over, what the years before it left."""
    if not problem.carry_over:
        return list(budget)
    amounts: list[int | None] = []
    carried: int | None = 0
    for cents, spent in zip(budget, spend, strict=True):
        amount = None if cents is None or carried is None else cents + carried
        amounts.append(amount)
        carried = None if amount is None else amount - spent
    return amounts


def available_by_row(problem: Problem) -> dict[str, list[int | None]]:
    """`available` under the current schedule. Empty without carry-over, when it would only repeat the budgets."""
    if not problem.carry_over:
        return {}
    spend = evaluate(problem).yearly_spend
    caps = problem.rows_of(RowKind.CAP, RowKind.FUND)
    return {name: available(problem, problem.budgets[name], spend[name]) for name in caps}


def spend_by_row(problem: Problem) -> dict[str, list[int]]:
    """The yearly spend to show beside the budgets. A sole class with no budget would only repeat TOTAL."""
    spend, repeats = evaluate(problem).yearly_spend, TOTAL in problem.budgets and len(problem.classes) == 1
    return {name: row for name, row in spend.items() if name in problem.budgets or not repeats}


def spend_against(baseline: Problem, plan: Problem) -> dict[str, list[int]]:
    """The baseline's yearly spend on its own budget rows, and on any further ones that the plan has."""
    if further := {name: [None] * baseline.years for name in plan.budgets if name not in baseline.budgets}:
        baseline = replace(baseline, budgets={**baseline.budgets, **further})
    return evaluate(baseline).yearly_spend


def overall_budget(problem: Problem) -> list[int | None]:
    """One budget for all spend: the least of TOTAL, the classes together, and the funds together if they pay for all.

    None is no limit. Under carry-over it is the running totals that limit, so a year's budget is what it adds to the
    least of them.
    """

    def limits(name: str) -> _Row:
        row = problem.budgets.get(name, [None] * problem.years)
        return list(accumulate(row, lambda so_far, cents: sum_of([so_far, cents]))) if problem.carry_over else row

    together = (map(sum_of, zip(*map(limits, rows), strict=True)) for rows in _covers(problem))
    least = [_least(year) for year in zip(*together, strict=True)]
    if not problem.carry_over:
        return least
    return [None if before is None or now is None else now - before for before, now in pairwise([0, *least])]


def total_budget(problem: Problem) -> int | None:
    """The most that the whole horizon may spend, by its years or by amounts for all years. None is no limit."""
    by_rows = (sum_of([row_total(problem, name) for name in rows]) for rows in _covers(problem))
    return _least([sum_of(overall_budget(problem)), *by_rows])


def row_total(problem: Problem, name: str) -> int | None:
    """The most that a cap or a fund allows over the horizon."""
    return _least([sum_of(problem.budgets.get(name, [None])), problem.all_years.get(name)])


def paying_funds(problem: Problem) -> list[str]:
    """The rows of the funds that projects draw on, if every cost is paid by a fund that has a row. Otherwise none."""
    if not (rows := problem.rows_of(RowKind.FUND)):
        return []
    payers: set[str] = set()
    for project in problem.projects:
        if any(project.costs):
            fixed = [fund for fund, amounts in project.fund_costs.items() if any(amounts)]
            payers.update(fixed or dict(project.funding_shares) or [""])
    return [name for name, fund in rows.items() if fund in payers] if payers <= set(rows.values()) else []


def _covers(problem: Problem) -> list[list[str]]:
    """The sets of rows that each count all spend once."""
    return [rows for rows in ([TOTAL], list(problem.classes), paying_funds(problem)) if rows]


def sum_of(budgets: _Row) -> int | None:
    """No limit, if any of them is none."""
    return None if None in budgets else sum(filter(None, budgets))


def _least(budgets: _Row) -> int | None:
    return min((cents for cents in budgets if cents is not None), default=None)
