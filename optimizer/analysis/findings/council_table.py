"""The table that a council adopts: the funded projects by year with subtotals, and those that stay unfunded.

Every amount is whole cents, so rows, subtotals and the total agree exactly with each other and with `evaluate`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.analysis.money.budgets import overall_budget, total_budget
from optimizer.analysis.money.funds import SourcesAndUses, sources_and_uses
from optimizer.evaluation import Evaluation, evaluate
from optimizer.messages import Message, Template, Text, YearMonth, words
from optimizer.model import STANDARD_COLUMNS, Fault, Ints, Problem, ProblemError, Project, cells_of, column_title, ints
from optimizer.model.scoring import label_key
from optimizer.rules import per_problem

_NO_COLUMN = Template("council.no_column", "There is no column “{column}” to group by. There are: {columns}.")
_BLANK = Template("council.blank", "{column} not given")
_IN_CURRENCY = Template("council.in_currency", "Amounts are in {currency}.")
_IN_UNITS = Template("council.in_units", "Amounts are in {units}.")
_IN_BOTH = Template("council.in_both", "Amounts are in {units} of {currency}.")
_UNITS = {
    10**3: Template("council.thousands", "thousands"),
    10**6: Template("council.millions", "millions"),
    10**9: Template("council.billions", "billions"),
}
_OTHER_UNITS = Template("council.other_units", "units of {units:whole}")


class Amounts(NamedTuple):
    yearly: tuple[int, ...]
    later: int
    """After the horizon."""

    @property
    def total(self) -> int:
        return sum(self.yearly) + self.later

    def columns(self, has_later: bool) -> list[int]:
        """The years and their sum, which is what a budget is for. With `has_later`, then that and the total."""
        return [*self.yearly, sum(self.yearly), *[self.later, self.total] * has_later]


class FundedRow(NamedTuple):
    project: Project
    start: YearMonth
    finish: YearMonth
    amounts: Amounts


class UnfundedRow(NamedTuple):
    project: Project
    position: int
    """In the problem, and so among its reasons."""
    group: Text
    cost: int


class Group(NamedTuple):
    name: Text
    rows: list[FundedRow]
    """By the year in which they start, and then by falling score."""
    subtotal: Amounts


@dataclass(frozen=True)
class CouncilTable:
    by: str
    """The column that groups the rows. Blank where there is one group, whose subtotal is the total."""
    years: list[str]
    groups: list[Group]
    total: Amounts
    budget: list[int | None]
    """By year, over all classes. None is no limit."""
    unfunded: list[UnfundedRow]
    """By falling score, so the next in line leads. Rows that cost nothing come last."""
    total_budget: int | None
    """Less than the years' sum where an amount for all years says so."""
    funding: SourcesAndUses | None

    @property
    def unfunded_cost(self) -> int:
        return sum(row.cost for row in self.unfunded)

    @property
    def has_later(self) -> bool:
        return any(row.amounts.later for group in self.groups for row in group.rows)


def council_table(problem: Problem, by: str | None = None) -> CouncilTable:
    """Of the current schedule, grouped by one of `groupings`, or by nothing if `by` is blank."""
    by, judged = grouping(problem, by), evaluate(problem)
    spend, funding, waiting = project_spend(judged), sources_and_uses(judged), unfunded_costs(problem)
    schedule, projects, calendar = problem.schedule, problem.projects, problem.calendar
    cents = spend.tolist()

    def funded_row(index: int, start: int) -> FundedRow:
        finish = start + projects[index].duration - 1
        *yearly, later = cents[index]
        return FundedRow(projects[index], problem.date(start), problem.date(finish), Amounts(tuple(yearly), later))

    groups, unfunded = [], []
    for name, members in members_by(problem, by).items():
        funded = [(index, start) for index in members if (start := schedule[index])]
        funded.sort(key=lambda pair: (calendar.year_of(pair[1]), -projects[pair[0]].risk))
        if funded:
            groups.append(Group(name, [funded_row(*pair) for pair in funded], _amounts(spend[members])))
        unfunded += [UnfundedRow(projects[i], i, name, waiting[i]) for i in members if i in waiting]
    unfunded.sort(key=lambda row: (row.cost <= 0, -row.project.risk, row.position))
    budget, whole = overall_budget(problem), total_budget(problem)
    return CouncilTable(by, calendar.year_labels, groups, _amounts(spend), budget, unfunded, whole, funding)


