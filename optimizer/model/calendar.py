"""The one place that knows how a plan's months and years lie in the civil calendar, and what they are called."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from optimizer.messages import YearMonth
from optimizer.model.arrays import Ints

MONTHS_PER_YEAR = 12

_Count = TypeVar("_Count", int, Ints)


@lru_cache(maxsize=4096)
def _date(year: int, months_after_january: int) -> YearMonth:
    years, index = divmod(months_after_january, MONTHS_PER_YEAR)
    return YearMonth(year + years, index + 1)


@dataclass(frozen=True, slots=True)
class Calendar:
    """Months count from 1 and budget years from 0. Both may lie outside the horizon of `years`."""

    first_year: int
    years: int = 1
    year_starts: int = 1
    """The month of the civil year `first_year` in which the plan, and so each budget year, begins."""

    @property
    def months(self) -> int:
        return MONTHS_PER_YEAR * self.years

    @staticmethod
    def year_of(month: _Count) -> _Count:
        return (month - 1) // MONTHS_PER_YEAR

    @staticmethod
    def first_month(year: _Count) -> _Count:
        return MONTHS_PER_YEAR * year + 1

    @staticmethod
    def last_month(year: _Count) -> _Count:
        return MONTHS_PER_YEAR * (year + 1)

    def month_of_year(self, month: _Count) -> _Count:
        """1 for January."""
        return (month + self.year_starts - 2) % MONTHS_PER_YEAR + 1

    def date(self, month: int) -> YearMonth:
        return _date(self.first_year, int(month) + self.year_starts - 2)

    def month_at(self, year: int, month_of_year: int) -> int:
        """The reverse of `date`."""
        return MONTHS_PER_YEAR * (year - self.first_year) + month_of_year - self.year_starts + 1

    def months_after(self, other: "Calendar") -> int:
        """How much later this plan begins. Month `m` here is month `m` plus that in the other."""
        return other.month_at(*self.date(1)) - 1

    def month_label(self, month: int) -> str:
        """`Mar 2027`."""
        return self.date(month).label

    def iso_month(self, month: int) -> str:
        """`2027-03`."""
        return self.date(month).iso

    def year_label(self, year: int) -> str:
        """`2027`, or `2027/28` for a budget year that does not begin in January."""
        begins = self.first_year + int(year)
        return str(begins) if self.year_starts == 1 else f"{begins}/{(begins + 1) % 100:02}"

    @property
    def month_labels(self) -> list[str]:
        return [self.month_label(month) for month in range(1, self.months + 1)]

    @property
    def year_labels(self) -> list[str]:
        return [self.year_label(year) for year in range(self.years)]

    @property
    def span_label(self) -> str:
        """`2027–2031`."""
        return "–".join(dict.fromkeys([self.year_label(0), self.year_label(self.years - 1)]))

    @staticmethod
    def yearly_sums(by_month: Sequence[Any] | np.ndarray) -> list[Any]:
        sums: list[Any] = np.reshape(by_month, (-1, MONTHS_PER_YEAR)).sum(axis=1).tolist()
        return sums

    @staticmethod
    def year_ends(by_month: Sequence[Any]) -> list[Any]:
        """Each year's last figure."""
        return list(by_month[MONTHS_PER_YEAR - 1 :: MONTHS_PER_YEAR])
