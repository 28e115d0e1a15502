"""Funds, minimums and targets: their parts of the Summary, and the sheet of every draw. A plan may have none."""

from collections.abc import Sequence

from optimizer import Evaluation
from optimizer.analysis import Floor, SourcesAndUses, floors
from optimizer.messages import Template, Text
from optimizer.messages import gettext as _
from portfolios.spreadsheets.cells import Value, money, shortened
from portfolios.spreadsheets.write.printed.printed_sheet import PrintedSheet
from portfolios.spreadsheets.write.tables import Book

_BY_YEAR = Template(
    "summary.funds_by_year",
    "Inside the horizon. The Council table has each fund by year, and the Funding sheet what it pays for.",
)
_TARGETS_EXPLAINED = Template(
    "summary.targets_explained", "A target is no money: it counts what the work finished by each year's end delivers."
)


def add_sources(page: PrintedSheet, funding: SourcesAndUses) -> None:
    rows: list[list[Value]] = [
        [shortened(fund.name, 120), len(fund.uses), *map(money, (fund.total_drawn, fund.total_budget, fund.total_left))]
        for fund in funding.funds
    ]
    if any(funding.no_fund):
        rows.append([_("No fund"), None, money(sum(funding.no_fund)), None, None])
    page.heading(_("Sources and uses"))
    page.paragraph(_BY_YEAR())
    total: list[Value] = [_("All"), None, money(sum(funding.spend)), None, None]
    page.table([_("Fund"), _("Projects"), _("Drawn"), _("Budget"), _("Left")], rows, total=total)


def add_floors(page: PrintedSheet, judged: Evaluation, prices: Sequence[Text]) -> None:
    if not (found := floors(judged)):
        return
    page.heading(_("Minimums and targets"))
    for price in prices:
        page.paragraph(price)
    if not all(floor.is_money for floor in found):
        page.paragraph(_TARGETS_EXPLAINED())
    for floor in found:
        _floor_table(page, floor, judged.problem.calendar.year_labels)


def _floor_table(page: PrintedSheet, floor: Floor, years: list[str]) -> None:
    def figure(hundredths: int | None) -> Value:
        return money(hundredths) if floor.is_money or hundredths is None else hundredths / 100

    *rows, whole = (
        [label, *map(figure, (mark.wanted, mark.reached, mark.short or None))]
        for label, mark in zip([*years, _("All years")], [*floor.years, floor.all_years], strict=True)
    )
    header = [
        shortened(floor.name),
        _("At least"),
        _("Spend") if floor.is_money else _("Delivered so far"),
        _("Short by"),
    ]
    page.table(header, rows, total=() if floor.all_years.wanted is None else whole)


def add_funding_sheet(book: Book, judged: Evaluation, funding: SourcesAndUses) -> None:
    rows: list[list[Value]] = [[_("Fund"), _("Project"), _("Description"), *funding.years, _("Total")]]
    for fund in funding.funds:
        for project, cents in fund.uses:
            yearly = funding.of_project(judged.problem.position[project.number])[fund.name]
            amounts = (money(each or None) for each in yearly)
            rows.append([fund.name, project.number, project.description, *amounts, money(cents)])
    book.add_table(_("Funding"), rows)
