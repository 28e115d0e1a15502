"""Gathering the rows of one project from all over a table: one for each period, fund or report."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from itertools import pairwise

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Cell, Row, label_key, shortened, text_of
from portfolios.spreadsheets.detect.identity.ids import placeholders
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.totals import says_total
from portfolios.spreadsheets.errors import SpreadsheetError, refusal
from portfolios.spreadsheets.read.rows.skipped import EARLIER_REPORT, NOT_CHOSEN, TOTAL, SkippedRow
from portfolios.spreadsheets.values.periods import day_of, is_day_first
from portfolios.spreadsheets.wording import about_rows, quoted

_NO_SUCH_HEADER = Template("repeats.no_such_header", "Rows cannot be chosen by “{header}”: no column is headed so.")
_NO_SUCH_LABEL = Template("repeats.no_such_label", "No row has “{label}” under “{header}”, only {labels:list}.")
_NO_REPORT_DATE = Template("repeats.no_report_date", "expected the date of the report, such as 2027-03-31")
_PLACEHOLDERS = Template("repeats.placeholders", "Its number is only a placeholder, so it stays a project of its own")


def chosen_rows(layout: Layout, rows: list[Row], only: Mapping[str, str]) -> tuple[list[Row], list[SkippedRow]]:
    """The rows that have these labels, and the rest."""
    skipped: list[SkippedRow] = []
    for header, label in only.items():
        if (at := layout.header.column_called(header)) is None:
            raise refusal(_NO_SUCH_HEADER(header=shortened(header)), "only")
        if not label:
            continue
        fits = [label_key(text_of(row.cells.get(at))) == label_key(label) for row in rows]
        if not any(fits):
            labels = dict.fromkeys(text_of(row.cells[at]) for row in rows if at in row.cells)
            raise refusal(_NO_SUCH_LABEL(label=shortened(label), header=header, labels=quoted(labels)), "only")
        reason = NOT_CHOSEN(header=shortened(header), label=shortened(label))
        skipped += (SkippedRow(row, reason) for row, fit in zip(rows, fits, strict=True) if not fit)
        rows = [row for row, fit in zip(rows, fits, strict=True) if fit]
    return rows, skipped


def carry_numbers_down(layout: Layout, rows: list[Row]) -> None:
    """A row that names a fund or a period, and no project, goes on with the project above it."""
    if (at := layout.columns.get("number")) is None:
        return
    for above, row in pairwise(rows):
        is_part = layout.cell(row, "fund") is not None or layout.cell(row, "period") is not None
        is_unnamed = at not in row.cells and layout.cell(row, "description") is None
        if is_part and is_unnamed and at in above.cells and above.number == row.number - 1:
            row.cells[at] = above.cells[at]


def gathered(layout: Layout, rows: list[Row]) -> tuple[list[list[Row]], list[SkippedRow]]:
    """Each project's rows with the latest last, and the rows that would count its money again."""
    _tell_placeholders_apart(layout, rows)
    groups: dict[tuple[str, int | str], list[Row]] = defaultdict(list)
    for row in rows:
        number = text_of(layout.cell(row, "number"))
        groups[number, "" if number else row.label].append(row)
    days = _report_days(layout, rows)
    projects: list[list[Row]] = []
    skipped: list[SkippedRow] = []
    for group in groups.values():
        if days:
            latest = max(days[row.label] for row in group)
            skipped += (SkippedRow(row, EARLIER_REPORT) for row in group if days[row.label] < latest)
            group = [row for row in group if days[row.label] == latest]
        if len(group) > 1 and not layout.header.is_export:
            itemized = {layout.cell(row, "period") for row in group if not says_total(row)}
            totals = [row for row in group if says_total(row) and _is_covered(layout, row, itemized)]
            skipped += (SkippedRow(row, TOTAL) for row in totals)
            group = [row for row in group if row not in totals]
        projects.append(sorted(group, key=lambda row: layout.period_key(row) or 0))
    return projects, skipped


def _is_covered(layout: Layout, total: Row, itemized: set[Cell | None]) -> bool:
    """Whether other rows give the money of this total. One that stands alone for its period is all there is."""
    period = layout.cell(total, "period")
    return bool(itemized) and (period in itemized or period not in layout.period_keys)


def _tell_placeholders_apart(layout: Layout, rows: list[Row]) -> None:
    at = layout.columns.get("number")
    if at is None or at == layout.columns.get("description") or layout.header.is_export:
        return
    unnumbered = placeholders(layout.cells(rows, "number"))
    # Rows that share their name as well are still one project.
    names: dict[Cell, dict[Cell | None, Row]] = defaultdict(dict)
    for row in (row for row in rows if row.cells.get(at) in unnumbered):
        names[row.cells[at]].setdefault(layout.cell(row, "description"), row)
    shared = [row for row in rows if len(names.get(row.cells.get(at, ""), ())) > 1]
    firsts = [names[row.cells[at]][layout.cell(row, "description")] for row in shared]
    for row, first in zip(shared, firsts, strict=True):
        row.cells[at] = f"{text_of(row.cells[at])} ({first.label})"
    if shared:
        layout.notes.append(about_rows(_PLACEHOLDERS, [row.label for row in shared]))


def _report_days(layout: Layout, rows: list[Row]) -> dict[int | str, date]:
    """By the label of each row. Without its date it is not known which report counts, so that cannot be skipped."""
    if (at := layout.columns.get("reported")) is None:
        return {}
    cells = layout.cells(rows, "reported")
    day_first = is_day_first(cells)
    days = {cell: day for cell in cells if (day := day_of(cell, day_first))}
    if undated := [row for row in rows if row.cells.get(at) not in days]:
        raise SpreadsheetError(*(layout.fault(_NO_REPORT_DATE(), row, at, "columns") for row in undated))
    return {row.label: days[row.cells[at]] for row in rows}
