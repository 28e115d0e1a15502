"""A running account of every limit, for methods that place one job at a time."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Limit, Model, Tabulated, Tier


class Ledger:
    def __init__(self, model: Model, starts: Ints) -> None:
        self._model = model
        self.room: list[list[int]] = [
            (limit.capacity - limit.member_usage(starts).sum(axis=0)).tolist() for limit in model.limits
        ]
        self._spans = [(limit.first.tolist(), limit.last.tolist()) for limit in model.limits]
        self._places: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for number, limit in enumerate(model.limits):
            for place, job in enumerate(limit.members.tolist()):
                self._places[job].append((number, place))

    def add_if_room(self, job: int, start: int) -> bool:
        """Add a job unless that takes a row beyond its room, and say whether it was added."""
        room, uses = self.room, []
        for limit, row, use in self._uses(job, start):
            if use > 0 and use > room[limit][row]:
                return False
            uses.append((limit, row, use))
        for limit, row, use in uses:
            room[limit][row] -= use
        return True

    def may_fit(self, jobs: Ints, starts: Ints) -> Bools:
        """False for pairs that can never fit again: they are too large for a limit whose room only shrinks."""
        possible = np.ones(len(jobs), dtype=bool)
        for limit, room, places in self._shrinking:
            inside = np.flatnonzero(possible & (places[jobs] >= 0))
            possible[inside] = (limit.usage(places[jobs[inside]], starts[inside]) <= np.maximum(room, 0)).all(axis=1)
        return possible

    def promising(self, jobs: Ints, current: Ints) -> Bools:
        """By job and start, a quick sieve: False where even the beginning of the job is too much for its first row.

        A row that the job may already be using from its `current` start rules nothing out.
        """
        found = np.ones((len(jobs), self._model.problem.months + 1), dtype=bool)
        for number, places, least, row_of in self._plan_wide:
            inside, months = np.flatnonzero(places[jobs] >= 0), np.flatnonzero(row_of >= 0)
            room = np.maximum(self.room[number], 0)[row_of[months]]
            is_new = self._model.limits[number].last[row_of[months]] < current[inside, None]
            is_new |= current[inside, None] == OUT
            found[np.ix_(inside, months)] &= ~is_new | (least[places[jobs[inside]]] <= room)
        return found

    def helps(self, job: int, starts: Ints, tiers: Collection[Tier]) -> Bools:
        """By start, whether the job would add to a floor of these tiers that is not met."""
        found = np.zeros(len(starts), dtype=bool)
        for number, place in self._places[job]:
            limit, room = self._model.limits[number], self.room[number]
            if limit.is_floor and limit.tier in tiers and min(room) < 0:
                found |= ((limit.usage(np.array(place), starts) < 0) & (np.array(room) < 0)).any(axis=1)
        return found

    def add(self, job: int, start: int) -> None:
        for limit, row, use in self._uses(job, start):
            self.room[limit][row] -= use

    def remove(self, job: int, start: int) -> None:
        for limit, row, use in self._uses(job, start):
            self.room[limit][row] += use

    def move(self, job: int, old: int, new: int) -> bool:
        """Move a job unless that adds to a row beyond its room, and say whether it was moved."""
        changes = {(limit, row): -use for limit, row, use in self._uses(job, old)}
        for limit, row, use in self._uses(job, new):
            changes[limit, row] = changes.get((limit, row), 0) + use
        if any(change > max(self.room[limit][row], 0) for (limit, row), change in changes.items()):
            return False
        for (limit, row), change in changes.items():
            self.room[limit][row] -= change
        return True

    def added_excess(self, job: int, starts: Ints) -> Floats:
        """By tier and start, how much further it would exceed the limits."""
        excess = np.zeros((len(Tier), len(starts)))
        for number, place in self._places[job]:
            limit, room = self._model.limits[number], np.array(self.room[number])
            over = np.maximum(limit.usage(np.array(place), starts) - room, 0) - np.maximum(-room, 0)
            excess[limit.tier] += over @ limit.weights
        return excess

    @cached_property
    def _shrinking(self) -> list[tuple[Limit, list[int], Ints]]:
        """Budgets that no optional job recovers money for, with their room and each job's place in them."""
        found = []
        for limit, room in zip(self._model.limits, self.room, strict=True):
            if limit.is_plan_wide and limit.load[~self._model.required[limit.members]].min(initial=0) >= 0:
                found.append((limit, room, self._places_in(limit)))
        return found

    @cached_property
    def _plan_wide(self) -> list[tuple[int, Ints, np.ndarray, Ints]]:
        """Each such limit's number, the jobs' places, the least that a member uses from its start on, and by month
        the first row that covers it, or -1."""
        found, months = [], np.arange(self._model.problem.months + 1)
        for number, limit in enumerate(self._model.limits):
            if limit.is_plan_wide and not limit.is_floor:
                row = np.minimum(np.searchsorted(limit.last, months), len(limit.last) - 1)
                row_of = np.where((limit.first[row] <= months) & (months <= limit.last[row]), row, -1)
                if isinstance(limit, Tabulated):
                    least = limit.table[:, months[row_of >= 0], row_of[row_of >= 0]]
                else:
                    least = limit.running_load[:, 1:].min(axis=1, keepdims=True)
                found.append((number, self._places_in(limit), least, row_of))
        return found

    def _places_in(self, limit: Limit) -> Ints:
        """By job; -1 for one that is no member."""
        places = np.full(self._model.jobs, -1)
        places[limit.members] = np.arange(len(limit.members))
        return places

    def _uses(self, job: int, start: int) -> Iterator[tuple[int, int, int]]:
        """`Limit.usage` for one start, in plain integers: numpy's overhead would be ten times the work."""
        for number, place in self._places[job] if start != OUT else ():
            limit = self._model.limits[number]
            if isinstance(limit, Tabulated):
                yield from (
                    (number, row, int(use)) for row, use in enumerate(limit.table[place, start].tolist()) if use
                )
                continue
            running = limit.running_load
            (first, last), width = self._spans[number], running.shape[1] - 1
            for row in range(bisect_left(last, start), bisect_left(first, start + width)):
                end, beginning = last[row] - start + 1, first[row] - start
                use = running.item(place, min(end, width)) - (running.item(place, beginning) if beginning > 0 else 0)
                if use:
                    yield number, row, use
