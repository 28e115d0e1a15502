"""The budgets a year later."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from optimizer.evaluation import evaluate
from optimizer.model import Problem, Project, RowKind, deliveries
from optimizer.rolling.actuals import Actual, months_elapsed
from optimizer.rolling.costs import by_fund, rescaled

_Row = list[int | None]


def used_by_row(problem: Problem, actuals: Mapping[str, Actual]) -> dict[str, int]:
    """What the year really spent against each budget row, or delivered toward it."""
    rows = zip(problem.projects, problem.schedule, strict=True)
    year = Problem(
        projects=[_payment(project, start, actuals[project.number].spent or 0) for project, start in rows],
        first_year=problem.first_year,
        years=1,
        budgets={name: row[:1] for name, row in problem.budgets.items()},
    )
    used = {name: row[0] for name, row in evaluate(year).yearly_spend.items() if name in problem.budgets}
    for name, column in problem.rows_of(RowKind.TARGET).items():
        amounts = zip(problem.projects, deliveries(column, problem.projects), strict=True)
        used[name] = sum(amount or 0 for project, amount in amounts if actuals[project.number].status == "done")
    return used


def carried_over(problem: Problem, used: Mapping[str, int]) -> dict[str, int]:
    """What each cap and fund brings into the next year. An overspend is negative."""
    rows = problem.rows_of(RowKind.CAP, RowKind.FUND) if problem.carry_over else {}
    return {name: first - used[name] for name in rows if (first := problem.budgets[name][0]) is not None}


def next_budgets(problem: Problem, used: Mapping[str, int]) -> dict[str, _Row]:
    """The new last year repeats the one before."""
    budgets = {name: [*row[1:], row[-1]] for name, row in problem.budgets.items()}
    for name, cents in carried_over(problem, used).items():
        budgets[name] = _with_carried(budgets[name], cents)
    for name in problem.rows_of(RowKind.TARGET):
        budgets[name] = [amount and max(amount - used[name], 0) for amount in budgets[name]]
    return budgets


def next_all_years(problem: Problem, used: Mapping[str, int]) -> dict[str, int]:
    return {name: max(cents - used[name], 0) for name, cents in problem.all_years.items()}


def _with_carried(row: Sequence[int | None], carried: int) -> _Row:
    """An overspend that the first year cannot make good goes on to the later ones."""
    amounts: _Row = []
    for cents in row:
        amount = None if cents is None else max(cents + carried, min(cents, 0))
        carried = 0 if cents is None or amount is None else cents + carried - amount
        amounts.append(amount)
    return amounts


def _payment(project: Project, start: int | None, spent: int) -> Project:
    """The year's cash as a project of one month. Fixed amounts by fund share it as they were to share that year."""
    planned = {fund: (sum(row[: months_elapsed(start)]),) for fund, row in by_fund(project).items()}
    year = Project(
        number=project.number,
        classification=project.classification,
        area=project.area,
        extra=project.extra,
        funding_shares=project.funding_shares,
        start=1,
    )
    if spent:
        year = replace(year, costs=(sum(map(sum, planned.values())),), fund_costs=project.fund_costs and planned)
    return rescaled(year, spent, whole=project)
