"""Reading a plan: file, then sheet, then columns, then rows, then projects."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from optimizer import Problem
from optimizer.messages import Template, Text
from optimizer.model import MAX_YEARS
from optimizer.rules import TOTAL
from portfolios.spreadsheets.cells import Row, fold
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.units import unit_notes, with_units_proposed
from portfolios.spreadsheets.detect.scoring.scores import with_score_proposed
from portfolios.spreadsheets.detect.table import choose_sheets
from portfolios.spreadsheets.detect.years import horizon
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError, refusal
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import OnProgress, Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.assumptions import Assumptions
from portfolios.spreadsheets.read.budgets.budget_sheet import budgets_on
from portfolios.spreadsheets.read.budgets.budget_table import BudgetTable
from portfolios.spreadsheets.read.budgets.flat_budget import FlatBudget, parse_flat_budget
from portfolios.spreadsheets.read.projects.cost_profile import BATCH
from portfolios.spreadsheets.read.projects.cross_checks import linked_problem
from portfolios.spreadsheets.read.projects.reader import ProjectReader
from portfolios.spreadsheets.read.reconciliation import SetAside, set_aside
from portfolios.spreadsheets.read.rows.skipped import NOTE, SkippedRow, skip_notes
from portfolios.spreadsheets.read.rows.table import Table, rows_of, table_of
from portfolios.spreadsheets.read.unplanned_money import unplanned_notes
from portfolios.spreadsheets.read.unread_sheets import weigh_unread_sheets
from portfolios.spreadsheets.schema import budgets as budgets_sheet
from portfolios.spreadsheets.values.periods import is_day_first
from portfolios.spreadsheets.values.readers import Context, months_per_unit
from portfolios.spreadsheets.wording import quoted

_IGNORED_SHEET = Template(
    "reading.ignored_sheet", "The sheet “{sheet}” was ignored: it has no row of years with budgets under it."
)
_TOO_MANY_YEARS = Template(
    "reading.too_many_years", "The columns span {years} years, and a horizon has at most {most}. Choose a shorter one."
)
_TOO_MANY_FAULTS = Template(
    "reading.too_many_faults",
    "Reading stopped after {most:whole} bad cells. Check that each column is read as what it is.",
)
_TWO_BUDGETS = Template("reading.two_budgets", "Give the budgets once: as one amount a year, or as a file.")
_STILL_HOLD = Template("reading.still_hold", "Beside the one amount a year, these budget rows hold too: {rows:list}.")
_ONLY_NOTES = Template("reading.only_notes", "The sheet has headings and notes, but no projects.")
_ALL_ROWS_BAD = Template("reading.all_rows_bad", "Every row has an error.")
_ALL_ROWS_BAD_IN = Template(
    "reading.all_rows_bad_in",
    "Every row has an error. If {header:list} is not what it was taken for, choose another column or none.",
)
_NO_NUMBERS = Template("reading.no_numbers", "No column gives project numbers, so the rows are numbered in order.")
_NO_CLASSES = Template("reading.no_classes", "No column gives a classification, so every project is CAPEX.")
_NO_AREAS = Template("reading.no_areas", "No column gives an area, so it is left blank.")
_LEAD_TIMES_KEPT = Template(
    "reading.lead_times_kept",
    "Lead times count from {month:month}, where the file begins, so each earliest start keeps its date.",
)
_KEPT_AS_TEXT = Template("reading.kept_as_text", "Kept as text, and not used in planning: {headers:list}.")

MAX_FAULTS = 50_000
_GUESS_ALL = ReadOptions()
_CELLS_SHARE = 0.6  # of the time, for the progress bar
_IF_MISSING = {"number": _NO_NUMBERS, "classification": _NO_CLASSES, "area": _NO_AREAS}


@dataclass(frozen=True)
class Reading:
    problem: Problem
    statements: list[Text]
    """The warnings."""
    layout: Layout
    skipped: list[SkippedRow]
    """Headings, totals and notes."""
    faults: list[FileFault]
    """Of the bad rows that were skipped."""
    years_covered: int | None
    """By the file's period columns or end dates; None if it has neither."""
    has_settings: bool = False
    stated: frozenset[str] = frozenset()
    """The fields of `Problem` for which the Settings sheet has a row."""
    is_yearly: bool = False
    """Whether the file gives no months, quarters or start dates."""
    set_aside: Sequence[SetAside] = ()

    @property
    def money_planned(self) -> int:
        return sum(project.total_cost for project in self.problem.projects)

    @property
    def money_in_file(self) -> int:
        return self.money_planned + sum(each.cents or 0 for each in self.set_aside)

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self.statements))


class PlanError(SpreadsheetError):
    """The refusal of a plan, with how far the reading got."""

    layout: Layout | None = None
    """None if the file could not be opened."""
    remainder: Reading | None = None
    """What skipping the bad rows would give, if that is a way out."""


