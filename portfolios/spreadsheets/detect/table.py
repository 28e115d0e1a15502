"""Choosing the sheet, and the row, that head the table of projects."""

from optimizer.messages import Template
from portfolios.spreadsheets.cells import fold
from portfolios.spreadsheets.detect.headers import Header, find_header, header_at
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.wording import quoted

_NO_SUCH_SHEET = Template("table.no_such_sheet", "There is no sheet called “{sheet}”, only {sheets:list}.")
_EMPTY_FILE = Template("table.empty_file", "The file is empty.")
_OTHER_SHEETS = Template(
    "table.other_sheets", "Only the sheet “{sheet}” was read; {others:list} may hold projects too."
)
_EMPTY_SHEET = Template("table.empty_sheet", "The sheet “{sheet}” is empty.")
_EMPTY_ROW = Template("table.empty_row", "Row {row} is empty, so it cannot be the header.")

_PLAUSIBLE_SCORE = 3
_RIVAL_SHARE = 0.9  # of the best header's score


def choose_sheet(sheets: list[Sheet], layout: Layout, options: ReadOptions) -> Sheet:
    """The sheet that was asked for, or else the one with the best header."""
    if options.sheet and (len(sheets) > 1 or sheets[0].name):
        return _sheet_called(options.sheet, sheets)
    headers = {sheet: header for sheet in sheets if (header := find_header(sheet.head))}
    if not headers:
        raise refusal(_EMPTY_FILE())
    filled = {sheet: header.score for sheet, header in headers.items() if header.row is not sheet.head[-1]}
    visible = {sheet: score for sheet, score in filled.items() if not sheet.hidden and score > _PLAUSIBLE_SCORE}
    best = max(visible or filled or headers, key=lambda sheet: headers[sheet].score)
    enough = _RIVAL_SHARE * headers[best].score
    rivals = [sheet.name for sheet, score in filled.items() if sheet is not best and score >= enough > 0]
    if rivals:
        layout.notes.append(_OTHER_SHEETS(sheet=best.name, others=quoted(rivals)))
    return best


def _sheet_called(name: str, sheets: list[Sheet]) -> Sheet:
    exact = [sheet for sheet in sheets if sheet.name == name]
    alike = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    if not alike:
        raise refusal(_NO_SUCH_SHEET(sheet=name, sheets=quoted(sheet.name for sheet in sheets)), "sheet")
    return (exact or alike)[0]


def choose_header(sheet: Sheet, options: ReadOptions) -> Header:
    if options.header_row is None:
        if header := find_header(sheet.head):
            return header
        raise refusal(_EMPTY_SHEET(sheet=sheet.name), "sheet")
    rows = sheet.around(options.header_row)
    if not rows or rows[-1].number != options.header_row:
        raise refusal(_EMPTY_ROW(row=options.header_row), "header_row")
    return header_at(rows[-1], rows[0] if len(rows) > 1 else None)
