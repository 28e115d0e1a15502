"""From the cells of a project's rows to its fields and amounts."""

from collections import Counter
from collections.abc import Callable, Container
from functools import partial
from operator import add
from typing import Any

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import MAX_TEXT, Cell, Row, remembering, text_of
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.units import SMALL_CENTS, loses_digits, rounding_note
from portfolios.spreadsheets.errors import CellError, check_readable
from portfolios.spreadsheets.read.projects.findings import Findings
from portfolios.spreadsheets.schema.columns import BY_FIELD, Column
from portfolios.spreadsheets.values.amounts import cents_of, plain_cents
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.readers import Context, is_label

_EXTRA_FIELDS = Template(
    "row.extra_fields",
    "it has {fields} fields and the header has {expected}; put quotation marks around any value that holds the "
    "delimiter",
)
_NO_PERIOD = Template("row.no_period", "expected the year or the month of this amount, like those of the other rows")
_LABEL_AS_SCORE = Template("remark.label_as_score", "A label in place of a score counts as 0")
_CUT_SHORT = Template("remark.cut_short", "Fewer fields than the header has, so the file may be cut short")

_OF_THE_ROW = ("period", "reported")
_JOINS: tuple[tuple[str, Callable[[int, int], int]], ...] = (("cost", add), ("start", min), ("finish", max))
WHOLE_COST = -1
"""Stands in for the key of a period, which a single cost does not have."""

FundAmounts = dict[str, dict[int, int]]
"""For each fund, or under a blank for none, cents by the key of their period."""


class RowValues:
    def __init__(self, findings: Findings, rows: list[Row], context: Context, periods: Container[int]) -> None:
        """`periods` are the keys of those that hold the plan's costs."""
        layout = findings.layout
        self.findings, self.layout, self.context, self.periods = findings, layout, context, periods
        self._readers = [
            (name, at, remembering(partial(_value, BY_FIELD[name], context)))
            for name, at in layout.columns.items()
            if name not in _OF_THE_ROW
        ]
        self._amount = remembering(partial(_amount, context.money_mark))
        widths = Counter(row.width for row in rows)
        self.is_rectangular = 2 * widths[layout.header.row.width] >= len(rows)
        self._labelled = _labelled_scores(layout, rows)
        self._rounded: list[tuple[Row, int, int]] = []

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

    def merged(self, rows: list[Row]) -> tuple[dict[str, Any], FundAmounts]:
        """The fields and the amounts of a project. Costs add up, dates span all its rows, and the latest text wins."""
        found = self._fields(rows[0])
        amounts = {found.pop("fund", ""): self._amounts(rows[0], found)}
        for row in rows[1:]:
            fields = self._fields(row)
            fund = amounts.setdefault(fields.pop("fund", ""), {})
            for key, cents in self._amounts(row, fields).items():
                fund[key] = fund.get(key, 0) + cents
            found |= fields | {
                name: join(found[name], fields[name]) for name, join in _JOINS if name in found and name in fields
            }
        return found, amounts

    def kept(self, rows: list[Row]) -> dict[str, str]:
        kept: dict[str, str] = {}
        for row in rows:
            for at, name in self.layout.kept.items():
                if at in row.cells and (text := text_of(row.cells[at])) != kept.get(name):
                    goes_on = name in kept and not self.layout.adds_repeats
                    kept[name] = (f"{kept[name]}; {text}" if goes_on else text)[:MAX_TEXT]
        return kept

    def warnings(self) -> list[Text]:
        return [rounding_note(self._rounded)] if self._rounded else []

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
                self._rounded.append((row, at, found["cost"]))
        return found

    def _amounts(self, row: Row, fields: dict[str, Any]) -> dict[int, int]:
        """Cents by the key of their period."""
        if not self.layout.costs:
            return {WHOLE_COST: fields.get("cost", 0)}
        if self.layout.is_long:
            cents, key = fields.pop("cost", 0), self.layout.period_key(row)
            if cents and key is None:
                self.findings.report(_NO_PERIOD(), row, "period")
            return {key: cents} if key is not None and key in self.periods else {}
        columns = list(filter(self.periods.__contains__, row.cells))
        cells = list(map(row.cells.__getitem__, columns))
        if plain := plain_cents(cells, self.context.money_mark):
            return dict(zip(columns, plain, strict=True))
        amounts = {}
        for at, cell in zip(columns, cells, strict=True):
            try:
                amounts[at], is_rounded = self._amount(cell)
                if is_rounded:
                    self._rounded.append((row, at, amounts[at]))
            except CellError as error:
                self.findings.report_cell(error.statement, row, at)
        return amounts


def _value(column: Column, context: Context, cell: Cell) -> Any:
    """None for a cell such as `n/a`."""
    if not column.literal and is_nothing(cell):
        return None
    check_readable(cell)
    return column.codec.read(cell, context)


def _amount(mark: str, cell: Cell) -> tuple[int, bool]:
    """Its cents, and whether they have lost digits that matter."""
    check_readable(cell)
    cents = cents_of(cell, mark)
    return cents, cents < SMALL_CENTS and type(cell) is not int and loses_digits(cell, cents, mark)


def _labelled_scores(layout: Layout, rows: list[Row]) -> int | None:
    """The column of scores, if labels such as `study` may stand in it. Under our own headers they are slips."""
    at = layout.columns.get("risk", layout.columns.get("rank"))
    if at is None or known_column(layout.header.names[at]):
        return None
    cells = [row.cells[at] for row in rows if at in row.cells]
    return at if 4 * sum(map(is_label, cells)) <= 3 * len(cells) else None
