"""What a schedule is worth. No other code knows.

A project brings *gains* in some months after its start, and a gain counts with the *weight* of its month. The value
is the sum of the weighted gains, and the cumulative curve is the running sum of the gains themselves.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self, get_args

import numpy as np

from optimizer.model.arrays import OUT, Bools, Floats, Ints

Score = Literal["risk", "priority"]
"""What a project's `risk` says: the benefit of the whole project, or how urgent it is whatever its size."""
SCORES: tuple[Score, ...] = get_args(Score)


@dataclass(frozen=True, kw_only=True, eq=False)
class Objective:
    months: int
    gains: Floats
    """By project and month since its `delay`."""
    delay: Ints
    """By project, the months from its start to its first gain."""
    weights: Floats
    """By month, up to the last that any gain can fall in."""
    last_month: Ints
    """By project. A later gain counts for nothing."""

    @classmethod
    def of_risk(cls, risks: Floats, durations: Ints, *, months: int, benefit_months: int, latest_finish: Ints) -> Self:
        """A risk counts in every month after its project ends, provided that it ends by `latest_finish`."""
        weights = _months_left(months + benefit_months, up_to=months + int(durations.max(initial=1)))
        return cls(months=months, gains=risks[:, None], delay=durations, weights=weights, last_month=latest_finish + 1)

    @classmethod
    def of_priority(cls, scores: Floats, outlays: Floats, *, months: int, benefit_months: int) -> Self:
        """Each unit of money, spent inside the horizon, earns its project's score in every month from then on.

        So money goes to the highest score first, whatever the project's size. `outlays` are by project and month.
        """
        return cls(
            months=months,
            gains=scores[:, None] * outlays,
            delay=np.zeros(len(scores), dtype=np.int64),
            weights=_months_left(months + benefit_months, up_to=months + outlays.shape[1]),
            last_month=np.full(len(scores), months),
        )

    @cached_property
    def table(self) -> Floats:
        """The value by project and start."""
        table, width = np.zeros((len(self.gains), self.months + 1)), self.gains.shape[1]
        after_start = np.arange(width)[:, None] + np.arange(self.months + 1)
        timing = self.delay * (self.last_month.max(initial=0) + 1) + self.last_month
        for kind in np.unique(timing):
            alike = np.flatnonzero(timing == kind)
            months = after_start + self.delay[alike[0]]
            table[alike] = self.gains[alike] @ self._weights(months, self.last_month[alike[0]])
        table[:, OUT] = 0
        return table

    def values(self, starts: Ints) -> Floats:
        """By project."""
        project, offset, gain = self._entries
        weights = self._weights(starts[project] + offset, self.last_month[project]) * (starts[project] != OUT)
        return np.bincount(project, gain * weights, minlength=len(starts)).astype(np.float64)

    def in_time(self, projects: Ints, starts: Ints) -> Bools:
        """Whether these starts would count, given a score. The two broadcast."""
        return self._weights(starts + self.delay[projects], self.last_month[projects]) > 0

    def bonus_values(self, risk: float) -> Floats:
        """By the month in which the last of its projects ends, with `OUT` for never."""
        values = risk * self.weights[1 : self.months + 2]
        values[OUT] = 0
        return values

    def monthly_gains(self, starts: Ints) -> Floats:
        """By trial and month of the horizon, for `starts` by project and trial."""
        (project, offset, gain), trials, never = self._entries, starts.shape[1], self.months + 1
        months = np.where(starts[project] == OUT, never, np.minimum(starts[project] + offset[:, None], never))
        cells = (months + (never + 1) * np.arange(trials)).ravel()
        sums = np.bincount(cells, gain.repeat(trials), minlength=(never + 1) * trials)
        return sums.reshape(trials, never + 1)[:, 1:never].astype(np.float64)

    def since(self, month: int) -> Self:
        """Only what counts from `month` on, for comparing with a plan that begins then."""
        return replace(self, weights=np.minimum(self.weights, self.weights[month]))

    @cached_property
    def _entries(self) -> tuple[Ints, Ints, Floats]:
        """Every gain: its project, its months after the start, and its amount."""
        project, column = self.gains.nonzero()
        return project, column + self.delay[project], self.gains[project, column]

    def _weights(self, months: Ints, last_month: Ints) -> Floats:
        return np.where(months <= last_month, self.weights.take(months, mode="clip"), 0.0)


def _months_left(last_counted: int, *, up_to: int) -> Floats:
    """By month, how many months count from it on."""
    return np.maximum(last_counted + 1 - np.arange(up_to + 1), 0).astype(np.float64)


def tidy(value: float) -> float:
    """Drop the last digits of a floating-point sum, so that 1499.58 does not print as 1499.5800000000002."""
    return float(f"{value:.14g}")