def unfunded_costs(problem: Problem) -> dict[int, int]:
    """By position, what each project that is left out would spend at its own date.

    A family of alternatives is one need: it is unfunded only if it is done in no way, and then under its main row.
    """
    waiting = {index for index, start in enumerate(problem.schedule) if not start}
    for family in problem.families:
        waiting -= set(family[1:] if waiting.issuperset(family) else family)
    costs = dated_costs(problem, problem.schedule)
    return {index: int(costs[index]) for index in sorted(waiting)}


def dated_costs(problem: Problem, starts: Iterable[int | None]) -> Ints:
    """Each project's whole cost with inflation: from its start, or from its own date if it is left out."""
    if not problem.inflation:
        return problem.total_costs
    own_dates = (min(project.start or 1, problem.months) for project in problem.projects)
    return Evaluation(problem, ints(start or own for start, own in zip(starts, own_dates, strict=True))).outlays


def groupings(problem: Problem) -> list[str]:
    """The columns that hold anything to group by."""
    kept = (name for project in problem.projects for name in project.extra)
    standard = [name for name in sorted(STANDARD_COLUMNS) if any(cells_of(name, problem.projects))]
    return list(dict.fromkeys([*standard, *kept]))


def grouping(problem: Problem, column: str | None = None) -> str:
    """The one that `column` names, whatever its case. By default area or else class, if the projects differ in it."""
    if column in (None, _usual_grouping(problem)):
        return _usual_grouping(problem)
    known = groupings(problem)
    for name in [column] if column in ("", *known) else known:
        if label_key(name) == label_key(column):
            return name
    raise ProblemError(Fault(_NO_COLUMN(column=column, columns=words.joined(known)), "by"))


@per_problem
def _usual_grouping(problem: Problem) -> str:
    return next((name for name in sorted(STANDARD_COLUMNS) if len(set(cells_of(name, problem.projects))) > 1), "")


def members_by(problem: Problem, column: str) -> dict[Text, list[int]]:
    """Project positions under each of the column's values, in natural order and with the blank last."""
    members = defaultdict(list)
    for index, cell in enumerate(cells_of(column, problem.projects)):
        members[cell].append(index)
    blank = _BLANK(column=column_title(column)) if column else ""
    return {cell or blank: members[cell] for cell in sorted(members, key=group_order)}


def group_order(name: Text) -> tuple[bool, str]:
    return not name or isinstance(name, Message), words.natural_key(str(name))


def project_spend(judged: Evaluation) -> Ints:
    """Cents by project and year, with a last column for all that falls after the horizon."""
    yearly = judged.problem.spending(np.arange(len(judged.starts)), judged.starts)
    return np.c_[yearly, judged.outlays - yearly.sum(axis=1)]


def amounts_note(currency: str, units: int = 1) -> Sequence[Message]:
    """What a table of bare figures is counted in: one sentence, or none where there is nothing to say."""
    if units == 1:
        return [_IN_CURRENCY(currency=currency)] if currency else []
    named = _UNITS[units]() if units in _UNITS else _OTHER_UNITS(units=units)
    return [_IN_BOTH(units=named, currency=currency) if currency else _IN_UNITS(units=named)]


def _amounts(spend: Ints) -> Amounts:
    *yearly, later = spend.sum(axis=0, dtype=object).tolist()
    return Amounts(tuple(yearly), later)
