"""Reading a plan: file, then sheet, then columns, then rows, then projects."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from optimizer import Problem
from optimizer.messages import words
from optimizer.model import MAX_YEARS
from portfolios.spreadsheets.cells import Row, fold
from portfolios.spreadsheets.detect import horizon
from portfolios.spreadsheets.detect.decimal_mark import decimal_marks
from portfolios.spreadsheets.detect.layout import Layout, choose_header, choose_sheet, map_columns, quoted
from portfolios.spreadsheets.detect.units import unit_notes
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError, refusal
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import OnProgress, Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read import budgets as budget_sheets
from portfolios.spreadsheets.read import settings
from portfolios.spreadsheets.read.budgets import BudgetTable
from portfolios.spreadsheets.read.linking import link
from portfolios.spreadsheets.read.projects import ProjectReader
from portfolios.spreadsheets.read.rows import NOTE, SkippedRow, sort_rows
from portfolios.spreadsheets.read.unplanned_money import unplanned_notes
from portfolios.spreadsheets.values.fields import Context, months_per_unit
from portfolios.spreadsheets.values.periods import is_day_first

MAX_FAULTS = 50_000
_GUESS_ALL = ReadOptions()
_SAMPLE_ROWS = 8
_CELLS_SHARE = 0.6  # of the time, for the progress bar
_IF_MISSING = {
    "number": "No column gives project numbers, so the rows are numbered in order.",
    "classification": "No column gives a classification, so every project is CAPEX.",
    "area": "No column gives an area, so it is left blank.",
}


@dataclass(frozen=True)
class Reading:
    problem: Problem
    warnings: list[str]
    layout: Layout
    skipped: list[SkippedRow]
    """Headings, totals and notes."""
    faults: list[FileFault]
    """Of the bad rows that were skipped."""
    years_covered: int | None
    """By the file's period columns or end dates; None if it has neither."""
    has_settings: bool = False


def read_plan(
    data: bytes,
    options: ReadOptions = _GUESS_ALL,
    *,
    budgets: BudgetTable | None = None,
    usual_year: int | None = None,
    on_progress: OnProgress = lambda share: None,
) -> Reading:
    """The plan in a file, with the budgets and settings of its workbook. `budgets` replaces the former.

    A file that names no years begins with its budgets, or else in `usual_year`.
    """
    sheets = open_sheets(data, options.encoding)
    layout = Layout([sheet.name for sheet in sheets])
    try:
        horizon.check_options(options)
        sheet = choose_sheet(sheets, layout, options)
        others = {fold(other.name): other for other in sheets if other is not sheet}
        rows = _rows(sheet, layout, options, on_progress)
        budgets = budgets or _stored_budgets(others, layout, options)
        context = _context(sheet, layout, rows, options, (budgets.first_year if budgets else None) or usual_year)
        reading = _read(layout, rows, context, options, bool(budgets), on_progress)
        reading = _with_sheets(reading, budgets, others.get(fold(settings.SHEET_NAME)), options)
        if reading.faults and not options.skip_bad_rows:
            error = SpreadsheetError(*(fault for fault in reading.faults if fault.option != "skip_bad_rows"))
            error.remainder = reading
            raise error
    except SpreadsheetError as error:
        error.layout = layout
        raise
    return reading


def _rows(sheet: Sheet, layout: Layout, options: ReadOptions, on_progress: OnProgress) -> list[Row]:
    layout.sheet = sheet.name
    layout.notes += sheet.notes
    layout.header = choose_header(sheet, options)
    layout.titles = [row for row in sheet.head if row.number < layout.header.row.number]
    rows = sheet.rows_below(layout.header.row.number, lambda share: on_progress(_CELLS_SHARE * share))
    layout.sample = [row for row in rows[:100] if len(row.cells) > 1][:_SAMPLE_ROWS]
    if not rows:
        raise refusal(
            f"There are no projects under row {layout.header.row.number}, which was taken for the header.", "header_row"
        )
    if questions := map_columns(layout, rows, options):
        raise SpreadsheetError(*questions)
    return rows


def _stored_budgets(others: dict[str, Sheet], layout: Layout, options: ReadOptions) -> BudgetTable | None:
    for sheet in (others[name] for name in budget_sheets.SHEET_NAMES if name in others):
        if table := budget_sheets.budgets_on(sheet, options.decimal):
            return replace(table, stored=True)
        if len(sheet.head) > 1:
            layout.notes.append(f"The sheet “{sheet.name}” was ignored: it has no row of years with budgets under it.")
    return None


