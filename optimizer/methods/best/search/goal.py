"""The least bound so far, and whether a schedule is near enough to it."""

from copy import copy
from typing import Self

import numpy as np

from optimizer.methods.best.bound.relaxation import OnBound
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.result import ROUNDING
from optimizer.model import Floats


class Goal:
    def __init__(self, incumbent: Incumbent, gap: float, on_bound: OnBound | None) -> None:
        self.gap, self.on_bound = max(gap, ROUNDING / 2), on_bound
        self.bound, self.prices = np.inf, np.zeros(incumbent.space.rows.count)
        self._excess, self._least_gain = incumbent.excess, incumbent.space.least_gain

    def snapshot(self) -> Self:
        return copy(self)

    def is_outdated_by(self, incumbent: Incumbent) -> bool:
        """Whether it has come to exceed the limits less than the bound supposes."""
        return incumbent.excess != self._excess

    def gap_of(self, incumbent: Incumbent) -> float:
        return (self.bound - incumbent.value) / (abs(self.bound) or 1)

    def is_ended_by(self, incumbent: Incumbent) -> bool:
        is_near = self.bound < np.inf and incumbent.value >= self.bound - self.gap * abs(self.bound)
        return is_near or self.is_outdated_by(incumbent)

    def lower(self, bound: float, prices: Floats | None = None) -> None:
        if abs(bound) < self._least_gain:  # all that parts it from zero is the allowance for rounding
            bound = 0.0
        if bound < self.bound:
            self.bound = bound
            self.show(self.prices if prices is None else prices)

    def show(self, prices: Floats) -> None:
        self.prices = prices
        if self.on_bound:
            self.on_bound(self.bound, prices)
