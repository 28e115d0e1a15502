"""Budgets: one row per classification and one column per year, in a file of their own or a sheet of the plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from optimizer import Problem, ProblemError
from optimizer.messages import words
from optimizer.rules import AREA_PREFIX, TOTAL
from portfolios.spreadsheets.cells import Row, Unreadable, fold, label_key, text_of
from portfolios.spreadsheets.detect.decimal_mark import decimal_marks
from portfolios.spreadsheets.detect.headers import find_header
from portfolios.spreadsheets.detect.layout import Layout, quoted
from portfolios.spreadsheets.detect.mapping import known_column
from portfolios.spreadsheets.detect.series import find_series
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError, refusal
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.values.amounts import cents_of, readings
from portfolios.spreadsheets.values.periods import Period
from portfolios.spreadsheets.write.tables import Value, money

SHEET_NAMES = ("budgets", "budget", "orcamentos", "orcamento", "presupuestos", "presupuesto")
_NO_LIMIT = ("nolimit", "unlimited", "semlimite", "sinlimite")
_EXPECTED = "Budgets need a header such as Classification, 2027, 2028, and under it one row for each classification."


@dataclass(frozen=True)
class BudgetTable:
    """Budgets as they were written, before they are matched to a plan."""

    periods: tuple[Period, ...]
    rows: dict[str, list[int | None]]
    notes: tuple[str, ...] = ()
    faults: tuple[FileFault, ...] = ()
    """Held back, so that they are reported together with those of the plan."""
    stored: bool = False
    """They come from the plan's own workbook, where a row may have outlived its projects."""

    @property
    def first_year(self) -> int | None:
        return self.periods[0].year if self.periods[0].dated else None

    def fitted(self, problem: Problem, years: int | None = None) -> tuple[Problem, list[str]]:
        """The problem with these budgets, and warnings. They set its horizon, unless `years` does."""
        if self.faults:
            raise SpreadsheetError(*self.faults)
        given = {period.month_in(problem.first_year) // 12: index for index, period in enumerate(self.periods)}
        first, warnings = problem.first_year, list(self.notes)
        years = years or max(*given, 0) + 1
        if missing := [str(first + year) for year in range(years) if year not in given]:
            raise refusal(
                f"The plan runs from {first} to {first + years - 1}, but there are no budgets for "
                f"{words.listing(missing)}. Give each year a column; a blank cell means no limit.",
                "budgets",
            )
        if early := [str(first + year) for year in given if year < 0]:
            warnings.append(f"The plan begins in {first}, so the budgets for {words.listing(early)} were ignored.")
        names = _matched(problem, list(self.rows))
        warnings += self._mismatches(problem, names)
        budgets = {names[name] or name: [row[given[year]] for year in range(years)] for name, row in self.rows.items()}
        try:
            return replace(
                problem, years=years, budgets=budgets, freeze_before=min(problem.freeze_before, 12 * years + 1)
            ), warnings
        except ProblemError as error:
            raise refusal(str(error)) from error

    def _mismatches(self, problem: Problem, names: dict[str, str]) -> Iterator[str]:
        unmatched = [name for name, match in names.items() if not match]
        unlimited = [name for name in problem.classes if name not in names.values()]
        if unmatched and unlimited and not self.stored and not all(":" in name for name in unmatched):
            raise refusal(
                f"No project is classified as {quoted(unmatched)}, while {quoted(unlimited)} would have no budget. "
                "Name the budget rows after the classifications, or use one row called TOTAL.",
                "budgets",
            )
        if unmatched:
            yield f"No project counts against the budget of {quoted(unmatched)}."
        if unlimited and TOTAL not in names.values():
            yield f"There is no budget row for {quoted(unlimited)}, so that spend has no limit."


def _key(name: str) -> str:
    prefix, colon, area = name.partition(":")
    return label_key(AREA_PREFIX + area if colon and fold(prefix) == "area" else name)


def _matched(problem: Problem, names: list[str]) -> dict[str, str]:
    """The plan's own spelling of each row's name; blank where it has no such class or area."""
    known = [TOTAL, *problem.classes, *{AREA_PREFIX + project.area for project in problem.projects}]
    by_key = {"grand total": TOTAL} | {_key(name): name for name in known}
    return {name: name if name in known else by_key.get(_key(name), "") for name in names}


def read_budgets(data: bytes, *, decimal: str = "") -> BudgetTable:
    """The budgets in a file of their own, or on the Budgets sheet of a workbook."""
    sheets = open_sheets(data)
    for sheet in [sheet for sheet in sheets if fold(sheet.name) in SHEET_NAMES] or sheets:
        if table := budgets_on(sheet, decimal):
            if table.faults:
                raise SpreadsheetError(*table.faults)
            return table
    raise refusal(f"No budgets were found. {_EXPECTED}")


def budgets_on(sheet: Sheet, decimal: str) -> BudgetTable | None:
    """None if the sheet has no table of budgets."""
    if not (header := find_header(sheet.head)) or not (series := [s for s in find_series(header, set()) if s.yearly]):
        return None
    layout = Layout([], sheet.name, header)
    if len(series) > 1:
        raise refusal(
            f"The budgets could be in {quoted([each.name for each in series])}. Keep one column for each year."
        )
    years = dict(sorted(series[0].yearly.items(), key=lambda column: column[1].first))
    rows = [row for row in sheet.rows_below(header.row.number) if row.cells != header.row.cells]
    others = sorted({at for row in rows for at in row.cells} - series[0].periods.keys())
    named = [
        at for at in others if (column := known_column(header.names.get(at, ""))) and column.field == "classification"
    ]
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
        if (
            row.width > header.row.width
            and max(row.cells) == header.row.width
            and readings(text_of(row.cells[header.row.width]))
        ):
            faults.append(
                layout.fault("it has more fields than the header; put quotation marks around amounts with a comma", row)
            )
        elif not name or isinstance(row.cells[label], Unreadable):
            faults.append(layout.fault("expected a classification, TOTAL or Area: NAME", row, label))
        elif (first := seen.setdefault(_key(name), row)) is not row:
            faults.append(layout.fault(f"row {first.number} has this budget too; keep one", row, label))
        table[name] = [_limit(layout, row, at, mark, faults) for at in years]
    return BudgetTable(tuple(years.values()), table, (*sheet.notes, *layout.notes), tuple(faults)) if table else None


def _is_note(text: str) -> bool:
    """Of a row with no amounts: a sentence, rather than a class that has no limits."""
    return (len(text.split()) > 3 or ":" in text) and not _key(text).startswith("area: ")


def _limit(layout: Layout, row: Row, at: int, mark: str, faults: list[FileFault]) -> int | None:
    cell = row.cells.get(at)
    try:
        if isinstance(cell, Unreadable):
            raise ValueError(cell.cause)
        return None if cell is None or fold(text_of(cell)) in _NO_LIMIT else cents_of(cell, mark)
    except ValueError as error:
        faults.append(layout.fault(str(error), row, at))
        return None


def budget_rows(problem: Problem) -> list[list[Value]]:
    header: list[Value] = ["Classification", *(str(problem.first_year + year) for year in range(problem.years))]
    rows: list[list[Value]] = [[name, *map(money, row)] for name, row in problem.budgets.items()]
    return [header, *rows]
