"""Turn prices into a schedule that fits: place the jobs one by one, each at its least regret that has room."""

from collections.abc import Iterator

import numpy as np

from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Floats, Ints
from optimizer.rules import Neighbours

BATCH = 64


def repaired(incumbent: Incumbent, regrets: Floats, checkpoint: Checkpoint) -> Ints:
    """Jobs go in order of profit for their size. Required work and recoveries begin where the incumbent has them."""
    space = incumbent.space
    is_kept = space.with_predecessors((incumbent.starts != OUT) & (space.required | space.rows.gives_back))
    builder = _Builder(space, np.where(is_kept, incumbent.starts, OUT), incumbent.capacity)
    favourites, least = regrets[:, 1:].argmin(axis=1) + 1, regrets[:, 1:].min(axis=1)
    is_a_loss = (space.value[np.arange(space.jobs), favourites] < 0) & (regrets[:, OUT] < least)
    open_jobs = np.flatnonzero(np.isfinite(least) & (favourites != builder.starts) & ~is_a_loss)
    profit = (regrets[open_jobs, OUT] - least[open_jobs]) / (space.rows.sizes[open_jobs] + 1e-9)
    order = list(_predecessors_first(open_jobs[np.argsort(-profit, kind="stable")].tolist(), space.predecessors))
    for begin in range(0, len(order), BATCH):
        checkpoint()
        builder.place(np.array(order[begin : begin + BATCH]), regrets)
    return builder.starts


class _Builder:
    def __init__(self, space: Space, starts: Ints, capacity: Ints) -> None:
        self.space, self.starts, self.room = space, starts, capacity - space.rows.used(starts)

    def place(self, jobs: Ints, regrets: Floats) -> None:
        """Move each job to the best of its starts that keeps the links and fits."""
        rows, space = self.space.rows, self.space
        place, months = np.nonzero(np.isfinite(regrets[jobs, 1:]))
        owner, options = np.r_[place, : len(jobs)], np.r_[months + 1, self.starts[jobs]]
        usage = rows.usage(jobs[owner], options)
        touched, row = np.unique(usage.row, return_inverse=True)
        change = np.zeros((len(options), len(touched)), dtype=np.int64)
        change[usage.column, row] = usage.amount
        change = change[: len(place)] - change[len(place) + place]
        cost, room = regrets[jobs[place], months + 1], self.room[touched]
        ends = np.searchsorted(place, np.arange(len(jobs) + 1)).tolist()
        for job, own in zip(jobs.tolist(), map(slice, ends, ends[1:]), strict=True):
            fits = (change[own] <= room).all(axis=1)
            for before, offset in space.predecessors.get(job, ()):
                fits &= (options[own] >= self.starts[before] + offset) & (self.starts[before] != OUT)
            for after, offset in space.successors.get(job, ()):
                fits &= (options[own] <= self.starts[after] - offset) | (self.starts[after] == OUT)
            found = np.nonzero(fits)[0]
            if len(found):
                best = own.start + found[cost[own][found].argmin()]
                self.starts[job] = options[best]
                room -= change[best]
        self.room[touched] = room


def _predecessors_first(order: list[int], predecessors: Neighbours) -> Iterator[int]:
    seen, pending = set(), [(job, False) for job in reversed(order)]
    while pending:
        job, is_ready = pending.pop()
        if is_ready:
            yield job
        elif job not in seen:
            seen.add(job)
            pending += [(job, True), *((before, False) for before, _ in predecessors.get(job, ()))]
