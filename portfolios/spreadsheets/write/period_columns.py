"""The columns of an export for the horizon's years and months, and for each later month in which anything is paid."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import TypeVar

import numpy as np

from optimizer.model import Calendar, Ints, ints

_Cell = TypeVar("_Cell")
_ROWS_AT_ONCE = 500


class PeriodColumns:
    def __init__(self, calendar: Calendar, starts: Ints, costs: Sequence[Sequence[int]]) -> None:
        """Both are by row."""
        self.calendar, self._rows = calendar, len(starts)
        lengths, cents = ints(map(len, costs)), ints(chain.from_iterable(costs))
        month = np.arange(len(cents)) + (starts - lengths.cumsum() + lengths).repeat(lengths)
        is_paid = cents != 0
        self._row, self._month, self._cents = (
            np.arange(len(starts)).repeat(lengths)[is_paid],
            month[is_paid],
            cents[is_paid],
        )
        self._months = np.union1d(np.arange(1, calendar.months + 1), self._month[self._month > calendar.months])
        self.headers = [*calendar.year_labels, *map(calendar.iso_month, self._months.tolist())]

    def cells(self, shown: Callable[[int], _Cell], blank: _Cell) -> Iterator[list[_Cell]]:
        """By row. A period in which nothing is paid is `blank`."""
        for first in range(0, self._rows, _ROWS_AT_ONCE):
            rows = range(first, min(first + _ROWS_AT_ONCE, self._rows))
            places, cents = self._amounts(rows)
            amounts, which = np.unique(cents, return_inverse=True)
            table = np.full(len(rows) * len(self.headers), blank, dtype=object)
            table[places] = np.fromiter(map(shown, amounts.tolist()), dtype=object)[which]
            yield from table.reshape(len(rows), -1).tolist()

    def _amounts(self, rows: range) -> tuple[Ints, Ints]:
        """The filled cells of these rows, counted from their first, and the cents in each."""
        own = slice(*np.searchsorted(self._row, [rows.start, rows.stop]))
        origins, month, cents = (self._row[own] - rows.start) * len(self.headers), self._month[own], self._cents[own]
        is_inside = month <= self.calendar.months
        years, heads = np.unique((origins + self.calendar.year_of(month))[is_inside], return_index=True)
        months = origins + self.calendar.years + np.searchsorted(self._months, month)
        return np.r_[years, months], np.r_[np.add.reduceat(cents[is_inside], heads), cents]
