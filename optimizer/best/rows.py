"""All the limits of a model stacked into one list of rows."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from optimizer.arrays import OUT, Bools, Floats, Ints, ints
from optimizer.best.sparse import Entries, spans
from optimizer.constraints import Limit


class Rows:
    def __init__(self, limits: list[Limit], jobs: int, months: int) -> None:
        self.limits, self.jobs, self.months = limits, jobs, months
        heights = ints(len(limit.capacity) for limit in limits)
        self.begin = np.append(0, heights.cumsum())
        self.count = int(heights.sum())
        self.capacity = _joined(limit.capacity for limit in limits)
        self.first = _joined(limit.first for limit in limits)
        self.last = _joined(limit.last for limit in limits)
        self.is_money = self.repeat([limit.is_money for limit in limits]).astype(bool)

        # A membership is one job in one limit. They are sorted by job, and point into the running loads.
        members = _joined(limit.members for limit in limits)
        sizes = ints(len(limit.members) for limit in limits)
        widths = np.repeat(ints(limit.load.shape[1] + 1 for limit in limits), sizes)
        order = np.argsort(members, kind="stable")
        self._memberships = np.searchsorted(members[order], np.arange(jobs + 1))
        self._limit = np.repeat(np.arange(len(limits)), sizes)[order]
        self._origin, self._length = (widths.cumsum() - widths)[order], widths[order] - 1
        self._running = _joined(limit.running_load.ravel() for limit in limits)

    def usage(self, jobs: Ints, starts: Ints) -> Entries:
        """What each of `jobs` uses at its start, with a column for each position in `jobs`."""
        done = np.flatnonzero(starts != OUT)
        place, membership = spans(self._memberships[jobs[done]], self._memberships[jobs[done] + 1])
        limit = self._limit[membership]
        owner, row = spans(self.begin[limit], self.begin[limit + 1])
        column, membership = done[place][owner], membership[owner]
        start, origin, length = starts[column], self._origin[membership], self._length[membership]
        to_end = self._running[origin + np.clip(self.last[row] - start + 1, 0, length)]
        to_beginning = self._running[origin + np.clip(self.first[row] - start, 0, length)]
        return Entries(column, row, to_end - to_beginning).where(to_end != to_beginning)

    def used(self, starts: Ints) -> Ints:
        """By row, for a whole schedule."""
        return self.usage(np.arange(self.jobs), starts).row_sums(self.count)

    def charge(self, table: Floats, prices: Floats) -> None:
        """Take from `table`, by job and start, what that start's usage costs at `prices`."""
        for limit, load, own in zip(self.limits, self._float_loads, self.split(prices), strict=True):
            if own.any():
                steps = np.zeros(limit.last.max() + 2)
                np.add.at(steps, limit.first, own)
                np.add.at(steps, limit.last + 1, -own)
                table[limit.members] -= load @ self._by_start(steps.cumsum()[:-1], load.shape[1])

    def shift_matters(self) -> Bools:
        """By job and start: whether it might use something else by starting a month sooner."""
        matters = np.zeros((self.jobs, self.months + 1), dtype=bool)
        for limit in self.limits:
            edges = np.zeros(limit.last.max() + 2, dtype=np.float32)
            edges[limit.first] = edges[limit.last + 1] = 1
            matters[limit.members] |= (limit.load != 0).astype(np.float32) @ self._by_start(
                edges, limit.load.shape[1]
            ) > 0
        return matters

    def too_large(self, fixed: Ints, is_free: Bools, capacity: Ints) -> Bools:
        """The options of free jobs that do not fit beside the `fixed` schedule, even with every recovery."""
        found, starts = np.zeros((self.jobs, self.months + 1), dtype=bool), np.arange(1, self.months + 1)
        for limit, rooms in zip(self.limits, self.split(capacity - self.used(fixed)), strict=True):
            load = limit.load * is_free[limit.members, None]
            gross, recoveries = np.maximum(load, 0).sum(axis=1), -np.minimum(load, 0).sum()
            for first, last, room in zip(limit.first, limit.last, rooms + recoveries, strict=True):
                if len(large := np.flatnonzero(gross > room)):
                    to_end, to_beginning = np.clip([last - starts + 1, first - starts], 0, load.shape[1])
                    running = limit.running_load[large]
                    found[limit.members[large], 1:] |= running[:, to_end] - running[:, to_beginning] > room
        return found

    def repeat(self, by_limit: list[Any]) -> np.ndarray:
        """By row."""
        return np.repeat(by_limit, np.diff(self.begin))

    def split(self, by_row: np.ndarray) -> Iterator[np.ndarray]:
        """One array for each limit."""
        return (by_row[begin:end] for begin, end in zip(self.begin, self.begin[1:], strict=False))

    @cached_property
    def scale(self) -> Floats:
        """By row, the largest load of a single job: the unit in which HiGHS sees that row."""
        largest = [np.abs(load).sum(axis=1).max(initial=1) for load in self._float_loads]
        return self.repeat(largest)

    @cached_property
    def sizes(self) -> Floats:
        """By job, its largest load against that of an average job in the same limit."""
        sizes = np.zeros(self.jobs)
        for limit, load in zip(self.limits, self._float_loads, strict=True):
            if load.any():
                gross = np.abs(load).sum(axis=1)
                sizes[limit.members] = np.maximum(sizes[limit.members], gross / gross.mean())
        return sizes

    @cached_property
    def gives_back(self) -> Bools:
        """By job: whether it has a negative load, and so may make room for others."""
        found = np.zeros(self.jobs, dtype=bool)
        for limit in self.limits:
            found[limit.members] |= (limit.load < 0).any(axis=1)
        return found

    @cached_property
    def _float_loads(self) -> list[Floats]:
        return [limit.load.astype(np.float64) for limit in self.limits]

    def _by_start(self, by_month: np.ndarray, width: int) -> np.ndarray:
        """A figure for each month, laid out by months since the start and by start."""
        padded = np.append(by_month, np.zeros(self.months + width, dtype=by_month.dtype))
        table = sliding_window_view(padded, self.months + 1)[:width].copy()
        table[:, OUT] = 0
        return table


def _joined(arrays: Iterable[Ints]) -> Ints:
    return np.concatenate([ints([]), *arrays])
