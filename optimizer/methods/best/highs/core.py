"""A core: the few options still in doubt, as a program for HiGHS. Every other job is held at its one option."""

from functools import cached_property

import numpy as np

from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.program import Program
from optimizer.methods.best.tables.options import Space
from optimizer.methods.best.tables.sparse import Entries, run_heads, spans
from optimizer.model import OUT, Bools, Floats, Ints

NO_LIMIT = 2**61
"""A row with this capacity is left out."""


class Core:
    """A column for each option of a job that has several. Rows: the limits they touch, one choice per job, links."""

    def __init__(self, space: Space, options: Bools, capacity: Ints, checkpoint: Checkpoint) -> None:
        self.space, self.capacity, self.checkpoint = space, capacity, checkpoint
        is_free = options.sum(axis=1) > 1
        self.held = np.where(is_free, OUT, options.argmax(axis=1))
        self.held_value = float(space.values(self.held)[~is_free].sum())
        self.jobs, self.starts = np.nonzero(options & is_free[:, None])
        self.heads = run_heads(self.jobs)

        usage = space.rows.usage(self.jobs, self.starts)
        usage = usage.where(capacity[usage.row] < NO_LIMIT)
        self.rows, row = np.unique(usage.row, return_inverse=True)
        room = (capacity - space.rows.used(self.held))[self.rows]
        columns, ones = np.arange(len(self.jobs)), np.ones_like(self.heads)
        choices = Entries(columns, len(room) + is_free.cumsum()[self.jobs] - 1, np.ones_like(columns))
        links, link_room = self._link_rows(options, is_free)
        links = links._replace(row=len(room) + len(ones) + links.row)

        self.entries = Entries.joined(usage._replace(row=row), choices, links).merged()
        self.upper = np.r_[room, ones, link_room]
        self.lower = np.r_[np.full(len(room), -np.inf), ones, np.full(len(link_room), -np.inf)]

    @cached_property
    def program(self) -> Program:
        scale = np.r_[self.space.rows.scale[self.rows], np.ones(len(self.upper) - len(self.rows))]
        program = Program(self.checkpoint, self.lower, self.upper, scale)
        program.add_columns(self.space.value[self.jobs, self.starts] / self.space.unit, self.entries, upper=1)
        return program

    def taken_by(self, starts: Ints) -> Bools:
        """By column."""
        return starts[self.jobs] == self.starts

    def schedule(self, solution: Floats) -> Ints:
        starts, is_taken = self.held.copy(), solution[: len(self.jobs)] > 0.5
        starts[self.jobs[is_taken]] = self.starts[is_taken]
        return starts

    def value(self, objective: float) -> float:
        return self.held_value + objective * self.space.unit

    def support(self) -> Bools:
        """The options in the linear program's solution."""
        support, is_used = self.space.options(self.held), self.program.solution > 1e-7
        support[self.jobs, OUT] = False
        support[self.jobs[is_used], self.starts[is_used]] = True
        return support

    def duals(self) -> tuple[Floats, Floats]:
        """Of the linear program: by row of the limits, and by link and month."""
        duals, space = np.maximum(self.program.duals, 0) * self.space.unit, self.space
        by_row, by_link = np.zeros(space.rows.count), np.zeros((len(space.links.after), space.months + 1))
        by_row[self.rows] = duals[: len(self.rows)]
        by_link[self._link_months] = duals[len(self.rows) + len(self.heads) :]
        return by_row, by_link

    def start_from(self, smaller: "Core") -> None:
        """Begin the linear program where that of a smaller core ended. New rows are slack, and new jobs stay put."""
        stays = ~np.isin(self.jobs, smaller.jobs) & self.taken_by(smaller.held)
        is_slack = ~np.isin(self._names[len(self.jobs) :], smaller._names) & (self.lower < self.upper)
        self.program.set_basis(np.isin(self._names, smaller._names[smaller.program.basic]) | np.r_[stays, is_slack])

    @cached_property
    def _names(self) -> Ints:
        """For each column and then each row, a number that is the same in every core."""
        width, (links, months) = self.space.months + 1, self._link_months
        kinds = self.jobs * width + self.starts, self.rows, self.jobs[self.heads], links * width + months
        return np.concatenate([len(kinds) * numbers + kind for kind, numbers in enumerate(kinds)])

    def _link_rows(self, options: Bools, is_free: Bools) -> tuple[Entries, Ints]:
        """For a link and a month: the later job has started by then only if the earlier one had in time."""
        links, months = self.space.links, self.space.months
        touched = np.flatnonzero(is_free[links.before] | is_free[links.after])
        before, after, offset = links.before[touched], links.after[touched], links.offset[touched]

        # By link and month, how many options of each job lie in that month or before, and in time for it.
        started = options[after, 1:].cumsum(axis=1)
        counts = np.pad(options[before, 1:].cumsum(axis=1), ((0, 0), (1, 0)))
        in_time = np.take_along_axis(counts, np.clip(np.arange(1, months + 1) - offset[:, None], 0, months), axis=1)

        # Of the months with the same options in time, only the last says anything.
        link, month = np.nonzero(options[after, 1:] & (in_time < options[before].sum(axis=1)[:, None]))
        is_last = np.diff(link * (months + 1) + in_time[link, month], append=-1) != 0
        link, month = link[is_last], month[is_last]
        self._link_months = touched[link], month + 1

        parts, room = [], np.zeros_like(link)
        for jobs, count, sign in (after[link], started[link, month], 1), (before[link], in_time[link, month], -1):
            first = np.searchsorted(self.jobs, jobs) + options[jobs, OUT]
            row, column = spans(first, first + count * is_free[jobs])
            parts.append(Entries(column, row, np.full_like(row, sign)))
            room -= sign * count * ~is_free[jobs]
        return Entries.joined(*parts), room
