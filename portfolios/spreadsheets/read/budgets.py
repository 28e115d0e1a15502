"""Budgets: one row per classification and one column per year, in a file of their own or a sheet of the plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from optimizer import Problem, ProblemError
from optimizer.messages import Template, Text
from optimizer.rules import AREA_PREFIX, TOTAL
from portfolios.spreadsheets.cells import Row, Unreadable, fold, text_of
from portfolios.spreadsheets.detect.decimal_mark import decimal_marks
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.headers import find_header
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import find_series
from portfolios.spreadsheets.errors import CellError, FileFault, SpreadsheetError, check_readable, refusal
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.schema.budgets import NO_LIMIT, SHEET_NAMES, budget_key, is_area_budget
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values.amounts import cents_of, readings
from portfolios.spreadsheets.values.fiscal_years import FiscalYears
from portfolios.spreadsheets.values.periods import YEAR, Period
from portfolios.spreadsheets.wording import quoted

_MISSING_YEARS = Template(
    "budgets_sheet.missing_years",
    "The plan runs from {first} to {last}, but there are no budgets for {years:list}. Give each year a column; a "
    "blank cell means no limit.",
)
_EARLY_YEARS = Template(
    "budgets_sheet.early_years", "The plan begins in {first}, so the budgets for {years:list} were ignored."
)
_MISSPELLED = Template(
    "budgets_sheet.misspelled",
    "No project is classified as {rows:list}, while {classes:list} would have no budget. Name the budget rows "
    "after the classifications, or use one row called TOTAL.",
)
_UNUSED_ROWS = Template("budgets_sheet.unused_rows", "No project counts against the budget of {rows:list}.")
_UNLIMITED_CLASSES = Template(
    "budgets_sheet.unlimited_classes", "There is no budget row for {classes:list}, so that spend has no limit."
)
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


@dataclass(frozen=True)
class BudgetTable:
    """Budgets as they were written, before they are matched to a plan."""

    periods: tuple[Period, ...]
    rows: dict[str, list[int | None]]
    notes: tuple[Text, ...] = ()
    faults: tuple[FileFault, ...] = ()
    """Held back, so that they are reported together with those of the plan."""
    stored: bool = False
    """They come from the plan's own workbook, where a row may have outlived its projects."""

    @classmethod
    def of(cls, problem: Problem) -> "BudgetTable":
        """A plan's budgets, to fit to another plan."""
        calendar = problem.calendar
        starts = (calendar.date(calendar.first_month(year)) for year in range(calendar.years))
        periods = tuple(Period.beginning(*start, months=YEAR) for start in starts)
        return cls(periods, {name: list(row) for name, row in problem.budgets.items()}, stored=True)

    def placed(self, fiscal: FiscalYears) -> "BudgetTable":
        return replace(self, periods=tuple(map(fiscal.placed, self.periods)))

    @property
    def first_year(self) -> int | None:
        return self.periods[0].year if self.periods[0].dated else None

    def fitted(self, problem: Problem, years: int | None = None) -> tuple[Problem, list[Text]]:
        """The problem with these budgets, and warnings. They set its horizon, unless `years` does."""
        if self.faults:
            raise SpreadsheetError(*self.faults)
        given = {period.year_in(problem.calendar): index for index, period in enumerate(self.periods)}
        years = years or max(*given, 0) + 1
        calendar = replace(problem.calendar, years=years)
        label, warnings = calendar.year_label, list(self.notes)
        if missing := [label(year) for year in range(years) if year not in given]:
            raise refusal(_MISSING_YEARS(first=label(0), last=label(years - 1), years=missing), "budgets")
        if early := [label(year) for year in given if year < 0]:
            warnings.append(_EARLY_YEARS(first=label(0), years=early))
        names = _matched(problem, list(self.rows))
        warnings += self._mismatches(problem, names)
        budgets = {names[name] or name: [row[given[year]] for year in range(years)] for name, row in self.rows.items()}
        freeze_before = min(problem.freeze_before, calendar.months + 1)
        try:
            return replace(problem, years=years, budgets=budgets, freeze_before=freeze_before), warnings
        except ProblemError as error:
            raise SpreadsheetError(*(FileFault(fault.statement) for fault in error.faults)) from error

    def _mismatches(self, problem: Problem, names: dict[str, str]) -> Iterator[Text]:
        unmatched = [name for name, match in names.items() if not match]
        unlimited = [name for name in problem.classes if name not in names.values()]
        if unmatched and unlimited and not self.stored and not all(":" in name for name in unmatched):
            raise refusal(_MISSPELLED(rows=quoted(unmatched), classes=quoted(unlimited)), "budgets")
        if unmatched:
            yield _UNUSED_ROWS(rows=quoted(unmatched))
        if unlimited and TOTAL not in names.values():
            yield _UNLIMITED_CLASSES(classes=quoted(unlimited))


