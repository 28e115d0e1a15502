"""What a schedule is worth. No other code knows.

A project brings *gains* in some months after its start, and a gain counts with the *weight* of its month. The value
is the sum of the weighted gains, and the cumulative curve is the running sum of the gains themselves.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self, get_args

import numpy as np

from optimizer.model.arrays import OUT, Bools, Floats, Ints
from optimizer.model.calendar import MONTHS_PER_YEAR

Score = Literal["risk", "priority", "npv"]
"""What a project's `risk` says: its benefit in each month once it is done, how urgent it is whatever its size, or
what it is worth in money if it starts in month 1."""
SCORES: tuple[Score, ...] = get_args(Score)


class Foresight(NamedTuple):
    """How far ahead a plan looks, and how much less a later month counts."""

    months: int
    benefit_months: int
    discount: float
    """Percent a year."""

    def month_worth(self, growth: float = 0) -> Floats:
        """From month 1 to the last that counts, for a benefit that grows by `growth` percent a year."""
        years = np.arange(self.months + self.benefit_months) / MONTHS_PER_YEAR
        return ((1 + growth / 100) / (1 + self.discount / 100)) ** years

    def worth_from(self, growth: float, *, up_to: int) -> Floats:
        """By month, the worth of that month and all later ones together."""
        sums = self.month_worth(growth)[::-1].cumsum()[::-1]
        return np.r_[sums[0], sums, np.zeros(up_to)][: up_to + 1]


@dataclass(frozen=True, kw_only=True, eq=False)
class Objective:
    months: int
    gains: Floats
    """By project and month since its `delay`."""
    delay: Ints
    """By project, the months from its start to its first gain."""
    weights: Floats
    """By kind and month, up to the last that any gain can fall in. Kind 0 is that of a gain that does not grow."""
    kind: Ints
    """By project."""
    last_month: Ints
    """By project. A later gain counts for nothing."""
    is_earned_once: bool = False
    """Rather than in every month from then on. The curve then adds up the weighted gains, and ends at the value."""

    @classmethod
    def of_risk(
        cls, foresight: Foresight, risks: Floats, growths: Floats, durations: Ints, latest_finish: Ints
    ) -> Self:
        """A risk counts in every month after its project ends, provided that it ends by `latest_finish`."""
        rates, last = np.r_[0, np.unique(growths[growths != 0])], foresight.months + int(durations.max(initial=1))
        return cls(
            months=foresight.months,
            gains=risks[:, None],
            delay=durations,
            weights=np.array([foresight.worth_from(rate, up_to=last) for rate in rates]),
            kind=np.where(growths == 0, 0, 1 + np.searchsorted(rates[1:], growths)),
            last_month=latest_finish + 1,
        )

    @classmethod
    def of_priority(cls, foresight: Foresight, scores: Floats, outlays: Floats) -> Self:
        """Each unit of money, spent inside the horizon, earns its project's score in every month from then on.

        So money goes to the highest score first, whatever the project's size. `outlays` are by project and month.
        """
        weights = foresight.worth_from(0, up_to=foresight.months + outlays.shape[1])
        return cls._from_the_start(foresight, scores[:, None] * outlays, weights)

    @classmethod
    def of_npv(cls, foresight: Foresight, values: Floats) -> Self:
        """A net present value is discounted from its project's start."""
        weights = np.r_[1, foresight.month_worth()[: foresight.months], 0]
        return replace(cls._from_the_start(foresight, values[:, None], weights), is_earned_once=True)

    @classmethod
    def _from_the_start(cls, foresight: Foresight, gains: Floats, weights: Floats) -> Self:
        zeros, months = np.zeros(len(gains), dtype=np.int64), foresight.months
        return cls(
            months=months, gains=gains, delay=zeros, weights=weights[None], kind=zeros, last_month=zeros + months
        )

    @cached_property
    def table(self) -> Floats:
        """The value by project and start."""
        table, width = np.zeros((len(self.gains), self.months + 1)), self.gains.shape[1]
        after_start = np.arange(width)[:, None] + np.arange(self.months + 1)
        order = np.lexsort(timing := (self.kind, self.delay, self.last_month))
        for alike in np.split(order, 1 + np.flatnonzero(np.diff(np.array(timing)[:, order]).any(axis=0))):
            if len(alike):
                table[alike] = self.gains[alike] @ self._weights(alike[:1], after_start + self.delay[alike[0]])
        table[:, OUT] = 0
        return table

    def values(self, starts: Ints) -> Floats:
        """By project."""
        project, offset, gain = self._entries
        weights = self._weights(project, starts[project] + offset) * (starts[project] != OUT)
        return np.bincount(project, gain * weights, minlength=len(starts)).astype(np.float64)

    def in_time(self, projects: Ints, starts: Ints) -> Bools:
        """Whether these starts would count, given a score. The two broadcast."""
        return self._weights(projects, starts + self.delay[projects]) > 0

    def bonus_values(self, risk: float) -> Floats:
        """By the month in which the last of its projects ends, with `OUT` for never."""
        values = risk * self.weights[0, 1 : self.months + 2]
        values[OUT] = 0
        return values

    def monthly_gains(self, starts: Ints) -> Floats:
        """By trial and month of the horizon, for `starts` by project and trial."""
        (project, offset, gain), trials, never = self._entries, starts.shape[1], self.months + 1
        months = np.where(starts[project] == OUT, never, np.minimum(starts[project] + offset[:, None], never))
        cells = (months + (never + 1) * np.arange(trials)).ravel()
        sums = np.bincount(cells, gain.repeat(trials), minlength=(never + 1) * trials)
        by_month = sums.reshape(trials, never + 1)[:, 1:never].astype(np.float64)
        return by_month * self.weights[0, 1:never] if self.is_earned_once else by_month

    @cached_property
    def _entries(self) -> tuple[Ints, Ints, Floats]:
        """Every gain: its project, its months after the start, and its amount."""
        project, column = self.gains.nonzero()
        return project, column + self.delay[project], self.gains[project, column]

    def _weights(self, projects: Ints, months: Ints) -> Floats:
        weights = self.weights[self.kind[projects], np.minimum(months, self.weights.shape[1] - 1)]
        return np.where(months <= self.last_month[projects], weights, 0.0)


def tidy(value: float) -> float:
    """Drop the last digits of a floating-point sum, so that 1499.58 does not print as 1499.5800000000002."""
    return float(f"{value:.14g}")
