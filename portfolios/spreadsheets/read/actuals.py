"""Reading how a year went. Every bad cell is named, and nothing is taken from a file that has one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from optimizer import Problem
from optimizer.messages import Template, Text
from optimizer.rolling import Actual, actual_faults
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of
from portfolios.spreadsheets.errors import CellError, FileFault, SpreadsheetError, check_readable, refusal
from portfolios.spreadsheets.formats import Sheet, open_sheets
from portfolios.spreadsheets.schema.actuals import HEADERS, YEAR
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.amounts import Evidence

_NO_TABLE = Template("actuals.no_table", "No sheet has the headers {headers:list}. Start from the actuals workbook.")
_TWO_COLUMNS = Template("actuals.two_columns", "an earlier column means the same; remove or rename one")
_OTHER_YEAR = Template("actuals.other_year", "the year that ends is {year}; use the workbook of that year")
_NO_NUMBER = Template("actuals.no_number", "the row has figures but no project number")
_NO_STATUS = Template("actuals.no_status", "the row has figures, so expected done, under way, not started or cancelled")
_REPEATED = Template("actuals.repeated", "row {row} has this project too; keep one")
_IN_DOUBT = Template(
    "actuals.in_doubt", "no other amount shows whether this has a decimal mark; write it without a thousands mark"
)

_FIELDS = {fold(header): name for name, header in (HEADERS | {"year": YEAR}).items()}
_FIELDS |= dict.fromkeys(BY_FIELD["number"].names, "number")
_NEEDED = ("number", "status", "spent")
_READERS: dict[str, Callable[[Cell, readers.Context], Any]] = {
    "number": readers.project_number,
    "status": readers.work_status,
    "spent": readers.amount,
    "remaining": readers.amount,
    "finish": readers.finish_month,
}


def read_actuals(data: bytes, problem: Problem, *, decimal: str = "", encoding: str = "") -> dict[str, Actual]:
    """By project number, from every visible sheet that has the headers."""
    reader = _Reader(problem, decimal)
    tables = [(sheet, row) for sheet in open_sheets(data, encoding) if not sheet.hidden and (row := _header(sheet))]
    if not tables:
        raise refusal(_NO_TABLE(headers=[HEADERS[name] for name in _NEEDED]))
    for sheet, header in tables:
        reader.read(_Table(sheet, header))
    if reader.faults:
        raise SpreadsheetError(*reader.faults)
    return reader.actuals


def _header(sheet: Sheet) -> Row | None:
    return next((row for row in sheet.head if set(map(_field, row.cells.values())).issuperset(_NEEDED)), None)


def _field(header: Cell) -> str:
    return _FIELDS.get(fold(text_of(header)), "")


class _Table:
    def __init__(self, sheet: Sheet, header: Row) -> None:
        self.sheet, self.header, self.rows = sheet, header, sheet.rows_below(header.number)
        self.columns = {name: at for at, cell in reversed(header.cells.items()) if (name := _field(cell))}

    def cell(self, row: Row, name: str) -> Cell | None:
        return row.cells.get(self.columns.get(name, -1))

    def fault(self, row: Row, column: int, cause: Text) -> FileFault:
        header, value = (text_of(each.cells.get(column)) for each in (self.header, row))
        return FileFault(cause, self.sheet.name, row.number, column, header, value)


@dataclass
class _Reader:
    problem: Problem
    decimal: str
    actuals: dict[str, Actual] = field(default_factory=dict)
    faults: list[FileFault] = field(default_factory=list)
    first_rows: dict[str, int] = field(default_factory=dict)

    def read(self, table: _Table) -> None:
        for at, cell in table.header.cells.items():
            if table.columns.get(_field(cell), at) != at:
                self.faults.append(table.fault(table.header, at, _TWO_COLUMNS()))
        year = self.problem.calendar.year_label(0)
        if stale := next((row for row in table.rows if text_of(table.cell(row, "year")) not in ("", year)), None):
            self.faults.append(table.fault(stale, table.columns["year"], _OTHER_YEAR(year=year)))
            return
        context = readers.Context(self.problem.calendar, money_mark=self._decimal_mark(table))
        for row in table.rows:
            causes = self._take(table, row, context)
            self.faults += (table.fault(row, table.columns[name], cause) for name, cause in causes)

    def _decimal_mark(self, table: _Table) -> str:
        cells = [(row, name) for row in table.rows for name in ("spent", "remaining")]
        evidence = Evidence.of(table.cell(*place) for place in cells)
        if known := self.decimal or evidence.mark or evidence.currency_mark:
            return known
        # Where commas part the fields, 1,234 is a thousand.
        if evidence.doubtful and (table.sheet.delimiter != "," or "." in evidence.doubtful):
            row, name = next(place for place in cells if table.cell(*place) == evidence.doubtful)
            self.faults.append(table.fault(row, table.columns[name], _IN_DOUBT()))
        return "."

    def _take(self, table: _Table, row: Row, context: readers.Context) -> list[tuple[str, Text]]:
        """What is wrong with the row, by field."""
        found: dict[str, Any] = {}
        causes: list[tuple[str, Text]] = []
        for name, read in _READERS.items():
            if (cell := table.cell(row, name)) is not None:
                try:
                    check_readable(cell)
                    found[name] = read(cell, context)
                except CellError as error:
                    causes.append((name, error.statement))
        number = found.pop("number", None)
        if causes or not found:
            return causes
        if number is None:
            return [("number", _NO_NUMBER())]
        if "status" not in found:
            return [("status", _NO_STATUS())]
        if number in self.actuals:
            return [("number", _REPEATED(row=self.first_rows[number]))]
        self.actuals[number], self.first_rows[number] = Actual(**found), row.number
        return list(actual_faults(self.problem, number, self.actuals[number]))
