"""The Summary sheet: the plan on a page, for a manager who has never seen the site."""

from collections.abc import Iterator, Sequence
from typing import Any

from optimizer import Problem, evaluate
from optimizer.analysis import (
    AVAILABLE_EXPLAINED,
    available_by_row,
    fitted_to_horizon,
    less_reserve,
    proof_assumptions,
    sum_of,
)
from optimizer.messages import Message, Template
from optimizer.methods import gap_in_words
from optimizer.model import Budgets
from portfolios.spreadsheets.cells import Value, money, shortened
from portfolios.spreadsheets.write import charts
from portfolios.spreadsheets.write.printed_sheet import PrintedSheet
from portfolios.spreadsheets.write.tables import Book

_LARGEST_OPEN = 10
_MOST_NOTES = 12
_COLUMNS, _COLUMNS_WITH_RESERVE = 6, 8

_SUBTITLE = Template("summary.subtitle", "{count:count candidate project}, {first:month} to {last:month}")
_SELECTS = Template(
    "summary.selects", "This plan selects {selected:whole} of {count:count project} and spends {spend:money}."
)
_ABOVE = Template(
    "summary.above", "Its value is {change:percent} above that of the baseline, which spends {spend:money}."
)
_BELOW = Template(
    "summary.below", "Its value is {change:percent} below that of the baseline, which spends {spend:money}."
)
_PROOF = Template("summary.proof", "It is {gap}.")
_VALUE = Template(
    "summary.value",
    "Value adds up the risk under control in every month, so controlling more risk, or sooner, raises it.",
)
_RESERVE = Template("summary.reserve", "Plannable is the budget less the reserve: the most that this plan was to use.")
_MORE_BUDGETS = Template("summary.more_budgets", "The Projects and Budgets sheets have the other {count:whole}.")
_MORE_NOTES = Template("summary.more_notes", "And {count:whole} more.")

_Amounts = Sequence[int | None]


def add_summary(
    book: Book,
    problem: Problem,
    *,
    title: str,
    reasons: Sequence[str] | None,
    baseline: Problem | None,
    bound: float | None,
    notes: Sequence[str],
    reserve: float,
) -> None:
    """`problem` has the full budgets, of which `reserve` percent was not to be planned."""
    page = PrintedSheet(book, "Summary", columns=_COLUMNS_WITH_RESERVE if reserve else _COLUMNS)
    if baseline:
        baseline = fitted_to_horizon(baseline, years=problem.years, benefit_years=problem.benefit_years)
    plannable = less_reserve(problem, reserve)
    subtitle = _SUBTITLE(count=len(problem.projects), first=problem.date(1), last=problem.date(problem.months))
    page.title(title or "Portfolio", subtitle)
    page.paragraph(*_verdict(problem, baseline, bound), bold=True)
    proven = None if bound is None else evaluate(plannable)
    if assumptions := proof_assumptions(problem, reserve=reserve, found=proven):
        page.paragraph(*assumptions)
    page.paragraph(_VALUE())
    _headline(page, problem, baseline)
    charts.add_charts(page, problem, baseline)
    _spend(page, problem, baseline, plannable.budgets if reserve else {})
    _open_risks(page, problem, reasons)
    _notes(page, list(dict.fromkeys(notes)))
    page.finish()


def _verdict(problem: Problem, baseline: Problem | None, bound: float | None) -> Iterator[Message]:
    plan = evaluate(problem)
    yield _SELECTS(selected=plan.selected, count=len(problem.projects), spend=plan.spend)
    if baseline and (before := evaluate(baseline)).value:
        change = plan.value / before.value - 1
        template = _BELOW if change < 0 else _ABOVE
        yield template(change=round(abs(change), 3), spend=before.spend)
    if bound is not None:
        yield _PROOF(gap=gap_in_words(plan.value, bound))


def _headline(page: PrintedSheet, problem: Problem, baseline: Problem | None) -> None:
    plans = [evaluate(each) for each in (problem, baseline) if each]
    figures: dict[str, list[Any]] = {
        "Value": [float(plan.value) for plan in plans],
        "Risk under control at the end": [float(plan.cumulative_risk[-1]) for plan in plans],
        "Projects selected": [plan.selected for plan in plans],
        "Spend inside the horizon": [money(plan.spend) for plan in plans],
        "Spend after the horizon": [money(sum(plan.spend_after_horizon.values())) for plan in plans],
        "Over budget": [money(plan.overspend) for plan in plans],
    }
    rows = [[name, *row, *([row[0] - row[1]] if baseline else [])] for name, row in figures.items()]
    page.table(["Headline figures", "This plan", *(["Baseline", "Change"] if baseline else [])], rows)


def _spend(page: PrintedSheet, problem: Problem, baseline: Problem | None, plannable: Budgets) -> None:
    spend, available = evaluate(problem).yearly_spend, available_by_row(problem)
    before = evaluate(baseline).yearly_spend if baseline else {}
    page.heading("Spend against budget")
    if available:
        page.paragraph(AVAILABLE_EXPLAINED())
    if plannable:
        page.paragraph(_RESERVE())
    names = list(spend)
    for name in names[: charts.MOST_CLASSES]:
        columns: dict[str, _Amounts] = {"Spend": spend[name]}
        if budget := problem.budgets.get(name):
            columns["Budget"] = budget
            if plannable:
                columns |= {"Reserve": _less(budget, plannable[name]), "Plannable": plannable[name]}
            columns |= {"Available": available[name]} if available else {"Unspent": _less(budget, spend[name])}
        if name in before:
            columns["Baseline spend"] = before[name]
        if baseline and name in baseline.budgets:
            columns["Baseline budget"] = baseline.budgets[name]
        _yearly_table(page, name, problem.calendar.year_labels, columns)
    if more := len(names[charts.MOST_CLASSES :]):
        page.paragraph(_MORE_BUDGETS(count=more))


def _less(budget: _Amounts, taken: _Amounts) -> _Amounts:
    return [None if cents is None else cents - (part or 0) for cents, part in zip(budget, taken, strict=True)]


def _yearly_table(page: PrintedSheet, name: str, years: list[str], columns: dict[str, _Amounts]) -> None:
    """Years run down the page, so that thirty fit as well as five."""
    rows: list[list[Value]] = [
        [label, *(money(column[year]) for column in columns.values())] for year, label in enumerate(years)
    ]
    # What is available counts the same money again in each year, so it has no total.
    totals = (None if title == "Available" else money(sum_of(column)) for title, column in columns.items())
    page.table([name, *columns], rows, total=["All years", *totals])


def _open_risks(page: PrintedSheet, problem: Problem, reasons: Sequence[str] | None) -> None:
    left_out = [index for index, start in enumerate(problem.schedule) if start is None and problem.projects[index].risk]
    largest = sorted(left_out, key=lambda index: -problem.projects[index].risk)[:_LARGEST_OPEN]
    rows: list[list[Value]] = []
    for index in largest:
        project = problem.projects[index]
        name = f"{shortened(project.number, 40)}  {shortened(project.description, 120)}"
        rows.append([name, float(project.risk), money(project.total_cost), *([reasons[index]] if reasons else [])])
    if rows:
        page.heading("Largest risks left out")
        page.table(["Project", "Risk", "Cost", *(["Why"] if reasons else [])], rows, ends_in_text=bool(reasons))


def _notes(page: PrintedSheet, notes: Sequence[str]) -> None:
    if notes:
        page.heading("Notes")
    for note in notes[:_MOST_NOTES]:
        page.paragraph(note)
    if more := len(notes[_MOST_NOTES:]):
        page.paragraph(_MORE_NOTES(count=more))