def _read(
    layout: Layout, rows: list[Row], context: Context, options: ReadOptions, has_budgets: bool, on_progress: OnProgress
) -> Reading:
    groups, skipped = sort_rows(layout, rows)
    rows = [group[0] for group in groups]
    layout.notes += unit_notes(layout, (each.row for each in skipped if each.kind == NOTE))
    covered = horizon.years_covered(layout, rows, context.first_year)
    years = options.years or (1 if has_budgets else covered or horizon.USUAL_YEARS)  # budgets set their own, later
    if years > MAX_YEARS:
        raise refusal(
            f"The columns span {years} years, and a horizon has at most {MAX_YEARS}. Choose a shorter one.", "years"
        )
    reader = ProjectReader(layout, rows, context, options)
    projects = []
    for position, group in enumerate(groups, 1):
        if project := reader.read(group, position):
            projects.append(project)
        elif len(reader.faults) > MAX_FAULTS:
            cause = f"Reading stopped after {MAX_FAULTS:,} bad cells. Check that each column is read as what it is."
            raise SpreadsheetError(FileFault(cause, option="columns"), *reader.faults)
        if position % 500 == 0:
            on_progress(_CELLS_SHARE + (1 - _CELLS_SHARE) * position / len(rows))
    problem, fallen = link(reader, projects, years)
    faults = sorted([*reader.faults, *fallen], key=lambda fault: (fault.row, fault.column or 0))
    if not problem.projects:
        raise SpreadsheetError(_why_nothing_is_left(layout, faults), *faults)
    bad = {fault.row for fault in faults}
    good = [row for group in groups if bad.isdisjoint(row.number for row in group) for row in group]
    layout.notes += unplanned_notes(layout, good, sum(project.total_cost for project in problem.projects))
    warnings = [*map(str, _notes(layout, context.first_year)), *_skip_notes(skipped, faults), *reader.warnings()]
    return Reading(problem, warnings, layout, skipped, faults, covered)


def _why_nothing_is_left(layout: Layout, faults: list[FileFault]) -> FileFault:
    if not faults:
        return FileFault("The sheet has headings and notes, but no projects.", option="header_row")
    ((header, _),) = Counter(fault.header for fault in faults).most_common(1)
    advice = f" If {quoted([header])} is not what it was taken for, choose another column or none." if header else ""
    is_risk = header == layout.header.names.get(layout.columns.get("risk", -1))
    return FileFault(f"Every row has an error.{advice}", option="risk" if is_risk else "columns")


def _context(sheet: Sheet, layout: Layout, rows: list[Row], options: ReadOptions, usual_year: int | None) -> Context:
    def columns(*fields: str) -> list[int]:
        return [layout.columns[name] for name in fields if name in layout.columns]

    first_year = horizon.choose_first_year(layout, rows, options.first_year, usual_year)
    money = dict.fromkeys(layout.money)
    scores = columns("risk", "synergy_risk", "duration")
    layout.decimal, mark = decimal_marks(layout, rows, money, scores, chosen=options.decimal, delimiter=sheet.delimiter)
    day_first = is_day_first({row.cells.get(at) for at in columns("start", "finish", "deadline") for row in rows})
    unit = months_per_unit(layout.header.names.get(layout.columns.get("duration", -1), ""))
    return Context(first_year, mark, layout.decimal, layout.header.day_first if day_first is None else day_first, unit)


def _with_sheets(reading: Reading, budgets: BudgetTable | None, sheet: Sheet | None, options: ReadOptions) -> Reading:
    problem, of_budgets, of_settings = reading.problem, list[str](), list[str]()
    try:
        if budgets:
            problem, of_budgets = budgets.fitted(problem, options.years)
        if sheet:
            problem, of_settings = settings.with_settings(problem, sheet)
    except SpreadsheetError as error:
        raise SpreadsheetError(*reading.faults, *error.faults) from error
    warnings = [*reading.warnings, *of_budgets, *of_settings]
    return replace(reading, problem=problem, warnings=warnings, has_settings=bool(sheet))


def _notes(layout: Layout, first_year: int) -> Iterator[str]:
    yield from layout.notes
    yield from (note for name, note in _IF_MISSING.items() if name not in layout.columns)
    yield from horizon.period_notes(layout, first_year)
    if layout.kept and not layout.header.is_export:
        yield f"Kept as text, and not used in planning: {quoted(list(layout.kept.values()))}."


def _skip_notes(skipped: list[SkippedRow], faults: list[FileFault]) -> Iterator[str]:
    kinds = defaultdict(list)
    for row in skipped:
        kinds[row.kind].append(str(row.number))
    if skipped:
        lists = "; ".join(f"{words.listing(numbers, most=30)} ({kind})" for kind, numbers in kinds.items())
        yield f"Skipped {words.count(len(skipped), 'row')} with no project: {lists}."
    if bad := list(dict.fromkeys(str(fault.row) for fault in faults)):
        yield f"Skipped {words.count(len(bad), 'bad row')}: {words.listing(bad, most=30)}."
