"""What a typed total, duration or yearly amount does to a project's months, its start and its amounts by fund."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError, Project
from optimizer.model import MONTHS_PER_YEAR, Calendar, Fault, apportioned
from optimizer.rules import per_problem
from portfolios.spreadsheets.values.amounts import spread

FEWEST_YEARLY, YEARLY_SHARE = 10, 0.9

Spending = dict[int, int]
"""Cents by month of the plan."""


@per_problem
def is_yearly(problem: Problem) -> bool:
    """It moves in steps of a year, or nearly all its costs fill whole years, as those of a yearly file do."""
    spans = [(project.start - 1, project.duration) for project in problem.projects if project.start and project.costs]
    whole = sum(before % MONTHS_PER_YEAR == months % MONTHS_PER_YEAR == 0 for before, months in spans)
    return problem.step == MONTHS_PER_YEAR or whole >= max(FEWEST_YEARLY, YEARLY_SHARE * len(spans))


def months_of(year: int) -> range:
    return range(Calendar.first_month(year), Calendar.last_month(year) + 1)


def spent_in(project: Project, period: range) -> int:
    return sum(cents for month, cents in enumerate(project.costs, project.start or 1) if month in period)


def with_total(project: Project, total: int | None = None, months: int | None = None) -> Project:
    """A new total keeps the shape of the spending. A new duration spreads it evenly."""
    total = project.total_cost if total is None else total
    is_respread = months is not None and months != project.duration
    costs = spread(total, months or 1) if is_respread else _shaped(total, project.costs or (0,))
    if any(costs):  # a few cents over many months would leave an end empty, and so move the project
        spent = [place for place, cents in enumerate(costs) if cents]
        costs = costs[spent[0] : spent[-1] + 1]
    return project.recosted(costs)


def with_amounts(project: Project, amounts: Mapping[range, int]) -> Project:
    """Each period comes to its amount, and no other month changes. The project starts with its first cost."""
    if project.start is None and any(project.costs) and not project.mandatory:
        raise ProblemError(Fault(_("It has a cost but no start. Give it a start first."), "start"))
    start = project.start or 1
    costs = dict(enumerate(project.costs, start))
    funds = {fund: dict(enumerate(row, start)) for fund, row in project.fund_costs.items()}
    changed = {period: cents for period, cents in amounts.items() if cents != spent_in(project, period)}
    if not changed:
        return project
    for period, cents in changed.items():
        months = _months_to_fill(project, period)
        filled = dict(zip(months, _shaped(cents, [costs.get(month, 0) for month in months]), strict=True))
        costs |= filled
        _share_out(filled, funds, project)
    spent = [month for month, cents in costs.items() if cents]
    if not spent:
        return project.recosted([0] * project.duration)
    span = range(min(spent), max(spent) + 1)
    by_fund = {fund: tuple(row.get(month, 0) for month in span) for fund, row in funds.items() if any(row.values())}
    return replace(project, start=span[0], costs=tuple(costs.get(month, 0) for month in span), fund_costs=by_fund)


def check_agreement(problem: Problem, project: Project, *, start: int | None, total: int | None) -> None:
    """A start and a total that were typed along with amounts by period have to fit those."""
    if total is not None and total != project.total_cost:
        text = _("The amounts add up to %(sum)s, and the total says %(total)s. Correct one of them.")
        sums = {"sum": problem.amount(project.total_cost), "total": problem.amount(total)}
        raise ProblemError(Fault(text % sums, "total"))
    if start and project.start and Calendar.year_of(start) != Calendar.year_of(project.start):
        text = _("The first amount falls in %s. Give a start in that year, or move the amounts.")
        raise ProblemError(Fault(text % problem.calendar.year_label(Calendar.year_of(project.start)), "start"))


def _shaped(cents: int, shape: Sequence[int]) -> list[int]:
    """In proportion to `shape`, or evenly where that comes to nothing."""
    return apportioned(cents, shape) if sum(shape) else spread(cents, len(shape))


def _months_to_fill(project: Project, period: range) -> range:
    """Those in which it is under way, or else the whole period. Work with no duration yet runs to the period's end."""
    start = project.start or 1
    end = start + project.duration if project.costs or start not in period else period.stop
    return range(max(start, period.start), min(end, period.stop)) or period


def _share_out(filled: Spending, funds: dict[str, Spending], project: Project) -> None:
    """Funds pay for these months as they did before, or else as they pay for the whole project."""
    weights = [sum(abs(row.get(month, 0)) for month in filled) for row in funds.values()]
    if not any(weights):
        weights = [sum(map(abs, row)) for row in project.fund_costs.values()]
    if not any(weights):
        funds.clear()
        return
    owed = apportioned(sum(filled.values()), weights)
    for month, cents in filled.items():  # from what each still owes, so that rounding does not add up
        parts = _shaped(cents, owed)
        owed = [rest - part for rest, part in zip(owed, parts, strict=True)]
        for row, part in zip(funds.values(), parts, strict=True):
            row[month] = part
