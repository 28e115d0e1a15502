"""The columns that are read only under their exact header, and only if they hold what that header promises."""

from collections.abc import Collection
from datetime import date

from optimizer.messages import Template
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, Column
from portfolios.spreadsheets.values.amounts import readings
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.readers import Context

_NOTHING_FITS = Template("columns.nothing_fits", "“{header}” is kept as text, since none of its cells fits: {cause}.")

_WITH_WORK_STATUS = ("spent", "remaining_cost")


def map_exact_headers(layout: Layout, rows: list[Row], chosen: Collection[str]) -> None:
    """`chosen` are the fields that the user has spoken for."""
    header = layout.header
    kept = _kept_by_export(header)
    for column in COLUMNS:
        is_ours = header.is_export and column.exported == "if used" and column.taken == "if asked"
        is_progress = column.field in _WITH_WORK_STATUS and "work_status" in layout.columns
        if column.field in chosen or not (column.taken == "by its header" or is_ours or is_progress):
            continue
        at = header.column_called(column.header)
        if at is None or at in kept or at in layout.columns.values() or (is_ours and at >= kept.start):
            continue
        if error := _misfit(column, {row.cells[at] for row in rows if at in row.cells}):
            layout.notes.append(_NOTHING_FITS(header=header.names[at], cause=error.statement))
        else:
            layout.columns[column.field] = at


def _kept_by_export(header: Header) -> range:
    """An export puts the user's own columns between its Finish and its years, whatever they are called."""
    if not header.is_export:
        return range(0)
    finish = next(at for at, name in header.names.items() if fold(name) == fold(FINISH))
    years = (at for at, period in header.periods.items() if at > finish and not period.label)
    return range(finish, min(years, default=finish))


def _misfit(column: Column, cells: set[Cell]) -> CellError | None:
    """Why a cell does not fit, if none does."""
    errors = []
    for cell in sorted((cell for cell in cells if not is_nothing(cell)), key=str):
        try:
            column.codec.read(cell, Context(Calendar(date.today().year), day_first=True))
        except CellError as error:
            if readings(text_of(cell)) and column.field in _WITH_WORK_STATUS:
                return None  # its decimal mark is not known yet
            errors.append(error)
        else:
            return None
    return next(iter(errors), None)
