"""Reading budgets: a row for each limit and a column for each year, in a file of their own or a sheet of the plan."""

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row, Unreadable, fold, text_of
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.headers import Header, find_header, header_at
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.decimal_mark import decimal_marks
from portfolios.spreadsheets.detect.series import Series, find_series
from portfolios.spreadsheets.errors import CellError, FileFault, SpreadsheetError, check_readable, refusal
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.read.budgets.budget_table import BudgetTable
from portfolios.spreadsheets.schema.budgets import ALL_YEARS, NO_LIMIT, SHEET_NAMES, budget_key, reads_like_a_note
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values.amounts import cents_of, readings
from portfolios.spreadsheets.wording import quoted

_NONE_FOUND = Template(
    "budgets_sheet.none_found",
    "No budgets were found. Budgets need a header such as Classification, 2027, 2028, and under it one row for "
    "each classification.",
)
_WHICH_SERIES = Template(
    "budgets_sheet.which_series", "The budgets could be in {series:list}. Keep one column for each year."
)
_EXTRA_FIELD = Template(
    "budgets_sheet.extra_field", "it has more fields than the header; put quotation marks around amounts with a comma"
)
_NO_NAME = Template("budgets_sheet.no_name", "expected a classification, TOTAL or Area: NAME")
_REPEATED = Template("budgets_sheet.repeated", "row {row} has this budget too; keep one")


def read_budgets(data: bytes, *, decimal: str = "") -> BudgetTable:
    """The budgets in a file of their own, or on the Budgets sheet of a workbook."""
    sheets = open_sheets(data)
    for sheet in [sheet for sheet in sheets if fold(sheet.name) in SHEET_NAMES] or sheets:
        if table := budgets_on(sheet, decimal):
            if table.faults:
                raise SpreadsheetError(*table.faults)
            return table
    raise refusal(_NONE_FOUND())


def budgets_on(sheet: Sheet, decimal: str) -> BudgetTable | None:
    """None if the sheet has no table of budgets."""
    # With a single year, a row such as `Area: North` may look more like a header than the header does.
    headers = (find_header(sheet.head), *(header_at(row, None) for row in sheet.head[:1]))
    if not (header := next((each for each in headers if each and _has_amounts(each)), None)):
        return None
    series, overall = _yearly_series(header), header.column_called(ALL_YEARS)
    layout = Layout([], sheet.name, header)
    if len(series) > 1:
        raise refusal(_WHICH_SERIES(series=quoted(each.name for each in series)))
    years = dict(sorted(series[0].yearly.items(), key=lambda column: column[1].first)) if series else {}
    figures = dict.fromkeys([*years, *([] if overall is None else [overall])])
    rows = [row for row in sheet.rows_below(header.row.number) if row.cells != header.row.cells]
    others = sorted({at for row in rows for at in row.cells} - {*figures, *(series[0].periods if series else ())})
    named = [at for at in others if known_column(header.names.get(at, "")) is BY_FIELD["classification"]]
    if not rows or not others:
        return None
    label = (named or others)[0]
    mark, _ = decimal_marks(layout, rows, figures, (), chosen=decimal, delimiter=sheet.delimiter)
    table: dict[str, list[int | None]] = {}
    all_years, cells = {}, {}
    faults: list[FileFault] = []
    seen: dict[str, Row] = {}
    for row in rows:
        name = text_of(row.cells.get(label))
        amounts = "".join(text_of(row.cells.get(at)) for at in figures)
        if (not amounts and reads_like_a_note(name)) or not (name or fold(amounts)):
            continue
        if _has_one_amount_too_many(row, header.row.width):
            faults.append(layout.fault(_EXTRA_FIELD(), row))
        elif not name or isinstance(row.cells[label], Unreadable):
            faults.append(layout.fault(_NO_NAME(), row, label))
        elif (first := seen.setdefault(budget_key(name), row)) is not row:
            faults.append(layout.fault(_REPEATED(row=first.number), row, label))
        table[name] = [_limit(layout, row, at, mark, faults) for at in years]
        cells[name] = layout.fault("", row, label)
        if overall is not None and (cents := _limit(layout, row, overall, mark, faults)) is not None:
            all_years[name] = cents
    if not table:
        return None
    notes = (*sheet.notes, *layout.notes)
    return BudgetTable(tuple(years.values()), table, notes, tuple(faults), all_years=all_years, cells=cells)


def _yearly_series(header: Header) -> list[Series]:
    return [each for each in find_series(header, set()) if each.yearly]


def _has_amounts(header: Header) -> bool:
    return bool(_yearly_series(header)) or header.column_called(ALL_YEARS) is not None


def _has_one_amount_too_many(row: Row, width: int) -> bool:
    return row.width > width and max(row.cells) == width and bool(readings(text_of(row.cells[width])))


def _limit(layout: Layout, row: Row, at: int, mark: str, faults: list[FileFault]) -> int | None:
    cell = row.cells.get(at)
    try:
        check_readable(cell)
        return None if cell is None or fold(text_of(cell)) in NO_LIMIT else cents_of(cell, mark)
    except CellError as error:
        faults.append(layout.fault(error.statement, row, at))
        return None
