"""Criteria: one row for each, in a file of their own or on the Scoring sheet of the plan."""

from collections.abc import Callable
from typing import Any

from optimizer import Problem, ProblemError
from optimizer.messages import Template
from optimizer.model import FIRST_YEARS, Criterion
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of
from portfolios.spreadsheets.errors import CellError, FileFault, SpreadsheetError, check_readable, refusal
from portfolios.spreadsheets.formats import Sheet, open_sheets
from portfolios.spreadsheets.schema.scoring import BEST, COLUMN, HEADER, POINTS, SHEET_NAME, WEIGHT, WORST
from portfolios.spreadsheets.values.amounts import number_of, readings
from portfolios.spreadsheets.values.lists import split_list
from portfolios.spreadsheets.wording import quoted

_NONE_FOUND = Template(
    "criteria_sheet.none_found",
    "No criteria were found. They need the header {header}, and under it one row for each criterion.",
)
_UNKNOWN_HEADERS = Template(
    "criteria_sheet.unknown_headers", "The criteria have the unknown headers {unknown:list}. Use only {header}."
)
_BAD_POINTS = Template("criteria_sheet.bad_points", "expected labels with their points, such as High=3; Low=1")
_NO_COLUMN = Template("criteria_sheet.no_column", "name the column that this criterion reads")

_HEADER_LINE = ", ".join(HEADER)
_BY_NAME = {fold(name): name for name in HEADER}


def read_criteria(data: bytes) -> tuple[Criterion, ...]:
    """The criteria in a file of their own, or on the Scoring sheet of a workbook."""
    sheets = open_sheets(data)
    for sheet in [sheet for sheet in sheets if fold(sheet.name) == fold(SHEET_NAME)] or sheets:
        if criteria := criteria_on(sheet):
            return criteria
    raise refusal(_NONE_FOUND(header=_HEADER_LINE))


def criteria_on(sheet: Sheet) -> tuple[Criterion, ...]:
    """None if the sheet has no table of criteria."""
    header = next(filter(_is_header, sheet.head), None)
    if not header:
        return ()
    if unknown := [text_of(cell) for cell in header.cells.values() if fold(text_of(cell)) not in _BY_NAME]:
        raise refusal(_UNKNOWN_HEADERS(unknown=quoted(unknown), header=_HEADER_LINE))
    names = {at: _BY_NAME[fold(text_of(cell))] for at, cell in header.cells.items()}
    criteria, faults = [], []
    for row in sheet.rows_below(header.number):
        found = {}
        for at in sorted(names.keys() & row.cells.keys()):
            try:
                check_readable(row.cells[at])
                found[names[at].lower()] = _READERS[names[at]](row.cells[at])
            except CellError as error:
                faults.append(FileFault(error.statement, sheet.name, row.number, at, names[at], text_of(row.cells[at])))
        if "column" in found:
            criteria.append(Criterion(**found))
        else:
            faults.append(FileFault(_NO_COLUMN(), sheet.name, row.number))
    if faults:
        raise SpreadsheetError(*faults)
    try:
        return tuple(Problem(projects=[], first_year=FIRST_YEARS[0], criteria=criteria).criteria)
    except ProblemError as error:
        raise SpreadsheetError(*(FileFault(fault.statement) for fault in error.faults)) from error


def _is_header(row: Row) -> bool:
    names = {_BY_NAME.get(fold(text_of(cell))) for cell in row.cells.values()}
    return COLUMN in names and not names.isdisjoint((WEIGHT, POINTS))


def _number(cell: Cell) -> float:
    """With whichever decimal mark fits. Weights are relative, so `30%` is as good as 30."""
    if isinstance(cell, str):
        cell = cell.removesuffix("%").strip()
    return float(number_of(cell, next(iter(readings(text_of(cell))), ".")))


def _points(cell: Cell) -> dict[str, float]:
    pairs = [item.rpartition("=") for item in split_list(text_of(cell))]
    if not all(label.strip() and readings(figure.strip()) for label, _, figure in pairs):
        raise CellError(_BAD_POINTS())
    return {label.strip(): _number(figure.strip()) for label, _, figure in pairs}


_READERS: dict[str, Callable[[Cell], Any]] = {
    COLUMN: text_of,
    WEIGHT: _number,
    WORST: _number,
    BEST: _number,
    POINTS: _points,
}
