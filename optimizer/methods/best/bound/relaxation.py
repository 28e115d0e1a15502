"""The Lagrangian relaxation: limits are paid for instead of kept.

The jobs then fall apart into trees. At any prices, their best schedules add up to an upper bound.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from optimizer.methods.best.bound.choices import Choices
from optimizer.methods.best.bound.forest import Forest
from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Bools, Floats, Ints, ints
from optimizer.rules import Tier

OnBound = Callable[[float, Floats], None]
"""Is told a bound, and the prices by row that gave it."""


@dataclass(frozen=True, eq=False)
class Relaxation:
    space: Space
    forest: Forest
    capacity: Ints
    worth: Floats
    """By option, its value less the prices settled so far; minus infinity where it is not useful."""
    too_large: Ints
    """The cells of the options that cannot fit. The prices alone would let a fraction of them in."""
    income: float = 0.0
    """What the capacity is worth at the settled prices."""
    decisions: tuple[tuple[int, Bools], ...] = ()
    """Jobs that have been branched on, each with the starts that were ruled out."""

    @classmethod
    def of(cls, space: Space, capacity: Ints) -> Self:
        fixed = np.where(space.is_free, OUT, space.allowed.argmax(axis=1))
        too_large = np.flatnonzero(space.rows.too_large(fixed, space.is_free, capacity) & space.useful)
        forest = Forest(space.links, space.jobs, space.months, Choices.of(space, capacity))
        return cls(space, forest, capacity, np.where(space.useful, space.value, -np.inf), too_large)

    @property
    def is_small(self) -> Bools:
        """By row: whether it is neither plan-wide nor kept by the forest, as those of a crew are."""
        found = ~self.space.rows.is_plan_wide
        found[self.forest.choices.rows] = False
        return found

    @property
    def in_small_limits(self) -> Ints:
        """The jobs that have a part in such rows."""
        rows = self.space.rows
        limits = zip(rows.limits, rows.split(self.is_small), strict=True)
        return np.concatenate([ints([]), *(limit.members for limit, is_small in limits if is_small[0])])

    def solve(self, prices: Floats) -> tuple[Ints, float]:
        """The most profitable schedule at these prices by row, and the bound that it gives."""
        starts, profit = self.forest.best(self._profits(prices))
        return starts, profit + self.income + self.space.rows.income(prices, self.capacity)

    def regrets(self, prices: Floats) -> Floats:
        """By option: no schedule that takes it is worth more than the bound less its regret."""
        return self.forest.regrets(self._profits(prices))

    def without(self, job: int, starts: Bools) -> Self:
        return replace(self, decisions=(*self.decisions, (job, starts)))

    def with_more_money(self) -> Self:
        """Every budget raised a little, so that its price is that of the next unit of money and not of the last."""
        rows = self.space.rows
        usual = np.maximum(rows.repeat([abs(own).mean() for own in rows.split(self.capacity)]), rows.scale)
        more = np.ceil(self.space.parameters.more_money * usual * (rows.tier == Tier.BUDGET)).astype(np.int64)
        return replace(self, capacity=self.capacity + more, too_large=self.too_large[:0])

    def settled(self, prices: Floats, loop_prices: Floats) -> Self:
        """With some prices fixed for good.

        `loop_prices` are by link outside the forest and month: the price of the later job having
        started by then although the earlier one did not in time.
        """
        worth, links, months, loops = self.worth.copy(), self.space.links, self.space.months, self.forest.loops
        self.space.rows.charge(worth, prices)
        from_month = np.pad(loop_prices[:, ::-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))
        ready = np.clip(np.arange(1, months + 1) + links.offset[loops, None], 1, months + 1)
        np.subtract.at(worth[:, 1:], links.after[loops], from_month[:, 1:-1])
        np.add.at(worth[:, 1:], links.before[loops], np.take_along_axis(from_month, ready, axis=1))
        return replace(self, worth=worth, income=self.income + self.space.rows.income(prices, self.capacity))

    def _profits(self, prices: Floats) -> Floats:
        table = self.worth.copy()
        self.space.charge(table, prices)
        table.put(self.too_large, -np.inf)
        for job, starts in self.decisions:
            table[job, starts] = -np.inf
        return table
