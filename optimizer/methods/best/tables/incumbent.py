"""The best schedule so far. Every candidate is checked here, in whole cents."""

from collections.abc import Callable

import numpy as np

from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Bools, Ints
from optimizer.rules import Tier


class Incumbent:
    def __init__(self, space: Space, starts: Ints, on_better: Callable[[Ints], None] = lambda _: None) -> None:
        """`starts` must keep the windows and links."""
        self.space, self.on_better = space, on_better
        self._take(starts, space.rows.used(starts))

    @property
    def capacity(self) -> Ints:
        """The limits, raised by what this schedule exceeds them."""
        return np.maximum(self.space.rows.capacity, self.used)

    @property
    def options(self) -> Bools:
        return self.space.options(self.starts)

    def copy(self) -> "Incumbent":
        """It tells nobody of what it finds."""
        return Incumbent(self.space, self.starts)

    def take_from(self, other: "Incumbent") -> None:
        self._take(other.starts, other.used)

    def offer(self, starts: Ints) -> bool:
        """Keep `starts` if it ranks higher: by its excess in each tier of limits, and then by value."""
        used = self.used_by(starts)
        rank = (self._excess(used), -self.space.values(starts).sum())
        is_better = rank < (self.excess, -self.value) and self.space.permits(starts)
        if is_better:
            if any(rank[0]):
                starts = self._without_intruders(starts, used > self.space.rows.capacity)
                used = self.used_by(starts)
            self._take(starts, used)
        return is_better

    def offer_within(self, starts: Ints) -> bool:
        """The same, unless it moves excess to other rows: the bound is for the present capacity."""
        return bool((self.used_by(starts) <= self.capacity).all()) and self.offer(starts)

    def used_by(self, starts: Ints) -> Ints:
        rows, moved = self.space.rows, np.flatnonzero(starts != self.starts)
        added, removed = (rows.usage(moved, these[moved]).row_sums(rows.count) for these in (starts, self.starts))
        return self.used + added - removed

    def _without_intruders(self, starts: Ints, is_exceeded: Bools) -> Ints:
        """Optional work may not add to an exceeded row, unless recoveries depend on it."""
        space = self.space
        usage = space.rows.usage(np.arange(space.jobs), starts)
        intrudes = np.zeros(space.jobs, dtype=bool)
        intrudes[usage.column[is_exceeded[usage.row]]] = True
        intrudes &= ~space.with_predecessors(space.required | (starts != OUT) & space.rows.gives_back)
        return np.where(space.with_successors(intrudes), OUT, starts)

    def _take(self, starts: Ints, used: Ints) -> None:
        self.starts, self.used, self.excess = starts, used, self._excess(used)
        self.value = float(self.space.values(starts).sum())
        self.on_better(starts)

    def _excess(self, used: Ints) -> tuple[float, ...]:
        """By tier. Cents add up exactly, as whole numbers."""
        rows, excess = self.space.rows, [0] * len(Tier)
        for row in np.flatnonzero(used > rows.capacity).tolist():
            over, weight = used.item(row) - rows.capacity.item(row), rows.weights.item(row)
            excess[rows.tier[row]] += over if weight == 1 else over * weight
        return tuple(excess)
