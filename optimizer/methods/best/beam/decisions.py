"""A core as the beam sees it: one decision after another, the largest first.

In a tree of linked jobs, the largest is decided first and each other job after its neighbour on the way to that one,
its *parent*. Until its turn comes, a job is taken to do what pays best beside its parent. So an option's value and
usage include those of all the jobs that follow it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from optimizer.methods.best.beam.safe_options import Options, moments, safe_options
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import OUT, Bools, Floats, Ints, ints
from optimizer.rules import Links


class Tie(NamedTuple):
    """How a decision depends on its parent's. Tables are by the parent's option."""

    parent: int
    is_open: Bools
    """And by its own option."""
    default: Ints


class Decisions:
    """Tables are by option and plan-wide row. The options of decision `d` lie at `slices[d]`.

    All rows that the core could exceed are kept in whole cents, as `claims` on what is `spare`. The first of them,
    which have a price or are nearly full, also steer the search, as `usage` of the `room` in units of `scale`.
    """

    def __init__(
        self, relaxation: Relaxation, prices: Floats, regrets: Floats, core: Bools, base: Ints, rng: np.random.Generator
    ) -> None:
        space, self.parameters = relaxation.space, relaxation.space.parameters
        options, links = safe_options(relaxation, core, base, rng)
        is_free = np.bincount(options.unit, minlength=space.jobs) > 1
        is_free[links.before] = is_free[links.after] = True
        self.held, options = options.split(is_free)

        rows, cents, room, steering = rows_at_stake(relaxation, prices, options, self.held, base)
        self.scale = space.rows.scale[rows[:steering]]
        self.prices, usage = prices[rows[:steering]] * self.scale, cents[:, :steering] / self.scale
        sizes, urgency = self._sizes(options, usage, regrets, rng)
        units, parents = _in_order(np.flatnonzero(is_free), urgency, links)
        turn = np.zeros(space.jobs, dtype=np.int64)
        turn[units] = np.arange(len(units))
        order = np.argsort(turn[options.unit], kind="stable")

        _, self.jobs, self.starts = options.where(order)
        self.decision, cents = turn[options.unit[order]], cents[order]
        self.heads, self.sizes = run_heads(self.decision), sizes[units]
        self.slices = list(map(slice, self.heads.tolist(), [*self.heads[1:].tolist(), len(order)]))
        least = np.minimum.reduceat(cents, self.heads)
        self.claims, self.spare = cents - least[self.decision], room - least.sum(axis=0)
        """Beyond each decision's least, and without the jobs that follow."""
        self.value, self.usage = space.value[self.jobs, self.starts] - space.value[self.jobs, OUT], usage[order]
        self.fingerprints = cents[:, :steering] @ rng.integers(2**62, size=steering)
        """Wrapped around, these add up alike for schedules that use alike."""

        self.is_possible = np.ones(len(order), dtype=bool)
        self.ties: dict[int, Tie] = {}
        for unit in reversed([unit for unit in units.tolist() if unit in parents]):
            parent, is_later, offset = parents[unit]
            self._tie(int(turn[unit]), int(turn[parent]), is_later, offset)
        profits = np.where(self.is_possible, self.value - self.usage @ self.prices, -np.inf)
        self.favourites = np.lexsort((-profits, self.decision))[self.heads] - self.heads
        """The defaults of the decisions that have no parent."""
        roots = np.delete(self.heads + self.favourites, list(self.ties))
        self.room = room[:steering] / self.scale - self.usage[roots].sum(axis=0)
        self.first_value = float(space.values(self.held).sum() + self.value[roots].sum())
        """Both when every decision takes its default."""

    def __len__(self) -> int:
        return len(self.heads)

    def defaults(self, picks: np.ndarray) -> tuple[Ints, Bools]:
        """`picks` for the first decisions and the defaults of the others; and the options open beside those."""
        found, is_open = [*picks.tolist(), *self.favourites[len(picks) :].tolist()], self.is_possible.copy()
        for decision, tie in reversed(self.ties.items()):
            if decision >= len(picks):
                above = found[tie.parent]
                found[decision], is_open[self.slices[decision]] = tie.default.item(above), tie.is_open[above]
        return ints(found), is_open

    def schedule(self, picks: np.ndarray) -> Ints:
        starts, taken = self.held.copy(), self.heads + picks
        starts[self.jobs[taken]] = self.starts[taken]
        return starts

    def _sizes(
        self, options: Options, usage: Floats, regrets: Floats, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """By unit, its priced usage; and how soon to decide it: those that are small and in doubt go last."""
        parameters, heads = self.parameters, run_heads(options.unit)
        weights = self.prices + parameters.least_weight * (self.prices.sum() / max(len(self.prices), 1) or 1)
        sizes, doubts = np.zeros((2, len(self.held)))
        sizes[options.unit[heads]] = np.maximum.reduceat(np.abs(usage) @ weights, heads)
        own = np.minimum(regrets[options.job, options.start], sizes.max(initial=0))
        own = own[np.lexsort((own, options.unit))]
        doubts[options.unit[heads]] = own[np.minimum(heads + 1, len(own) - 1)] - own[heads]
        urgency = doubts + sizes * parameters.size_urgency * rng.lognormal(0, parameters.jitter)
        noise = rng.lognormal(0, parameters.order_noise, len(sizes))
        return np.maximum(sizes, 1e-9 * sizes.max(initial=0) or 1), urgency * noise

    def _tie(self, decision: int, parent: int, is_later: bool, offset: int) -> None:
        own, above = self.slices[decision], self.slices[parent]
        mine, theirs = moments(self.starts[own]), moments(self.starts[above])[:, None]
        is_open = (mine >= theirs + offset if is_later else theirs >= mine + offset) & self.is_possible[own]
        default = np.where(is_open, self.value[own] - self.usage[own] @ self.prices, -np.inf).argmax(axis=1)
        self.ties[decision] = Tie(parent, is_open, default)
        self.is_possible[above] &= is_open.any(axis=1)
        for table in self.value, self.usage, self.fingerprints:
            table[above] += table[own][default]


def rows_at_stake(
    relaxation: Relaxation, prices: Floats, options: Options, held: Ints, base: Ints
) -> tuple[Ints, Ints, Ints, int]:
    """Those rows, the options' usage of them and the room beside the `held` jobs; and how many of them steer."""
    space, heads = relaxation.space, run_heads(options.unit)
    rows = np.flatnonzero(space.rows.is_plan_wide)
    cents, room = space.rows.plan_wide_usage(options.job, options.start), relaxation.capacity - space.rows.used(held)
    room, most = room[rows], np.maximum.reduceat(cents, heads)
    reach = (most - np.minimum.reduceat(cents, heads)).max(axis=0, initial=0)
    is_at_stake = (most.sum(axis=0) > room) & (reach > 0)
    unused = room - cents[base[options.job] == options.start].sum(axis=0)
    steers = is_at_stake & ((prices[rows] > 0) | (unused < space.parameters.nearly_full * reach))
    kept = np.r_[np.flatnonzero(steers), np.flatnonzero(is_at_stake & ~steers)]
    return rows[kept], cents[:, kept], room[kept], int(steers.sum()) or len(kept)


def _in_order(units: Ints, urgency: Floats, links: Links) -> tuple[Ints, dict[int, tuple[int, bool, int]]]:
    """The units in their turns; and for each that has one, its parent, whether it starts later, and the offset."""
    neighbours = defaultdict(list)
    for before, after, offset in np.c_[links.before, links.after, links.offset].tolist():
        neighbours[before].append((after, True, offset))
        neighbours[after].append((before, False, offset))
    parents: dict[int, tuple[int, bool, int]] = {}
    depth, urgency = np.zeros(len(urgency), dtype=np.int64), urgency.copy()
    for root in sorted(neighbours, key=lambda unit: -urgency[unit]):
        tree = [] if root in parents else [root]
        for unit in tree:  # grows as it goes
            for other, is_later, offset in neighbours[unit]:
                if other != root and other not in parents:
                    parents[other], depth[other] = (unit, is_later, offset), depth[unit] + 1
                    tree.append(other)
        for unit in reversed(tree[1:]):
            parent = parents[unit][0]
            urgency[parent] = max(urgency[parent], urgency[unit])
    return units[np.lexsort((depth[units], -urgency[units]))], parents
