"""Simulated annealing, for plans so densely linked that prices say little about single jobs.

Jobs that share no link move at the same time, each within what its neighbours allow. Plan-wide limits are kept only
roughly, by a penalty whose prices follow the excess (an augmented Lagrangian). So the result has yet to be rounded.
"""

from typing import NamedTuple

import numpy as np

from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.tables.options import Space
from optimizer.methods.best.tables.sparse import run_heads, spans
from optimizer.model import OUT, Bools, Floats, Ints


class _Ends(NamedTuple):
    """The jobs at one end of some jobs' links, in runs that begin at `heads`."""

    others: Ints
    offsets: Ints
    heads: Ints


def is_densely_linked(relaxation: Relaxation) -> bool:
    """And small enough for a table of every option's usage."""
    space, parameters = relaxation.space, relaxation.space.parameters
    has_loops = len(relaxation.forest.loops) > max(parameters.dense_loops * space.jobs, parameters.few_loops)
    return has_loops and space.useful.sum() * space.rows.is_plan_wide.sum() <= parameters.annealing_cells


class Annealing:
    """Options are numbered by job and then by time, in which "left out" comes last."""

    def __init__(self, relaxation: Relaxation, base: Ints) -> None:
        """The members of limits that are not plan-wide stay where `base` has them."""
        space, rows = relaxation.space, relaxation.space.rows
        self.space, self.parameters, self.never = space, space.parameters, 2 * space.months + 1
        is_free = np.ones(space.jobs, dtype=bool)
        is_free[relaxation.in_small_limits] = is_free[relaxation.forest.choices.members] = False
        options = np.roll(space.useful & is_free[:, None] | space.options(base), -1, axis=1)
        self.jobs, column = np.nonzero(options)
        self.starts = (column + 1) % (space.months + 1)
        self.times = np.where(self.starts == OUT, self.never, self.starts)
        self.first = np.flatnonzero(self.starts == base[self.jobs])
        # By job and month: the number of its first option after that month.
        self.after = np.searchsorted(self.jobs, np.arange(space.jobs))[:, None] + np.pad(
            options, ((0, 0), (1, 0))
        ).cumsum(1)

        self.rows = np.flatnonzero(rows.is_plan_wide)
        cents = rows.plan_wide_usage(self.jobs, self.starts).astype(np.float64)
        self.scale = np.sqrt((cents**2).sum(axis=0) / np.maximum(np.count_nonzero(cents, axis=0), 1)) + 1
        self.usage, self.capacity = cents / self.scale, relaxation.capacity[self.rows] / self.scale
        self.value, self.months = space.value[self.jobs, self.starts], space.months
        steps = np.abs(np.diff(self.value))[np.diff(self.jobs) == 0]
        self.step = float(np.median(steps[steps > 0])) if steps.any() else 1.0
        self.teams = [(team, *_ends(space, team)) for team in _unlinked_teams(space, options.sum(axis=1) > 1)]
        self.work = self.parameters.sweeps * (8000 * len(self.teams) + 10 * space.jobs)

    def run(self, prices: Floats, rng: np.random.Generator, checkpoint: Checkpoint) -> tuple[Ints, Bools, Floats]:
        """A schedule that keeps the links, the options that single jobs could move to, and its prices by row."""
        parameters, picks, own = self.parameters, self.first.copy(), prices[self.rows] * self.scale
        times, excess = np.r_[self.times[picks], 0, self.never], self.usage[picks].sum(axis=0) - self.capacity
        for heat in self.step * np.geomspace(parameters.first_heat, parameters.last_heat, parameters.sweeps):
            checkpoint()
            stiffness = max(heat, self.step * parameters.least_firmness) / parameters.loose_jobs**2
            for team, earlier, later in self.teams:
                jobs, new = _proposals(team, *self._windows(team, earlier, later, times), picks, rng)
                old = picks[jobs]
                shifts = self.usage.take(new, axis=0) - self.usage.take(old, axis=0)
                gains = self.value[new] - self.value[old] + heat * rng.standard_exponential(len(jobs))
                taken = _affordable(gains, shifts, excess + own / stiffness, stiffness)
                jobs, new = jobs[taken], new[taken]
                picks[jobs], times[jobs] = new, self.times[new]
                excess += shifts.take(taken, axis=0).sum(axis=0)
            own = np.maximum(own + stiffness * parameters.price_drift * excess, 0)
        prices = np.zeros_like(prices)
        prices[self.rows] = own / self.scale
        near = self.space.options(self.starts[picks])
        for team, earlier, later in self.teams:
            _, options = spans(*self._windows(team, earlier, later, times))
            near[self.jobs[options], self.starts[options]] = True
        return self.starts[picks], near, prices

    def _windows(self, team: Ints, earlier: _Ends, later: _Ends, times: Ints) -> tuple[Ints, Ints]:
        """By job, the range of the options that its neighbours leave it."""
        before, after = times[earlier.others], times[later.others]
        first = np.maximum.reduceat(np.where(before == self.never, before, before + earlier.offsets), earlier.heads)
        last = np.minimum.reduceat(
            np.where(after == self.never, after, np.minimum(after - later.offsets, self.months)), later.heads
        )
        return self.after[team, np.minimum(first - 1, self.months)], self.after[team, np.minimum(last, self.months + 1)]


