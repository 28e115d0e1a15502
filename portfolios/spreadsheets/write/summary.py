"""The Summary sheet: the plan on a page, for a manager who has never seen the site."""

from collections.abc import Iterator, Sequence
from typing import Any

from optimizer import Problem, evaluate
from optimizer.messages import words
from optimizer.methods import gap_in_words
from portfolios.spreadsheets import carrying
from portfolios.spreadsheets.cells import shortened
from portfolios.spreadsheets.write import charts
from portfolios.spreadsheets.write.printed_sheet import Page
from portfolios.spreadsheets.write.tables import Book, Value, money

_LARGEST_OPEN = 10
_MOST_NOTES = 12


def add_summary(
    book: Book,
    problem: Problem,
    *,
    title: str,
    reasons: Sequence[str] | None,
    baseline: Problem | None,
    bound: float | None,
    notes: Sequence[str],
) -> None:
    page = Page(book, "Summary")
    if baseline:  # valued as the plan is, or a longer horizon alone would look like a gain
        baseline = charts.comparable(baseline, problem)
    horizon = f"{problem.month_label(1)} to {problem.month_label(problem.months)}"
    page.title(title or "Portfolio", f"{words.count(len(problem.projects), 'candidate project')}, {horizon}")
    page.paragraph(_verdict(problem, baseline, bound), bold=True)
    page.paragraph(
        "Value adds up the risk under control in every month, so controlling more risk, or sooner, raises it."
    )
    _headline(page, problem, baseline)
    charts.add_charts(page, problem, baseline)
    _spend(page, problem, baseline)
    _open_risks(page, problem, reasons)
    if remarks := list(dict.fromkeys([*_assumptions(problem), *notes])):
        page.heading("Notes")
        for remark in remarks[:_MOST_NOTES]:
            page.paragraph(remark)
        if more := len(remarks[_MOST_NOTES:]):
            page.paragraph(f"And {more:,} more.")
    page.finish()


def _verdict(problem: Problem, baseline: Problem | None, bound: float | None) -> str:
    plan = evaluate(problem)
    text = f"This plan selects {plan.selected:,} of {words.count(len(problem.projects), 'project')}"
    text += f" and spends {words.money(plan.spend)}."
    if baseline and (before := evaluate(baseline)).value:
        change = plan.value / before.value - 1
        text += f" Its value is {abs(change):.1%} {'below' if change < 0 else 'above'} that of the baseline,"
        text += f" which spends {words.money(before.spend)}."
    if bound is not None:
        text += f" It is {gap_in_words(plan.value, bound)}."
    return text


def _headline(page: Page, problem: Problem, baseline: Problem | None) -> None:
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


def _spend(page: Page, problem: Problem, baseline: Problem | None) -> None:
    """Years run down the page, so that thirty fit as well as five."""
    spend = evaluate(problem).yearly_spend
    before = evaluate(baseline).yearly_spend if baseline else {}
    page.heading("Spend against budget")
    if available := carrying.available(problem):
        page.paragraph(carrying.EXPLANATION)
    for name, years in list(spend.items())[: charts.MOST_CLASSES]:
        columns: dict[str, Sequence[int | None]] = {"Spend": years}
        if name in available:
            columns |= {"Budget": problem.budgets[name], "Available": available[name]}
        elif limits := problem.budgets.get(name):
            unspent = [None if limit is None else limit - cents for limit, cents in zip(limits, years, strict=True)]
            columns |= {"Budget": limits, "Unspent": unspent}
        if name in before:
            columns["Baseline spend"] = before[name]
        if baseline and name in baseline.budgets:
            columns["Baseline budget"] = baseline.budgets[name]
        rows: list[list[Value]] = [
            [str(problem.first_year + year), *(money(column[year]) for column in columns.values())]
            for year in range(problem.years)
        ]
        totals = (
            None if None in column or title == "Available" else money(sum(filter(None, column)))
            for title, column in columns.items()
        )
        page.table([name, *columns], rows, total=["All years", *totals])
    if more := len(list(spend)[charts.MOST_CLASSES :]):
        page.paragraph(f"The Projects and Budgets sheets have the other {more:,}.")


def _open_risks(page: Page, problem: Problem, reasons: Sequence[str] | None) -> None:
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


def _assumptions(problem: Problem) -> Iterator[str]:
    if problem.benefit_years:
        yield f"Finished work counts for {words.count(problem.benefit_years, 'year')} after the horizon."
    if problem.freeze_before > 1:
        yield f"Work that starts before {problem.month_label(problem.freeze_before)} is frozen."
