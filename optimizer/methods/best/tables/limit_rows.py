"""All the limits of a model stacked into one list of rows."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from optimizer.methods.best.tables.sparse import Entries, spans
from optimizer.model import OUT, Bools, Floats, Ints, ints
from optimizer.rules import Limit, Tabulated

CACHED_CELLS = 30_000
"""Tables are worked on in pieces of about this size, which stay in the processor's cache."""
_FLOAT_ERROR = 1e-13
"""Of a sum, as a share of its terms without their signs: over 360 months and then over all jobs, pairwise."""


class Rows:
    def __init__(self, limits: list[Limit], jobs: int, months: int) -> None:
        self.limits, self.jobs, self.months = limits, jobs, months
        self._ends = ints(len(limit.capacity) for limit in limits).cumsum()
        self.capacity = _joined(limit.capacity for limit in limits)
        self.count = len(self.capacity)
        self.is_money = self.repeat([limit.is_money for limit in limits]).astype(bool)
        self.is_plan_wide = self.repeat([limit.is_plan_wide for limit in limits]).astype(bool)
        self.tier = self.repeat([limit.tier for limit in limits])
        self.weights = np.concatenate([[], *(limit.weights for limit in limits)])
        self._first, self._last = _joined(limit.first for limit in limits), _joined(limit.last for limit in limits)

        # By limit and month: the first row that ends in or after it, and the first row that begins in or after it.
        month = np.arange(2 * months + 1)
        self._ending, self._beginning = np.zeros((2, len(limits), len(month)), dtype=np.int64)
        for number, (limit, begin) in enumerate(zip(limits, np.r_[0, self._ends], strict=False)):
            self._ending[number] = begin + np.searchsorted(limit.last, month)
            self._beginning[number] = begin + np.searchsorted(limit.first, month)

        # A membership is one job in one limit. They are sorted by job, and point into the running loads.
        members, counts = _joined(limit.members for limit in limits), ints(len(limit.members) for limit in limits)
        order = members.argsort(kind="stable")
        running = [limit.running_load for limit in limits]
        offsets = accumulate((len(each.sums) for each in running), initial=0)
        lengths = _joined(limit.lengths for limit in limits)
        self._memberships = np.searchsorted(members[order], np.arange(jobs + 1))
        self._limit = np.arange(len(limits)).repeat(counts)[order]
        self._origin = _joined(each.origins + offset for each, offset in zip(running, offsets, strict=False))[order]
        self._length = lengths[order]
        self._running = _joined(each.sums for each in running)

        # The same for the limits that have a table: a membership's cell is at its origin + start * stride + row.
        strides = ints(len(limit.capacity) * isinstance(limit, Tabulated) for limit in limits)
        sizes = (months + 1) * strides.repeat(counts)
        self._stride = strides[self._limit]
        self._table_origin = (sizes.cumsum() - sizes)[order] - np.r_[0, self._ends][self._limit]
        self._tables = np.concatenate([[], *(limit.table.ravel() for limit in limits if isinstance(limit, Tabulated))])

    def usage(self, jobs: Ints, starts: Ints) -> Entries:
        """What each of `jobs` uses at its start, with a column for each position in `jobs`."""
        column, membership = spans(self._memberships[jobs], self._memberships[jobs + (starts != OUT)])
        limit, start, length = self._limit[membership], starts[column], self._length[membership]
        place, row = spans(self._ending[limit, start], self._beginning[limit, start + length])
        start, origin = start[place], self._origin[membership[place]]
        to_end = self._running[origin + np.minimum(self._last[row] - start + 1, length[place])]
        to_beginning = self._running[origin + np.maximum(self._first[row] - start, 0)]
        amount = to_end - to_beginning
        if len(self._tables):
            stride = self._stride[membership[place]]
            cells = self._table_origin[membership[place]] + start * stride + row
            amount[stride > 0] = self._tables[cells[stride > 0]]
        return Entries(column[place], row, amount).where(amount != 0)

    def plan_wide_usage(self, jobs: Ints, starts: Ints) -> Ints:
        """The same as a table, by position in `jobs` and plan-wide row."""
        usage, place = self.usage(jobs, starts), self.is_plan_wide.cumsum() - 1
        usage = usage.where(self.is_plan_wide[usage.row])
        table = np.zeros((len(jobs), np.count_nonzero(self.is_plan_wide)), dtype=np.int64)
        table[usage.column, place[usage.row]] = usage.amount
        return table

    def used(self, starts: Ints) -> Ints:
        """By row, for a whole schedule."""
        return self.usage(np.arange(self.jobs), starts).row_sums(self.count)

    def charge(self, table: Floats, prices: Floats) -> None:
        """Take from `table`, by job and start, what that start's usage costs at `prices`."""
        for limit, pieces, own in zip(self.limits, self._pieces, self.split(prices), strict=True):
            if isinstance(limit, Tabulated):
                if own.any():
                    table[limit.members] -= (limit.table.reshape(-1, len(own)) @ own).reshape(-1, self.months + 1)
            elif own.any():
                changes = np.bincount(np.r_[limit.first, limit.last + 1], np.r_[own, -own])
                by_start = self._by_start(changes.cumsum()[:-1], limit.load.shape[1])
                for jobs, load in pieces:
                    piece = table.take(jobs, axis=0)  # quicker than indexing
                    piece -= load @ by_start[: load.shape[1]]
                    table[jobs] = piece

    def income(self, prices: Floats, capacity: Ints) -> float:
        """What `capacity` is worth at `prices`, plus the most that rounding can take off a bound at those prices."""
        return float(prices @ capacity + _FLOAT_ERROR * (prices @ (np.abs(capacity) + self._gross_loads)))

    def shift_matters(self) -> Bools:
        """By job and start: whether it might use something else by starting a month sooner."""
        matters = np.zeros((self.jobs, self.months + 1), dtype=bool)
        for limit in self.limits:
            if isinstance(limit, Tabulated):
                matters[limit.members, 1:] |= (limit.table[:, 1:] != limit.table[:, :-1]).any(axis=2)
                continue
            edges = np.bincount(np.r_[limit.first, limit.last + 1])
            matters[limit.members] |= (limit.load != 0) @ self._by_start(edges, limit.load.shape[1]) > 0
        return matters

    def too_large(self, fixed: Ints, is_free: Bools, capacity: Ints) -> Bools:
        """The options of free jobs that do not fit beside the `fixed` schedule, even with every recovery."""
        found, starts = np.zeros((self.jobs, self.months + 1), dtype=bool), np.arange(1, self.months + 1)
        spare = self.split(capacity - self.used(fixed))
        for limit, gross, rooms in zip(self.limits, self._gross_by_member, spare, strict=True):
            if isinstance(limit, Tabulated):
                table = limit.table[is_free[limit.members]]
                found[limit.members[is_free[limit.members]]] |= (table > rooms - table.min(axis=1).sum(axis=0)).any(
                    axis=2
                )
                continue
            is_member_free = is_free[limit.members]
            recoveries = -np.minimum(limit.load[is_member_free & limit.gives_back], 0).sum()
            for first, last, room in zip(limit.first, limit.last, rooms + recoveries, strict=True):
                if len(large := np.flatnonzero(gross * is_member_free > room)):
                    usage = limit.running_load.between(large[:, None], starts, first[None], last[None])
                    found[limit.members[large], 1:] |= usage[..., 0] > room
        return found

    def repeat(self, by_limit: list[Any]) -> np.ndarray:
        """By row."""
        return np.repeat(by_limit, np.diff(self._ends, prepend=0))

    def split(self, by_row: np.ndarray) -> Iterator[np.ndarray]:
        """One array for each limit."""
        ends = self._ends.tolist()
        return (by_row[begin:end] for begin, end in zip([0, *ends], ends, strict=False))

    @cached_property
    def scale(self) -> Floats:
        """By row, about the most that a single job can use: the unit in which HiGHS sees that row."""
        in_all = self.repeat([gross.max(initial=1) for gross in self._gross_by_member])
        in_a_month = self.repeat([max(limit.load.max(initial=1), -limit.load.min(initial=0)) for limit in self.limits])
        return np.minimum(in_all, in_a_month.astype(np.float64) * (self._last - self._first + 1))

    @cached_property
    def sizes(self) -> Floats:
        """By job, its largest load against that of an average job in the same limit."""
        sizes = np.zeros(self.jobs)
        for limit, gross in zip(self.limits, self._gross_by_member, strict=True):
            if gross.any():
                sizes[limit.members] = np.maximum(sizes[limit.members], gross / gross.mean())
        return sizes

    @cached_property
    def gives_back(self) -> Bools:
        """By job: whether it has a negative load, and so may make room for others."""
        found = np.zeros(self.jobs, dtype=bool)
        for limit in self.limits:
            found[limit.members] |= limit.gives_back
        return found

    @cached_property
    def _gross_loads(self) -> Floats:
        """By row, the loads of its whole limit without their signs."""
        grosses = (
            np.abs(limit.table).max(axis=1) if isinstance(limit, Tabulated) else gross
            for limit, gross in zip(self.limits, self._gross_by_member, strict=True)
        )
        return self.repeat([gross.sum(dtype=np.float64) for gross in grosses])

    @cached_property
    def _gross_by_member(self) -> list[Floats]:
        """By limit."""
        return [np.abs(limit.load).sum(axis=1).astype(np.float64) for limit in self.limits]

    @cached_property
    def _pieces(self) -> list[list[tuple[Ints, Floats]]]:
        """By limit, jobs of about the same length with their loads. Most are short, and their zeros are cut off."""
        step, found = CACHED_CELLS // self.months, []
        for limit in self.limits:
            pieces = np.split(limit.lengths.argsort(kind="stable"), range(step, len(limit.members), step))
            found.append(
                [(limit.members[at], limit.load[at, : limit.lengths[at].max(initial=1)].astype(float)) for at in pieces]
            )
        return found

    def _by_start(self, by_month: np.ndarray, width: int) -> Floats:
        """A figure for each month, laid out by months since the start and by start."""
        padded = np.append(by_month, np.zeros(self.months + width))
        table = padded[np.arange(width)[:, None] + np.arange(self.months + 1)]
        table[:, OUT] = 0
        return table


def _joined(arrays: Iterable[Ints]) -> Ints:
    return np.concatenate([ints([]), *arrays])