def read_plan(
    data: bytes,
    options: ReadOptions = _GUESS_ALL,
    *,
    budgets: BudgetTable | None = None,
    usual_year: int | None = None,
    follows: Problem | None = None,
    on_progress: OnProgress = lambda share: None,
) -> Reading:
    """The plan in a file, with the budgets and settings of its workbook. `budgets` replaces the former.

    A file that names no years begins with its budgets, or else in `usual_year`. One without a Settings sheet is
    scored and counted like the plan that it `follows`. Raises a `PlanError`.
    """
    layout = None
    try:
        sheets = open_sheets(data, options.encoding)
        layout = Layout([sheet.name for sheet in sheets])
        options.check()
        chosen = choose_sheets(sheets, layout, options)
        others = {fold(other.name): other for other in sheets if other not in chosen}
        assumptions = Assumptions.of(others, follows)
        options = assumptions.completed(options)
        rows = rows_of(chosen, layout, options, lambda share: on_progress(_CELLS_SHARE * share))
        if options.proposes:
            options = with_score_proposed(layout, rows, options, was_ranked=assumptions.known.get("from_ranks", False))
        table = table_of(layout, rows, options, chosen[0].delimiter)
        if options.proposes:
            options = with_units_proposed(layout, rows, options)
        budgets = budgets or _stored_budgets(others, layout, options)
        if flat := _flat_budget(options):
            options, budgets = replace(options, years=flat.years), _beside_flat_budget(budgets)
        budgets = budgets and budgets.placed(layout.fiscal)
        context = _context(layout, table, options, (budgets.first_year if budgets else None) or usual_year)
        context.is_npv = assumptions.score(layout, options) == "npv"
        if question := weigh_unread_sheets(sheets, layout, table, context.calendar, options):
            raise SpreadsheetError(question)
        reading = _read(layout, table, context, options, bool(budgets and budgets.periods), on_progress)
        reading = _with_sheets(reading, budgets, flat, assumptions, context, options)
    except SpreadsheetError as error:
        refused = PlanError(*error.faults)
        refused.layout = layout
        raise refused from error
    if reading.faults and not options.skip_bad_rows:
        refused = PlanError(*(fault for fault in reading.faults if fault.option != "skip_bad_rows"))
        refused.layout, refused.remainder = layout, reading
        raise refused
    return reading


def _stored_budgets(others: dict[str, Sheet], layout: Layout, options: ReadOptions) -> BudgetTable | None:
    for sheet in (others[name] for name in budgets_sheet.SHEET_NAMES if name in others):
        if table := budgets_on(sheet, options.decimal):
            return replace(table, stored=True)
        if len(sheet.head) > 1:
            layout.notes.append(_IGNORED_SHEET(sheet=sheet.name))
    return None


def _read(
    layout: Layout, table: Table, context: Context, options: ReadOptions, has_budgets: bool, on_progress: OnProgress
) -> Reading:
    groups, skipped = table.projects, table.skipped
    rows = [group[0] for group in groups]
    if not options.units:
        layout.notes += unit_notes(layout, (each.row for each in skipped if each.taken_for == NOTE))
    covered = horizon.years_covered(layout, rows, context.calendar)
    years = options.years or (1 if has_budgets else covered or horizon.USUAL_YEARS)  # budgets set their own, later
    if years > MAX_YEARS:
        raise refusal(_TOO_MANY_YEARS(years=years, most=MAX_YEARS), "years")
    reader = ProjectReader(layout, rows, context, options)
    projects = []
    for done in range(0, len(groups), BATCH):
        on_progress(_CELLS_SHARE + (1 - _CELLS_SHARE) * done / len(groups))
        projects += reader.read(groups[done : done + BATCH], done)
        if len(reader.faults) > MAX_FAULTS:
            raise SpreadsheetError(
                FileFault(_TOO_MANY_FAULTS(most=MAX_FAULTS), option="columns"), *_in_order(reader.faults)
            )
    problem, fallen = linked_problem(reader, projects, years)
    faults = _in_order([*reader.faults, *fallen])
    if not problem.projects:
        raise SpreadsheetError(_why_nothing_is_left(layout, faults), *faults)
    good, bad = _good_and_bad_rows(groups, reader, problem)
    layout.notes += unplanned_notes(layout, good, int(problem.total_costs.sum()))
    problem = reader.backlog.remainder(problem)
    aside = set_aside(layout, context.calendar, good=good, bad=bad, skipped=skipped)
    aside += (SetAside(reason, cents) for reason, cents in reader.backlog.set_aside.items() if cents)
    warnings = [
        *_notes(layout, context),
        *skip_notes(skipped, faults, name_sheets=bool(layout.stacked)),
        *reader.warnings(),
    ]
    return Reading(
        problem, warnings, layout, skipped, faults, covered, set_aside=aside, is_yearly=horizon.is_yearly(layout, rows)
    )


