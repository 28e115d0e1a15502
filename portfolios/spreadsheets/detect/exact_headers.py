"""The columns that are read only under their exact header, and only if they hold what that header promises."""

import re
from collections.abc import Collection
from datetime import date

from optimizer.messages import Template, Text
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.schema.columns import BY_FIELD, COLUMNS, FINISH, Column
from portfolios.spreadsheets.values.amounts import readings
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.readers import Context

_NOTHING_FITS = Template("columns.nothing_fits", "“{header}” is kept as text, since none of its cells fits: {cause}.")

_PROPOSED = Template("columns.proposed", "“{header}” is read as “{column}”. To keep it as text, choose none for that.")
_NO_PROJECT = Template("columns.no_project", "expected the number of another project")

_WITH_WORK_STATUS = ("spent", "remaining_cost")
_FIGURES = (*_WITH_WORK_STATUS, "risk_growth")
_LIKE_AN_ID = re.compile(r"\S*[0-9]\S*")
_PROPOSED_HEADERS = {
    "risk_growth": "risk growth rate, annual risk growth, deterioration rate, crescimento do risco",
    "funding_shares": "funding share, fund shares, funding split, funding mix, divisao do financiamento",
    "alternative_to": "alternative of, alternative for, option for, variant of, alternativa a, alternativa de",
}


def is_exact_header(name: str) -> bool:
    return any(column.taken == "by its header" and fold(column.header) == fold(name) for column in COLUMNS)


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
        errors = [] if at < kept.start else _misfits(column, layout, rows, at)
        if errors and all(errors):
            layout.notes.append(_NOTHING_FITS(header=header.names[at], cause=errors[0]))
        else:
            layout.columns[column.field] = at


def propose_like_headers(layout: Layout, rows: list[Row], chosen: Collection[str]) -> None:
    """For a user who will see the result: a column under a similar header, if every one of its cells fits."""
    for field, headers in () if layout.header.is_export else _PROPOSED_HEADERS.items():
        for at in map(layout.header.column_called, headers.split(", ")):
            if at is not None and field not in (*chosen, *layout.columns) and at not in layout.columns.values():
                errors = _misfits(BY_FIELD[field], layout, rows, at)
                if errors and not any(errors):
                    layout.columns[field] = at
                    layout.notes.append(_PROPOSED(header=layout.header.names[at], column=BY_FIELD[field].header))


def _kept_by_export(header: Header) -> range:
    """An export puts the user's own columns between its Finish and its years, whatever they are called."""
    if not header.is_export:
        return range(0)
    finish = next(at for at, name in header.names.items() if fold(name) == fold(FINISH))
    years = (at for at, period in header.periods.items() if at > finish and not period.label)
    return range(finish, min(years, default=finish))


def _misfits(column: Column, layout: Layout, rows: list[Row], at: int) -> list[Text]:
    """For each different cell of the column, why it does not fit, or a blank."""
    cells = sorted({row.cells[at] for row in rows if at in row.cells and not is_nothing(row.cells[at])}, key=str)
    if column.field == "alternative_to":
        numbers = set(map(text_of, layout.cells(rows, "number")))
        return ["" if text in numbers or _LIKE_AN_ID.fullmatch(text) else _NO_PROJECT() for text in map(text_of, cells)]
    context = Context(Calendar(date.today().year), day_first=True)
    return [_misfit(column, cell, context) for cell in cells]


def _misfit(column: Column, cell: Cell, context: Context) -> Text:
    if column.field in _FIGURES and readings(text_of(cell).removesuffix("%").rstrip()):
        return ""  # its decimal mark is not known yet
    try:
        column.codec.read(cell, context)
    except CellError as error:
        return error.statement
    return ""
