"""Counting the money of unread sheets that have the table's shape, and asking whether they belong to the plan."""

from contextlib import suppress
from dataclasses import replace

from optimizer.messages import Template
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import Cell, Row, shortened
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.stacking import stacked
from portfolios.spreadsheets.detect.table import choose_header
from portfolios.spreadsheets.errors import Choice, Question, SpreadsheetError
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.reconciliation import planned_cents
from portfolios.spreadsheets.read.rows.table import Table, sorted_table

_WHICH = Template("sheets.which", "{sheets:count sheet} of the same shape hold money. Which make up the plan?")
_ALL = Template("sheets.all", "All of them, as one plan")
_ONLY = Template("sheets.only", "Only “{sheet}”")

_SLIVER = 0.1  # of the money
_MOST_OFFERED = 10


def weigh_unread_sheets(
    sheets: list[Sheet], layout: Layout, table: Table, calendar: Calendar, options: ReadOptions
) -> Question | None:
    """Set their money in the layout. Without a preview, the question is only put where one sheet is a sliver."""
    if not layout.alike:
        return None
    rows = _rows(table)
    names = _names(layout, rows)
    further = []  # the cents of the sheets that are no versions of the one that was read
    for sheet in (sheet for sheet in sheets if sheet.name in layout.alike):
        with suppress(SpreadsheetError):  # the faults of a sheet that is not read stop nothing
            others = _project_rows(sheet, layout, options)
            if cents := planned_cents(layout, calendar, others):
                layout.unread_cents[sheet.name] = cents
                if 2 * len(names & (own := _names(layout, others))) <= len(own):
                    further.append(cents)
    if options.sheet or options.sheets or options.all_sheets or not layout.unread_cents:
        return None
    read = planned_cents(layout, calendar, rows)
    is_sliver = len(further) > 1 and read < _SLIVER * (read + sum(further))
    return _question(layout, read, are_versions=not further) if options.proposes or is_sliver else None


def _question(layout: Layout, read: int, *, are_versions: bool) -> Question:
    largest = sorted(layout.unread_cents.items(), key=lambda pair: -pair[1])
    single = [
        Choice(_ONLY(sheet=shortened(name)), {"sheet": name}, cents)
        for name, cents in [(layout.sheet, read), *largest][:_MOST_OFFERED]
    ]
    together = Choice(_ALL(), {"all_sheets": True}, read + sum(layout.unread_cents.values()))
    choices = (*single, together) if are_versions else (together, *single)
    return Question(_WHICH(sheets=1 + len(largest)), option="sheet", choices=choices)


def _project_rows(sheet: Sheet, layout: Layout, options: ReadOptions) -> list[Row]:
    """With their cells moved to the table's columns."""
    header = choose_header(sheet, options)
    _, rows = stacked([(layout.sheet, layout.header, []), (sheet.name, header, sheet.rows_below(header.row.number))])
    return _rows(sorted_table(replace(layout, notes=[]), rows, options, sheet.delimiter))


def _rows(table: Table) -> list[Row]:
    return [row for group in table.projects for row in group]


def _names(layout: Layout, rows: list[Row]) -> set[Cell]:
    return layout.cells(rows, "description") or layout.cells(rows, "number")