def _affordable(gains: Floats, shifts: Floats, level: Floats, stiffness: float) -> Ints:
    """The moves that gain more than they add to the penalty.

    All would answer the same excess at once, and overshoot. So those that pass are tried again, each after the others
    that come before it.
    """

    def pay(gains: Floats, before: Floats, after: Floats) -> Bools:
        return 2 * gains > (np.maximum(after, 0) ** 2 - np.maximum(before, 0) ** 2).sum(axis=1) * stiffness

    moves = np.flatnonzero(pay(gains, level, level + shifts))
    shifts = shifts.take(moves, axis=0)
    after = level + shifts.cumsum(axis=0)
    return moves[pay(gains[moves], after - shifts, after)]


def _proposals(team: Ints, begin: Ints, end: Ints, picks: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """The jobs that can move, each with one of its other options."""
    can_move = np.flatnonzero((others := end - begin - 1) > 0)
    jobs, new = team[can_move], begin[can_move] + (rng.random(len(can_move)) * others[can_move]).astype(np.int64)
    return jobs, new + (new >= picks[jobs])


def _unlinked_teams(space: Space, is_free: Bools) -> list[Ints]:
    """A greedy colouring of the free jobs, in the order in which a search along the links reaches them."""
    colours = np.full(space.jobs, -1)
    pending = np.flatnonzero(is_free).tolist()
    while pending:
        if colours[job := pending.pop()] < 0 and is_free[job]:
            around = [other for other, _ in (*space.predecessors.get(job, ()), *space.successors.get(job, ()))]
            colours[job] = min(set(range(len(around) + 1)) - set(colours[around].tolist()))
            pending += around
    return [np.flatnonzero(colours == colour) for colour in range(colours.max() + 1)]


def _ends(space: Space, team: Ints) -> tuple[_Ends, _Ends]:
    """Predecessors and successors. Every job gets one more of each, which rule nothing out: month 1, and never."""
    links, found = space.links, []
    for own, others, extra, offset in (links.after, links.before, 0, 1), (links.before, links.after, 1, 0):
        inside = np.isin(own, team)
        owners = np.r_[own[inside], team]
        order = np.argsort(owners, kind="stable")
        others = np.r_[others[inside], np.full_like(team, space.jobs + extra)]
        offsets = np.r_[links.offset[inside], np.full_like(team, offset)]
        found.append(_Ends(others[order], offsets[order], run_heads(owners[order])))
    return found[0], found[1]
