"""A running account of every limit, for methods that place one job at a time."""

from collections.abc import Collection, Iterable
from functools import cached_property, partial

import numpy as np

from optimizer.model import OUT, Bools, Floats, Ints, months_before
from optimizer.rules import Limit, Model, Tabulated, Tier


class Ledger:
    def __init__(self, model: Model, starts: Ints) -> None:
        self._model = model
        self._accounts = [_Account(limit, starts, model.problem.months) for limit in model.limits]

    def add_if_room(self, job: int, start: int) -> bool:
        """Add a job unless that takes a row beyond its room, and say whether it was added."""
        return self.move(job, OUT, start)

    def move(self, job: int, old: int, new: int) -> bool:
        """Move a job unless that adds to a row beyond its room, and say whether it was moved."""
        taken = []
        for number, place in self._model.memberships[job]:
            account = self._accounts[number]
            room = account.room
            for row, amount in account.shift(place, old, new):
                if amount > 0 and amount > room[row]:
                    return False
                taken.append((room, row, amount))
        for room, row, amount in taken:
            room[row] -= amount
        return True

    def move_to_first(self, job: int, old: int, starts: Ints) -> int | None:
        """Move a job to the first of `starts` that has room, if any, and return that."""
        if len(starts) and self.move(job, old, starts.item(0)):
            return starts.item(0)
        starts = starts[1:]
        for number, place in self._model.memberships[job]:
            if len(starts):
                account = self._accounts[number]
                starts = starts[(account.change(place, old, starts) <= account.spare).all(axis=1)]
        return starts.item(0) if len(starts) and self.move(job, old, starts.item(0)) else None

    def force(self, job: int, old: int, new: int) -> None:
        """Move a job whether or not there is room."""
        for number, place in self._model.memberships[job]:
            account = self._accounts[number]
            for row, amount in account.shift(place, old, new):
                account.room[row] -= amount

    def may_fit(self, jobs: Ints, starts: Ints) -> Bools:
        """False for pairs that can never fit again: they are too large for a limit whose room only shrinks."""
        possible = np.ones(len(jobs), dtype=bool)
        for account, places in self._plan_wide:
            if account.only_shrinks(self._model):
                inside = np.flatnonzero(possible & (places[jobs] >= 0))
                possible[inside] = account.may_begin(places[jobs[inside]], starts[inside])
                inside = inside[possible[inside]]
                usage = account.limit.usage(places[jobs[inside]], starts[inside])
                possible[inside] = (usage <= account.spare).all(axis=1)
        return possible

    def promising(self, jobs: Ints, current: Ints) -> Bools:
        """By job and start, a quick sieve: False where even the beginning of the job is too much for its first row.

        A row that the job may already be using from its `current` start rules nothing out.
        """
        months = np.arange(self._model.problem.months + 1)
        found, never = np.ones((len(jobs), len(months)), dtype=bool), np.iinfo(np.int64).max
        for account, places in self._plan_wide:
            inside = np.flatnonzero(places[jobs] >= 0)
            is_in_use = account.limit.last[account.row_of] >= np.where(current == OUT, never, current)[inside, None]
            found[inside] &= is_in_use | account.may_begin(places[jobs[inside], None], months)
        return found

    def helps(self, job: int, starts: Ints, tiers: Collection[Tier]) -> Floats:
        """By start, how much of the shortfall in floors of these tiers the job would make up."""
        found = np.zeros(len(starts))
        for number, place in self._model.memberships[job]:
            account = self._accounts[number]
            if account.limit.is_floor and account.limit.tier in tiers and min(account.room) < 0:
                found += np.clip(-account.change(place, OUT, starts), 0, account.excess).sum(axis=1)
        return found

    def added_excess(self, job: int, starts: Ints) -> Floats:
        """By tier and start, how much further it would exceed the limits."""
        excess = np.zeros((len(Tier), len(starts)))
        for number, place in self._model.memberships[job]:
            account = self._accounts[number]
            over = np.maximum(account.change(place, OUT, starts) - account.room, 0) - account.excess
            excess[account.limit.tier] += over @ account.limit.weights
        return excess

    @cached_property
    def _plan_wide(self) -> list[tuple["_Account", Ints]]:
        """The accounts of such caps, each with every job's place in it, or -1."""
        found = []
        for account in self._accounts:
            if account.limit.is_plan_wide and not account.limit.is_floor:
                places = np.full(self._model.jobs, -1)
                places[account.limit.members] = np.arange(len(account.limit.members))
                found.append((account, places))
        return found


