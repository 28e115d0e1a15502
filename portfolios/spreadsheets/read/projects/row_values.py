"""From the cells of a project's rows to its fields."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from operator import add
from typing import Any, NamedTuple

from optimizer.messages import Template
from portfolios.spreadsheets.cells import MAX_TEXT, Cell, Row, remembering, text_of
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.units import loses_digits
from portfolios.spreadsheets.errors import CellError, check_readable
from portfolios.spreadsheets.read.projects.cost_profile import Profile
from portfolios.spreadsheets.read.projects.findings import Findings
from portfolios.spreadsheets.schema.columns import BY_FIELD, Column
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.readers import Context, is_label

_EXTRA_FIELDS = Template(
    "row.extra_fields",
    "it has {fields} fields and the header has {expected}; put quotation marks around any value that holds the "
    "delimiter",
)
_LABEL_AS_SCORE = Template("remark.label_as_score", "A label in place of a score counts as 0")
_CUT_SHORT = Template("remark.cut_short", "Fewer fields than the header has, so the file may be cut short")

_OF_THE_ROW = ("period", "reported")
_JOINS: tuple[tuple[str, Callable[[int, int], int]], ...] = (("cost", add), ("start", min), ("finish", max))


class Part(NamedTuple):
    """One row of a project."""

    row: Row
    fund: str
    """Blank for none."""
    cents: int
    """In its column of costs, if the table has one."""


class Draft(NamedTuple):
    """A project in the making."""

    position: int
    """Counts the projects from 1."""
    rows: list[Row]
    found: dict[str, Any]
    """Its fields."""
    parts: list[Part]
    profiles: dict[str, Profile]
    """By fund, once the costs have been laid out."""


class RowValues:
    def __init__(self, findings: Findings, rows: list[Row], context: Context) -> None:
        layout = findings.layout
        self.findings, self.layout, self.context = findings, layout, context
        self._readers = [
            (name, at, remembering(partial(_value, BY_FIELD[name], context)))
            for name, at in layout.columns.items()
            if name not in _OF_THE_ROW
        ]
        widths = Counter(row.width for row in rows)
        self.is_rectangular = 2 * widths[layout.header.row.width] >= len(rows)
        self._labelled = _labelled_scores(layout, rows)

    def is_aligned(self, row: Row) -> bool:
        """In a text file, one delimiter too many pushes every later value under the wrong header."""
        width = self.layout.header.row.width
        if not self.is_rectangular or row.width == width:
            return True
        if row.width < width:
            self.findings.remark(_CUT_SHORT, row)
        elif row.width <= width + 3:
            self.findings.report(_EXTRA_FIELDS(fields=row.width, expected=width), row)
            return False
        return True

    def draft(self, rows: list[Row], position: int) -> Draft:
        """Costs add up, dates span all its rows, and the latest text wins."""
        found: dict[str, Any] = {}
        parts = []
        for row in rows:
            fields = self._fields(row)
            parts.append(Part(row, fields.pop("fund", ""), fields.get("cost", 0)))
            if found:
                joined = {
                    name: join(found[name], fields[name]) for name, join in _JOINS if name in found and name in fields
                }
                fields = found | fields | joined
            found = fields
        return Draft(position, rows, found, parts, {})

    def kept(self, rows: list[Row]) -> dict[str, str]:
        kept: dict[str, str] = {}
        for row in rows:
            for at, name in self.layout.kept.items():
                if at in row.cells and (text := text_of(row.cells[at])) != kept.get(name):
                    goes_on = name in kept and not self.layout.adds_repeats
                    kept[name] = (f"{kept[name]}; {text}" if goes_on else text)[:MAX_TEXT]
        return kept

    def _fields(self, row: Row) -> dict[str, Any]:
        found = {}
        for name, at, read in self._readers:
            if (cell := row.cells.get(at)) is None:
                continue
            if at == self._labelled and is_label(cell) and (BY_FIELD[name].literal or not is_nothing(cell)):
                self.findings.remark(_LABEL_AS_SCORE, row)
                cell = 0
            try:
                if (value := read(cell)) is not None:
                    found[name] = value
            except CellError as error:
                self.findings.report_cell(error.statement, row, at, error.option)
        if "cost" in found:
            at = self.layout.columns["cost"]
            if loses_digits(row.cells[at], found["cost"], self.context.money_mark):
                self.findings.rounded.append((row, at, found["cost"]))
        return found


def _value(column: Column, context: Context, cell: Cell) -> Any:
    """None for a cell such as `n/a`."""
    if not column.literal and is_nothing(cell):
        return None
    check_readable(cell)
    return column.codec.read(cell, context)


def _labelled_scores(layout: Layout, rows: list[Row]) -> int | None:
    """The column of scores, if labels such as `study` may stand in it. Under our own headers they are slips."""
    at = layout.columns.get("risk", layout.columns.get("rank"))
    if at is None or known_column(layout.header.names[at]):
        return None
    cells = [row.cells[at] for row in rows if at in row.cells]
    return at if 4 * sum(map(is_label, cells)) <= 3 * len(cells) else None
