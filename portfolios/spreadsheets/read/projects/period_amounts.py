"""The amounts of a table that has a column for each period, or a row. Many projects are read at a time."""

from functools import partial
from itertools import chain, compress

import numpy as np

from optimizer.messages import Template
from optimizer.model import Ints, ints
from portfolios.spreadsheets.cells import Cell, Row, remembering
from portfolios.spreadsheets.detect.money.units import SMALL_CENTS, loses_digits
from portfolios.spreadsheets.detect.series import Periods
from portfolios.spreadsheets.errors import CellError, check_readable
from portfolios.spreadsheets.read.projects.cost_profile import Amounts, Profiler
from portfolios.spreadsheets.read.projects.findings import Findings
from portfolios.spreadsheets.read.projects.row_values import Draft, Part
from portfolios.spreadsheets.values.amounts import cents_of, plain_cents
from portfolios.spreadsheets.values.readers import Context

_NO_PERIOD = Template("row.no_period", "expected the year or the month of this amount, like those of the other rows")


class PeriodAmounts:
    def __init__(self, findings: Findings, periods: Periods, context: Context) -> None:
        self.findings, self.layout, self.periods, self.mark = findings, findings.layout, periods, context.money_mark
        self._profiler = Profiler(periods, context.calendar)
        self._amount = remembering(partial(_amount, self.mark))

    def lay_out(self, drafts: list[Draft]) -> None:
        """Fill in their profiles."""
        lines: dict[tuple[int, str], int] = {}
        owners = ((at, part.fund) for at, draft in enumerate(drafts) for part in draft.parts)
        line_of = ints([lines.setdefault(owner, len(lines)) for owner in owners])
        parts = [part for draft in drafts for part in draft.parts]
        amounts = self._in_rows(parts, line_of) if self.layout.is_long else self._in_columns(parts, line_of)
        profiles = self._profiler.profiles(amounts, [drafts[at].rows[0].label for at, _ in lines])
        for (at, fund), profile in zip(lines, profiles, strict=True):
            drafts[at].profiles[fund] = profile

    def _in_rows(self, parts: list[Part], line_of: Ints) -> Amounts:
        found = []
        for (row, _, cents), line in zip(parts, line_of.tolist(), strict=True):
            if (key := self.layout.period_key(row)) in self.periods:
                found.append((line, key, cents))
            elif key is None and cents:
                self.findings.report(_NO_PERIOD(), row, "period")
        return Amounts.of(found)

    def _in_columns(self, parts: list[Part], line_of: Ints) -> Amounts:
        rows = [part.row.cells for part in parts]
        columns = ints(chain.from_iterable(rows))
        is_amount = np.isin(columns, list(self.periods))
        places, columns = np.arange(len(rows)).repeat(ints(map(len, rows)))[is_amount], columns[is_amount]
        cells = list(compress(chain.from_iterable(map(dict.values, rows)), is_amount.tolist()))
        if (cents := plain_cents(cells, self.mark)) is None:
            cents = ints(map(self._cents, [parts[place].row for place in places.tolist()], columns.tolist()))
        return Amounts(line_of[places], columns, cents)

    def _cents(self, row: Row, column: int) -> int:
        try:
            cents, is_rounded = self._amount(row.cells[column])
        except CellError as error:
            self.findings.report_cell(error.statement, row, column)
            return 0
        if is_rounded:
            self.findings.rounded.append((row, column, cents))
        return cents


def _amount(mark: str, cell: Cell) -> tuple[int, bool]:
    """Its cents, and whether they have lost digits that matter."""
    check_readable(cell)
    cents = cents_of(cell, mark)
    return cents, cents < SMALL_CENTS and type(cell) is not int and loses_digits(cell, cents, mark)