def _in_order(faults: list[FileFault]) -> list[FileFault]:
    return sorted(faults, key=lambda fault: (fault.sheet, fault.row, fault.column or 0))


def _good_and_bad_rows(groups: list[list[Row]], reader: ProjectReader, problem: Problem) -> tuple[list[Row], list[Row]]:
    if len(problem.projects) == len(groups):
        return [row for group in groups for row in group], []
    sound = {reader.row_of[project.number].label for project in problem.projects}
    good = [row for group in groups if group[0].label in sound for row in group]
    return good, [row for group in groups if group[0].label not in sound for row in group]


def _why_nothing_is_left(layout: Layout, faults: list[FileFault]) -> FileFault:
    if not faults:
        return FileFault(_ONLY_NOTES(), option="header_row")
    ((header, _),) = Counter(fault.header for fault in faults).most_common(1)
    cause = _ALL_ROWS_BAD_IN(header=quoted([header])) if header else _ALL_ROWS_BAD()
    is_risk = header == layout.header.names.get(layout.columns.get("risk", -1))
    return FileFault(cause, option="risk" if is_risk else "columns")


def _context(layout: Layout, table: Table, options: ReadOptions, usual_year: int | None) -> Context:
    rows = [row for group in table.projects for row in group]
    own = horizon.own_calendar(layout, usual_year)
    calendar = horizon.choose_calendar(layout, rows, options.first_year, usual_year)
    day_first = is_day_first(layout.cells(rows, "start", "requested_start", "finish", "deadline"))
    durations = layout.columns.get("duration", layout.stated_duration)
    return Context(
        calendar,
        mark=table.score_mark,
        money_mark=layout.decimal,
        day_first=layout.header.day_first if day_first is None else day_first,
        months_per_unit=1 if durations is None else months_per_unit(layout.header.names[durations]),
        delay=calendar.months_after(own) if own else 0,
        earliest_start=horizon.earliest_start(layout, rows, calendar),
        fiscal=layout.fiscal,
    )


def _beside_flat_budget(budgets: BudgetTable | None) -> BudgetTable | None:
    """One amount a year replaces the workbook's rows for the classes and TOTAL. Every other row still holds."""
    rows = budgets.narrow_rows if budgets else {}
    if budgets and not budgets.stored and rows != budgets.rows:
        raise refusal(_TWO_BUDGETS())
    if not budgets or not rows:
        return None
    return replace(budgets, rows=rows, notes=(*budgets.notes, _STILL_HOLD(rows=quoted(rows))))


def _flat_budget(options: ReadOptions) -> FlatBudget | None:
    return parse_flat_budget(options.budget, units=options.units or 1, years=options.years) if options.budget else None


def _with_sheets(
    reading: Reading,
    budgets: BudgetTable | None,
    flat: FlatBudget | None,
    assumptions: Assumptions,
    context: Context,
    options: ReadOptions,
) -> Reading:
    problem, layout, of_budgets = reading.problem, reading.layout, list[Text]()
    try:
        if budgets:
            own = [name for at, name in layout.header.names.items() if at not in layout.columns.values()]
            problem, of_budgets = budgets.fitted(
                problem, options.years, total=flat.cents if flat else None, headers=own
            )
        elif flat:
            problem = replace(problem, budgets={TOTAL: [flat.cents] * problem.years})
        problem, of_settings = assumptions.applied(problem, layout, options, context.delay)
    except SpreadsheetError as error:
        raise SpreadsheetError(*reading.faults, *error.faults) from error
    warnings = [*reading.statements, *_unused_columns(layout, problem), *of_budgets, *of_settings]
    return replace(
        reading, problem=problem, statements=warnings, has_settings=bool(assumptions.sheet), stated=assumptions.stated
    )


def _notes(layout: Layout, context: Context) -> Iterator[Text]:
    yield from layout.notes
    given = {*layout.columns, *(["area"] if layout.stacked else [])}
    yield from (note() for name, note in _IF_MISSING.items() if name not in given)
    yield from horizon.period_notes(layout, context.calendar)
    if context.delay and "lead_time" in layout.columns:
        yield _LEAD_TIMES_KEPT(month=context.calendar.date(1 - context.delay))


def _unused_columns(layout: Layout, problem: Problem) -> Iterator[Text]:
    limited = {part.strip() for name in problem.budgets if ":" in name for part in name.split(":")}
    scored = {part.strip() for each in layout.criteria for part in (each.column, *each.column.split("*"))}
    if (
        unused := [name for name in layout.kept.values() if name not in scored | limited]
    ) and not layout.header.is_export:
        yield _KEPT_AS_TEXT(headers=quoted(unused))
