"""The Summary sheet: the plan on a page, for a manager who has never seen the site.

It says what the money does, then what should give pause, and only then what the plan is worth.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from optimizer import Evaluation, Problem, evaluate
from optimizer.analysis import (
    AVAILABLE_EXPLAINED,
    CHANGE_NAMES,
    Account,
    SourcesAndUses,
    Worth,
    account,
    amounts_note,
    available_by_row,
    has_schedule,
    judged_like,
    less_reserve,
    proof_assumptions,
    row_total,
    sources_and_uses,
    spend_against,
    spend_by_row,
    sum_of,
)
from optimizer.messages import Template, Text
from optimizer.messages import gettext as _
from optimizer.methods import gap_in_words
from optimizer.model import RowKind
from portfolios.spreadsheets.cells import Value, money
from portfolios.spreadsheets.write.printed import changes, charts, funding
from portfolios.spreadsheets.write.printed.printed_sheet import PrintedSheet, project_name
from portfolios.spreadsheets.write.tables import Book

_LARGEST_OPEN = 10
_MOST_NOTES = 12
_COLUMNS, _COLUMNS_WITH_RESERVE = 6, 8

_SUBTITLE = Template("summary.subtitle", "{count:count candidate project}, {first:month} to {last:month}.")
_BASELINE = Template("summary.baseline", "the baseline")
_PROOF = Template("summary.proof", "This plan is {gap}.")
_RESERVE = Template("summary.reserve", "Plannable is the budget less the reserve: the most that this plan was to use.")
_MORE_BUDGETS = Template("summary.more_budgets", "The Projects and Budgets sheets have the other {count:whole}.")
_MORE_NOTES = Template("summary.more_notes", "And {count:whole} more.")

_Amounts = Sequence[int | None]


@dataclass(frozen=True, kw_only=True)
class Summary:
    """The fields are the arguments of `write_xlsx`."""

    problem: Problem
    title: str
    reasons: Sequence[str] | None
    source: Problem | None
    bound: float | None
    notes: Sequence[str]
    reserve: float
    concerns: Sequence[Text]
    assumptions: Sequence[Text] | None
    baselines: Mapping[str, float] | None
    method: str
    is_calm: bool
    group_by: str
    prices: Sequence[Text]

    @cached_property
    def judged(self) -> Evaluation:
        return evaluate(self.problem)

    @cached_property
    def sources(self) -> SourcesAndUses | None:
        return sources_and_uses(self.judged)

    @cached_property
    def baseline(self) -> Problem | None:
        return judged_like(self.problem, self.source) if self.source and has_schedule(self.source) else None

    @cached_property
    def account(self) -> Account:
        return account(self.problem, self.baseline)

    def blank_page(self, book: Book) -> PrintedSheet:
        columns = max(_COLUMNS_WITH_RESERVE if self.reserve else _COLUMNS, changes.columns_needed(self.account))
        return PrintedSheet(book, _("Summary"), columns=columns)

    def write(self, page: PrintedSheet) -> None:
        problem = self.problem
        subtitle = _SUBTITLE(count=len(problem.projects), first=problem.date(1), last=problem.date(problem.months))
        page.title(self.title, subtitle, *amounts_note(problem.currency, problem.units))
        self._money(page)
        self._concerns(page)
        self._value(page)
        charts.add_charts(page, problem, self.baseline)
        changes.add_breakdown(page, self.account, self.group_by)
        self._spend(page)
        if self.sources:
            funding.add_sources(page, self.sources)
        funding.add_floors(page, self.judged, self.prices)
        self._left_out(page)
        self._notes(page)
        page.finish()

    def _money(self, page: PrintedSheet) -> None:
        found = self.account
        page.paragraph(*found.verdict(_BASELINE()), bold=True)
        for shortfall in self.judged.shortfalls[:_MOST_NOTES]:
            page.warning(shortfall.statement)
        tallies = {_("Funded"): found.funded, _("Unfunded"): found.unfunded}
        tallies |= {str(CHANGE_NAMES[kind]()): found.tallies[kind] for kind in found.kinds}
        rows: list[list[Value]] = [[name, tally.projects, money(tally.amount)] for name, tally in tallies.items()]
        page.table([_("The money"), _("Projects"), _("Their whole cost")], rows)

    def _concerns(self, page: PrintedSheet) -> None:
        if self.concerns:
            page.heading(_("Concerns"))
        for concern in self.concerns:
            page.warning(concern)
        page.skip(1 if self.concerns else 0)

    def _value(self, page: PrintedSheet) -> None:
        worth, value = Worth(self.problem), self.judged.value
        verdict = worth.verdict(
            value,
            source=self.baseline,
            source_name=_BASELINE(),
            baselines=self.baselines,
            method=self.method,
            is_calm=self.is_calm,
        )
        page.heading(_("Value"))
        page.paragraph(*verdict, *([] if self.bound is None else [_PROOF(gap=gap_in_words(value, self.bound))]))
        if assumptions := self._assumptions():
            page.paragraph(*assumptions)
        page.paragraph(worth.explanation)
        self._headline(page, worth)

    def _assumptions(self) -> Sequence[Text]:
        if self.assumptions is not None:
            return self.assumptions
        proven = None if self.bound is None else evaluate(less_reserve(self.problem, self.reserve))
        return proof_assumptions(self.problem, reserve=self.reserve, found=proven)

    def _headline(self, page: PrintedSheet, worth: Worth) -> None:
        plans = [evaluate(each) for each in (self.problem, self.baseline) if each]
        figures: dict[str, list[Any]] = {
            _("Spend inside the horizon"): [money(plan.spend) for plan in plans],
            _("Spend after the horizon"): [money(sum(plan.spend_after_horizon.values())) for plan in plans],
            _("Over budget"): [money(plan.overspend) for plan in plans],
            _("Projects selected"): [plan.selected for plan in plans],
            str(worth.value_name): [float(worth.figure(plan.value)) for plan in plans],
            str(worth.curve_end_name): [float(worth.curve(plan.cumulative_risk)[-1]) for plan in plans],
        }
        rows = [[name, *row, *([row[0] - row[1]] if self.baseline else [])] for name, row in figures.items()]
        page.table(
            [_("Headline figures"), _("This plan"), *([_("Baseline"), _("Change")] if self.baseline else [])], rows
        )

    def _spend(self, page: PrintedSheet) -> None:
        problem, baseline = self.problem, self.baseline
        spend, available = spend_by_row(problem), available_by_row(problem)
        before = spend_against(baseline, problem) if baseline else {}
        planned = less_reserve(problem, self.reserve)
        plannable = planned.budgets if self.reserve else {}
        page.heading(_("Spend against budget"))
        if available:
            page.paragraph(AVAILABLE_EXPLAINED())
        if plannable:
            page.paragraph(_RESERVE())
        elsewhere = problem.rows_of(RowKind.FUND, RowKind.MINIMUM, RowKind.TARGET)
        names = [name for name in spend if name not in elsewhere]
        for name in names[: charts.MOST_CLASSES]:
            columns: dict[str, _Amounts] = {_("Spend"): spend[name]}
            totals: dict[str, int | None] = {_("Available"): None}  # it counts the same money again in each year
            if budget := problem.budgets.get(name):
                columns[_("Budget")] = budget
                if plannable:
                    columns |= {_("Reserve"): _less(budget, plannable[name]), _("Plannable"): plannable[name]}
                columns |= (
                    {_("Available"): available[name]} if available else {_("Unspent"): _less(budget, spend[name])}
                )
            if name in problem.all_years:
                whole, kept = row_total(problem, name), row_total(planned, name)
                reserve, unspent = _less([whole, whole], [kept, sum(spend[name])])
                totals |= {_("Budget"): whole, _("Reserve"): reserve, _("Plannable"): kept, _("Unspent"): unspent}
            if name in before:
                columns[_("Baseline spend")] = before[name]
            if baseline and name in baseline.budgets:
                columns[_("Baseline budget")] = baseline.budgets[name]
            _yearly_table(page, name, problem.calendar.year_labels, columns, totals)
        if more := len(names[charts.MOST_CLASSES :]):
            page.paragraph(_MORE_BUDGETS(count=more))

    def _left_out(self, page: PrintedSheet) -> None:
        worth, rows = Worth(self.problem), list[list[Value]]()
        for index in self.account.next_in_line[:_LARGEST_OPEN]:
            project, why = self.problem.projects[index], [self.reasons[index]] if self.reasons else []
            rows.append([project_name(project), worth.listed(project), money(project.total_cost), *why])
        if rows:
            page.heading(str(worth.left_out_name))
            header = [_("Project"), str(worth.listed_name), _("Cost"), *([_("Why")] if self.reasons else [])]
            page.table(header, rows, ends_in_text=bool(self.reasons))

    def _notes(self, page: PrintedSheet) -> None:
        notes = list(dict.fromkeys(self.notes))
        if notes:
            page.heading(_("Notes"))
        for note in notes[:_MOST_NOTES]:
            page.paragraph(note)
        if more := len(notes[_MOST_NOTES:]):
            page.paragraph(_MORE_NOTES(count=more))


def _less(budget: _Amounts, taken: _Amounts) -> _Amounts:
    return [None if cents is None else cents - (part or 0) for cents, part in zip(budget, taken, strict=True)]


def _yearly_table(
    page: PrintedSheet, name: str, years: list[str], columns: dict[str, _Amounts], totals: Mapping[str, int | None]
) -> None:
    """Years run down the page, so that thirty fit as well as five. `totals` stand in for those columns' sums."""
    rows: list[list[Value]] = [
        [label, *(money(column[year]) for column in columns.values())] for year, label in enumerate(years)
    ]
    sums = (money(totals.get(title, sum_of(column))) for title, column in columns.items())
    page.table([name, *columns], rows, total=[_("All years"), *sums])
