"""The Lagrangian relaxation: limits are paid for instead of kept.

The jobs then fall apart into trees. At any prices, their best schedules add up to an upper bound.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from optimizer.arrays import OUT, Bools, Floats, Ints
from optimizer.best.forest import Forest
from optimizer.best.space import Space

OnBound = Callable[[float, Floats], None]
"""Is told a bound, and the prices by row that gave it."""


@dataclass(frozen=True, eq=False)
class Relaxation:
    space: Space
    forest: Forest
    capacity: Ints
    worth: Floats
    """By option, its value less the prices settled so far; minus infinity where it is ruled out."""
    income: float = 0.0
    """What the capacity is worth at those settled prices."""
    decisions: tuple[tuple[int, Bools], ...] = ()
    """Jobs that have been branched on, each with the starts that were ruled out."""

    @classmethod
    def of(cls, space: Space, capacity: Ints) -> Self:
        forest = Forest(space.links, space.jobs, space.months)
        fixed = np.where(space.is_free, OUT, space.allowed.argmax(axis=1))
        too_large = space.rows.too_large(fixed, space.is_free, capacity)
        return cls(space, forest, capacity, np.where(space.useful & ~too_large, space.value, -np.inf))

    def solve(self, prices: Floats) -> tuple[Ints, float]:
        """The most profitable schedule at these prices by row, and the bound that it gives."""
        starts, profit = self.forest.best(self._profits(prices))
        return starts, profit + self.income + float(prices @ self.capacity)

    def regrets(self, prices: Floats) -> Floats:
        """By option: no schedule that takes it is worth more than the bound less its regret."""
        return self.forest.regrets(self._profits(prices))

    def without(self, job: int, starts: Bools) -> Self:
        return replace(self, decisions=(*self.decisions, (job, starts)))

    def settled(self, prices: Floats, loop_prices: Floats) -> Self:
        """With some prices fixed for good.

        `loop_prices` are by link outside the forest and month: the price of the later job having
        started by then although the earlier one did not in time.
        """
        worth, links, months, loops = self._profits(prices), self.space.links, self.space.months, self.forest.loops
        from_month = np.pad(loop_prices[:, ::-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))
        ready = np.clip(np.arange(1, months + 1) + links.offset[loops, None], 1, months + 1)
        np.subtract.at(worth[:, 1:], links.after[loops], from_month[:, 1:-1])
        np.add.at(worth[:, 1:], links.before[loops], np.take_along_axis(from_month, ready, axis=1))
        return replace(self, worth=worth, income=self.income + float(prices @ self.capacity))

    def _profits(self, prices: Floats) -> Floats:
        table = self.worth.copy()
        self.space.rows.charge(table, prices)
        for job, starts in self.decisions:
            table[job, starts] = -np.inf
        return table