def _matched(problem: Problem, names: list[str]) -> dict[str, str]:
    """The plan's own spelling of each row's name; blank where it has no such class or area."""
    known = [TOTAL, *problem.classes, *{AREA_PREFIX + project.area for project in problem.projects}]
    by_key = {"grand total": TOTAL} | {budget_key(name): name for name in known}
    return {name: name if name in known else by_key.get(budget_key(name), "") for name in names}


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
    header = find_header(sheet.head)
    series = [each for each in find_series(header, set()) if each.yearly] if header else []
    if not header or not series:
        return None
    layout = Layout([], sheet.name, header)
    if len(series) > 1:
        raise refusal(_WHICH_SERIES(series=quoted(each.name for each in series)))
    years = dict(sorted(series[0].yearly.items(), key=lambda column: column[1].first))
    rows = [row for row in sheet.rows_below(header.row.number) if row.cells != header.row.cells]
    others = sorted({at for row in rows for at in row.cells} - series[0].periods.keys())
    named = [at for at in others if known_column(header.names.get(at, "")) is BY_FIELD["classification"]]
    if not rows or not others:
        return None
    label = (named or others)[0]
    mark, _ = decimal_marks(layout, rows, years, (), chosen=decimal, delimiter=sheet.delimiter)
    table: dict[str, list[int | None]] = {}
    faults: list[FileFault] = []
    seen: dict[str, Row] = {}
    for row in rows:
        name = text_of(row.cells.get(label))
        amounts = "".join(text_of(row.cells.get(at)) for at in years)
        if (not amounts and _is_note(name)) or not (name or fold(amounts)):
            continue
        if _has_one_amount_too_many(row, header.row.width):
            faults.append(layout.fault(_EXTRA_FIELD(), row))
        elif not name or isinstance(row.cells[label], Unreadable):
            faults.append(layout.fault(_NO_NAME(), row, label))
        elif (first := seen.setdefault(budget_key(name), row)) is not row:
            faults.append(layout.fault(_REPEATED(row=first.number), row, label))
        table[name] = [_limit(layout, row, at, mark, faults) for at in years]
    return BudgetTable(tuple(years.values()), table, (*sheet.notes, *layout.notes), tuple(faults)) if table else None


def _has_one_amount_too_many(row: Row, width: int) -> bool:
    return row.width > width and max(row.cells) == width and bool(readings(text_of(row.cells[width])))


def _is_note(text: str) -> bool:
    """Of a row with no amounts: a sentence, rather than a class that has no limits."""
    return (len(text.split()) > 3 or ":" in text) and not is_area_budget(text)


def _limit(layout: Layout, row: Row, at: int, mark: str, faults: list[FileFault]) -> int | None:
    cell = row.cells.get(at)
    try:
        check_readable(cell)
        return None if cell is None or fold(text_of(cell)) in NO_LIMIT else cents_of(cell, mark)
    except CellError as error:
        faults.append(layout.fault(error.statement, row, at))
        return None
