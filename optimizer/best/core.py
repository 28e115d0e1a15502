"""A core: the few options still in doubt, as a program for HiGHS. Every other job stays where it is."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from optimizer.arrays import OUT, Bools, Floats, Ints
from optimizer.best.highs import Checkpoint, Program
from optimizer.best.incumbent import Incumbent
from optimizer.best.space import Space
from optimizer.best.sparse import Entries, run_heads, spans

QUICK = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 10,
}
THOROUGH = {}


class Core:
    """A column for each option of a job that has several. Rows: the limits they touch, one choice per job, links."""

    def __init__(self, space: Space, options: Bools, capacity: Ints, checkpoint: Checkpoint) -> None:
        self.space, self.capacity = space, capacity
        is_free = options.sum(axis=1) > 1
        self.held = np.where(is_free, OUT, options.argmax(axis=1))
        self.jobs, self.starts = np.nonzero(options & is_free[:, None])
        self.heads = run_heads(self.jobs)
        self.held_value = float(space.values(self.held)[~is_free].sum())

        usage = space.rows.usage(self.jobs, self.starts)
        self.rows, row = np.unique(usage.row, return_inverse=True)
        room = (capacity - space.rows.used(self.held))[self.rows]
        columns, ones = np.arange(len(self.jobs)), np.ones(len(self.heads))
        choices = Entries(columns, len(room) + is_free.cumsum()[self.jobs] - 1, np.ones_like(columns))
        links, link_room = self._link_rows(options, is_free)
        links = links._replace(row=links.row + len(room) + len(ones))

        lower = np.r_[np.full(len(room), -np.inf), ones, np.full(len(link_room), -np.inf)]
        scale = np.r_[space.rows.scale[self.rows], ones, np.ones(len(link_room))]
        self.program = Program(checkpoint, lower, np.r_[room, ones, link_room], scale)
        entries = Entries.joined(usage._replace(row=row), choices, links).merged()
        self.program.add_columns(space.value[self.jobs, self.starts] / space.unit, entries, upper=1)

    def schedule(self, solution: Floats) -> Ints:
        starts, is_taken = self.held.copy(), solution[: len(self.jobs)] > 0.5
        starts[self.jobs[is_taken]] = self.starts[is_taken]
        return starts

    def value(self, objective: float) -> float:
        return self.held_value + objective * self.space.unit

    def search(
        self,
        incumbent: Incumbent,
        offer: Callable[[Ints], object],
        *,
        nodes: int,
        slack: float = 0,
        enough: Callable[[], bool] = lambda: False,
    ) -> bool:
        """Offer each schedule that HiGHS finds in `nodes` nodes, until it is within `slack` of the core's best."""
        if not len(self.jobs):
            offer(self.held)
            return True
        self.program.set(mip_max_nodes=nodes, mip_rel_gap=0, mip_abs_gap=slack / self.space.unit, **QUICK)
        start = (incumbent.starts[self.jobs] == self.starts).astype(np.float64)
        return self.program.solve_whole(start, lambda solution: offer(self.schedule(solution)), lambda _: not enough())

    def prove(self, incumbent: Incumbent, on_bound: Callable[[float], None], enough: Callable[[], bool]) -> None:
        """Solve to the end. The core must hold the incumbent."""

        def go_on(bound: float) -> bool:
            if np.isfinite(bound):
                on_bound(max(incumbent.value, self.value(bound)))
            return not enough()

        self.program.set(mip_rel_gap=0, mip_abs_gap=0, **THOROUGH)
        while len(self.jobs):
            start = (incumbent.starts[self.jobs] == self.starts).astype(np.float64)
            if not self.program.solve_whole(start, lambda found: incumbent.offer_within(self.schedule(found)), go_on):
                return
            starts = self.schedule(self.program.solution)
            exceeded = np.flatnonzero(incumbent.used_by(starts) > self.capacity)
            if not len(exceeded):
                break
            self._rule_out(starts, exceeded[0])
        on_bound(incumbent.value)

    def _rule_out(self, starts: Ints, row: int) -> None:
        """A few cents too many can hide in HiGHS's tolerance. Demand that some job takes less of that row."""
        usage = self.space.rows.usage(self.jobs, self.starts)
        usage = usage.where(usage.row == row)
        amounts = np.zeros_like(self.jobs)
        amounts[usage.column] = usage.amount
        taken = np.repeat(amounts[starts[self.jobs] == self.starts], np.diff(self.heads, append=len(self.jobs)))
        self.program.add_row(-1.0 * (amounts < taken), -1)

    def start_from(self, earlier: "Core") -> None:
        """Begin the linear program at the basis of a smaller core's."""
        was_basic = earlier._names[earlier.program.basic]
        is_basic, is_new = np.isin(self._names, was_basic), ~np.isin(self._names, earlier._names)
        columns, choices = len(self.jobs), len(self.jobs) + len(self.rows) + np.arange(len(self.heads))
        is_new[:columns] &= np.isin(self.jobs, earlier.jobs, invert=True) & (self.starts == earlier.held[self.jobs])
        is_new[choices] = False
        self.program.set_basis(is_basic | is_new)

    @cached_property
    def _names(self) -> Ints:
        width, (links, months) = self.space.months + 1, self._link_months
        kinds = self.jobs * width + self.starts, self.rows, self.jobs[self.heads], links * width + months
        return np.concatenate([4 * numbers + kind for kind, numbers in enumerate(kinds)])

    def support(self) -> Bools:
        """The options in the linear program's solution."""
        support, is_used = self.held[:, None] == np.arange(self.space.months + 1), self.program.solution > 1e-7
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

    def _link_rows(self, options: Bools, is_free: Bools) -> tuple[Entries, Floats]:
        """For a link and a month: the later job has started by then only if the earlier one had in time."""
        links, months = self.space.links, self.space.months
        touched = is_free[links.before] | is_free[links.after]
        before, after, offset = links.before[touched], links.after[touched], links.offset[touched]
        started = options[after, 1:].cumsum(axis=1)
        counts = np.pad(options[before, 1:].cumsum(axis=1), ((0, 0), (1, 0)))
        in_time = np.take_along_axis(counts, np.clip(np.arange(1, months + 1) - offset[:, None], 0, months), axis=1)

        # Of the months with the same starts in time, only the last says anything.
        link, month = np.nonzero(options[after, 1:] & (in_time < options[before].sum(axis=1)[:, None]))
        is_last = np.diff(link * (months + 1) + in_time[link, month], append=-1) != 0
        link, month = link[is_last], month[is_last]
        self._link_months = np.flatnonzero(touched)[link], month + 1

        parts, room = [], np.zeros(len(link))
        for jobs, count, sign in (after[link], started[link, month], 1), (before[link], in_time[link, month], -1):
            first = np.searchsorted(self.jobs, jobs) + options[jobs, OUT]
            row, column = spans(first, first + count * is_free[jobs])
            parts.append(Entries(column, row, np.full_like(row, sign)))
            room -= sign * count * ~is_free[jobs]
        return Entries.joined(*parts), room
