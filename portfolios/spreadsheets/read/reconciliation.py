"""The money that a file holds and its plan does not, with the reason for each amount."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from optimizer.messages import Message, Template
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import Row, shortened
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import Periods
from portfolios.spreadsheets.read.projects.cost_profile import BATCH, Amounts, Profiler
from portfolios.spreadsheets.read.rows.skipped import SkippedRow
from portfolios.spreadsheets.read.unplanned_money import undated_money
from portfolios.spreadsheets.values.amounts import cents_or_zero

_SKIPPED = Template("set_aside.skipped", "Rows not read as projects: {kind}")
_BAD_ROWS = Template("set_aside.bad_rows", "Rows with errors")
_EARLIER = Template("set_aside.earlier", "Costs before {year}")
_UNDATED = Template("set_aside.undated", "“{header}”, which has no year of its own")
_UNREAD = Template("set_aside.unread", "The sheet “{sheet}”, which was not read")


class SetAside(NamedTuple):
    reason: Message
    cents: int | None
    """None where it has not been counted."""


def set_aside(
    layout: Layout, calendar: Calendar, *, good: list[Row], bad: list[Row], skipped: list[SkippedRow]
) -> list[SetAside]:
    """`good` are the rows of the projects that were read, and `bad` those of the projects that have errors."""
    periods = (layout.costs.periods if layout.costs else {}) | layout.earlier
    rows_by_kind: dict[Message, list[Row]] = {}
    for each in skipped:
        rows_by_kind.setdefault(each.taken_for, []).append(each.row)
    found = [
        SetAside(_SKIPPED(kind=kind), _cents(layout, calendar, rows, periods)) for kind, rows in rows_by_kind.items()
    ]
    found.append(SetAside(_BAD_ROWS(), _cents(layout, calendar, bad, periods)))
    if layout.earlier:
        past = [row for row in good if not layout.is_long or layout.period_key(row) in layout.earlier]
        found.append(SetAside(_EARLIER(year=calendar.year_label(0)), _cents(layout, calendar, past, layout.earlier)))
    found += (SetAside(_UNDATED(header=shortened(name)), cents) for name, cents in undated_money(layout, good).items())
    found += (SetAside(_UNREAD(sheet=shortened(name)), layout.unread_cents.get(name)) for name in layout.unread)
    return [each for each in found if each.cents != 0]


def planned_cents(layout: Layout, calendar: Calendar, rows: Iterable[Row]) -> int:
    return _cents(layout, calendar, rows, layout.costs.periods if layout.costs else {})


def _cents(layout: Layout, calendar: Calendar, rows: Iterable[Row], periods: Periods) -> int:
    """What the rows hold in those periods. A year that repeats its months counts once."""
    if "cost" in layout.columns:
        return sum(cents_or_zero(layout.cell(row, "cost"), layout.decimal) for row in rows)
    profiler, total, rest = Profiler(periods, calendar), 0, iter(rows)
    while batch := list(islice(rest, BATCH)):
        amounts = [
            (line, at, cents_or_zero(cell, layout.decimal))
            for line, row in enumerate(batch)
            for at, cell in row.cells.items()
            if at in periods
        ]
        total += sum(sum(each.costs) for each in profiler.profiles(Amounts.of(amounts), [row.label for row in batch]))
    return total
