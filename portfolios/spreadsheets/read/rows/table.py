"""From sheets to the rows of each project, asking whatever only the user can settle on the way."""

from dataclasses import dataclass

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.blocks import refuse_blocks
from portfolios.spreadsheets.detect.columns import map_columns
from portfolios.spreadsheets.detect.identity.ids import number_by_sheet
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.decimal_mark import decimal_marks
from portfolios.spreadsheets.detect.moved_columns import realigned, tables_above
from portfolios.spreadsheets.detect.stacking import sheets_without_costs, stacked
from portfolios.spreadsheets.detect.table import choose_header
from portfolios.spreadsheets.detect.years.fiscal_years import place_periods
from portfolios.spreadsheets.errors import FileFault, Question, SpreadsheetError, refusal
from portfolios.spreadsheets.formats.sheet import OnProgress, Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.rows.kinds import sort_rows
from portfolios.spreadsheets.read.rows.repeat_questions import repeats_question
from portfolios.spreadsheets.read.rows.repeated_costs import repeated_cost_question
from portfolios.spreadsheets.read.rows.repeats import carry_numbers_down, chosen_rows, gathered
from portfolios.spreadsheets.read.rows.skipped import SkippedRow
from portfolios.spreadsheets.read.rows.versions import versions_question

_NO_ROWS = Template("reading.no_rows", "There are no projects under row {row}, which was taken for the header.")

_SAMPLE_ROWS = 8
_FIGURES = ("risk", "rank", "synergy_risk", "risk_growth", "duration")
_LEAVE_THE_ROWS_KNOWN = ("risk", "duration", "criteria")
"""Questions that do not keep the next ones from being asked at the same time."""


@dataclass(frozen=True)
class Table:
    projects: list[list[Row]]
    skipped: list[SkippedRow]
    score_mark: str
    """The decimal mark of the figures that are not money."""


def rows_of(sheets: list[Sheet], layout: Layout, options: ReadOptions, on_progress: OnProgress) -> list[Row]:
    """Those under the header, which is set in the layout."""
    first = sheets[0]
    layout.sheet = first.name
    layout.notes += (note for sheet in sheets for note in sheet.notes)
    layout.header = header = choose_header(first, options)
    layout.titles = [row for row in first.head if row.number < header.row.number]
    layout.notes += tables_above(header, layout.titles)
    rows = realigned(header, first.rows_below(header.row.number, on_progress), layout.notes)
    layout.scaled = first.scaled_columns
    if len(sheets) > 1:
        headers = {sheet: choose_header(sheet, options) for sheet in sheets[1:]}
        others = [
            (sheet.name, each, realigned(each, sheet.rows_below(each.row.number), layout.notes))
            for sheet, each in headers.items()
        ]
        layout.header, rows = stacked([(first.name, header, rows), *others])
        layout.stacked = [sheet.name for sheet in sheets]
    layout.sample = [row for row in rows[:100] if len(row.cells) > 1][:_SAMPLE_ROWS]
    if not rows:
        raise refusal(_NO_ROWS(row=header.row.number), "header_row")
    refuse_blocks(header, rows)
    return rows


def table_of(layout: Layout, rows: list[Row], options: ReadOptions, delimiter: str) -> Table:
    questions = map_columns(layout, rows, options)
    if any(question.option not in _LEAVE_THE_ROWS_KNOWN for question in questions):
        raise SpreadsheetError(*questions)
    questions += sheets_without_costs(layout, rows)
    try:
        table = sorted_table(layout, rows, options, delimiter)
    except SpreadsheetError as error:
        raise SpreadsheetError(*questions or error.faults) from error
    asked = (
        ask(layout, table.projects, options) for ask in (versions_question, repeats_question, repeated_cost_question)
    )
    if question := next(filter(None, asked), None):
        questions = [question, *(each for each in questions if not _may_fall_away(each, question))]
    if question := place_periods(layout, rows, options.year_starts, named_by_start=options.years_named_by_start):
        questions.append(question)
    if questions:
        raise SpreadsheetError(*questions)
    return table


def sorted_table(layout: Layout, rows: list[Row], options: ReadOptions, delimiter: str) -> Table:
    scores = [layout.columns[name] for name in _FIGURES if name in layout.columns]
    money = dict.fromkeys(layout.money)
    layout.decimal, mark = decimal_marks(layout, rows, money, scores, chosen=options.decimal, delimiter=delimiter)
    if layout.adds_repeats:
        carry_numbers_down(layout, rows)
    chosen, not_chosen = chosen_rows(layout, rows, options.only)
    projects, skipped = sort_rows(layout, chosen)
    number_by_sheet(layout, [row for group in projects for row in group])
    if layout.adds_repeats:
        projects, repeating = gathered(layout, [row for group in projects for row in group])
        skipped += repeating
    skipped += not_chosen
    order = {row.label: position for position, row in enumerate(rows)} if skipped else {}
    return Table(projects, sorted(skipped, key=lambda each: order[each.row.label]), mark)


def _may_fall_away(fault: FileFault, question: Question) -> bool:
    """Rows that name their periods need no duration."""
    may_be_long = question.option == "only" or "period" in question.choices[0].options.get("columns", {})
    return fault.option == "duration" and may_be_long