class _Account:
    """One limit, with its `room` by row."""

    def __init__(self, limit: Limit, starts: Ints, months: int) -> None:
        self.limit, self._months = limit, np.arange(months + 1)
        self._table = limit.table if isinstance(limit, Tabulated) else None
        chosen = np.flatnonzero(starts[limit.members])
        used = limit.usage(chosen, starts[limit.members[chosen]]).sum(axis=0)
        self.room: list[int] = (limit.capacity - used).tolist()
        self._only_shrinks: bool | None = None
        self._spans: dict[tuple[int, int], list[tuple[int, int, int]]] = {}

    @property
    def spare(self) -> Ints:
        """No less than zero: an exceeded row may stay so."""
        return np.maximum(self.room, 0)

    @property
    def excess(self) -> Ints:
        return -np.minimum(self.room, 0)

    def shift(self, place: int, old: int, new: int) -> Iterable[tuple[int, int]]:
        """`change` for one start, as rows and amounts. A job touches so few rows that plain Python is quickest."""
        if old != OUT or new == OUT or self._table is not None:
            return enumerate(self.change(place, old, new).tolist())
        running, origins, lengths = self._running
        origin, length = origins[place], lengths[place]
        if (spans := self._spans.get((new, length))) is None:
            rows = enumerate(zip(self._reach[0][new].tolist(), self._reach[1][new].tolist(), strict=True))
            spans = self._spans[new, length] = [
                (row, min(end, length), beginning) for row, (end, beginning) in rows if beginning < min(end, length)
            ]
        return [(row, running[origin + end] - running[origin + beginning]) for row, end, beginning in spans]

    def change(self, place: int, old: int, new: int | Ints) -> Ints:
        """`Limit.usage` at `new` less that at `old`, in as few steps as can be: their overhead is most of the work."""
        if self._table is not None:
            return (self._table[place, new] - self._table[place, old]).astype(np.int64)
        (_, origins, lengths), (to_end, to_beginning) = self._running, self._reach
        up_to = partial(self.limit.running_load.sums[origins[place] :][: lengths[place] + 1].take, mode="clip")
        change: Ints = up_to(to_end[new]) - up_to(to_beginning[new])
        return change if old == OUT else change - up_to(to_end[old]) + up_to(to_beginning[old])

    def may_begin(self, places: Ints, starts: Ints) -> Bools:
        """False where a member surely needs more than is spare in the first row that covers its start."""
        row = self.row_of[starts]
        least = self.limit.least[places] if self._table is None else self._table[places, starts, row]
        return (least <= self.spare[row]) | (row < 0)

    def only_shrinks(self, model: Model) -> bool:
        if self._only_shrinks is None:
            self._only_shrinks = bool(model.required[self.limit.members[self.limit.gives_back]].all())
        return self._only_shrinks

    @cached_property
    def row_of(self) -> Ints:
        """By month, the first row that covers it, or -1."""
        limit, months = self.limit, self._months
        row = np.minimum(np.searchsorted(limit.last, months), len(limit.last) - 1)
        return np.where((limit.first[row] <= months) & (months <= limit.last[row]), row, -1)

    @cached_property
    def _running(self) -> tuple[memoryview, memoryview, memoryview]:
        """Single cells are quicker to get from these than from arrays."""
        running = self.limit.running_load
        return running.sums.data, running.origins.data, running.lengths.data

    @cached_property
    def _reach(self) -> tuple[Ints, Ints]:
        return months_before(self.limit.first, self.limit.last, self._months.item(-1), self.limit.load.shape[1])
