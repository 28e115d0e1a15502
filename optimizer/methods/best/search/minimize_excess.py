"""When required work exceeds the limits, exceed them as little as possible."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from optimizer.methods.best.clock import Checkpoint, Stopped
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import search_core
from optimizer.methods.best.search.trim import trimmed
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space, without_milestones
from optimizer.methods.best.tables.sparse import Entries
from optimizer.methods.greedy.simple_lists import toward_floors
from optimizer.model import Bools, Ints
from optimizer.rules import Model, Tier


def with_least_excess(model: Model, starts: Ints, go_on: Callable[[], bool], *, up_to: Tier) -> Ints:
    """A placement of required work, moved about and added to so as to exceed the limits less, up to a tier of them."""

    def checkpoint() -> float:
        if not go_on():
            raise Stopped
        return math.inf

    tiers = [tier for tier in Tier if tier <= up_to]
    if any(limit.is_floor and limit.tier in tiers for limit in model.limits):
        starts = toward_floors(model, starts, tiers)
    if not any(model.exceeds(starts, tier) for tier in tiers):
        return starts
    space = Space.of(replace(model, limits=[limit for limit in model.limits if limit.tier in tiers]))
    incumbent, movable = Incumbent(space, without_milestones(model, starts)), space.required.copy()
    for limit in space.rows.limits:
        movable[limit.members] |= limit.is_floor
    with suppress(Stopped):
        lower_excess(incumbent, space.with_predecessors(movable), checkpoint)
    return trimmed(space, incumbent.starts, np.flatnonzero(starts))[: model.jobs]


def lower_excess(incumbent: Incumbent, movable: Bools, checkpoint: Checkpoint) -> None:
    """Lower the excess by moving the `movable` jobs."""
    for options in _draws(incumbent, movable):
        for tier in Tier:
            if incumbent.excess[tier]:
                _solve(incumbent, options, tier, checkpoint)
        _move_singly(incumbent, options, checkpoint)


def rearrange(incumbent: Incumbent, movable: Bools, checkpoint: Checkpoint) -> None:
    """The same excess can often lie in other rows: put it where it leaves the most value.

    In a small plan every job has a say, so that the choice is exact.
    """
    is_small = incumbent.space.useful.sum() <= incumbent.space.parameters.excess_options
    for options in _draws(incumbent, movable | is_small):
        _solve(incumbent, options, None, checkpoint)


def _draws(incumbent: Incumbent, movable: Bools) -> Iterator[Bools]:
    """The options of all `movable` jobs if they are few, else random draws of them for as long as that pays."""
    space, rng, failures = incumbent.space, np.random.default_rng(0), 0
    for _ in range(space.parameters.excess_draws):
        culprits = _culprits(incumbent, movable)
        if failures == 2 or not culprits.any():
            return
        counts, before = space.useful.sum(axis=1) * movable, incumbent.starts
        order = np.argsort(rng.random(space.jobs) * np.where(culprits, 0.1, 1))
        is_drawn = np.zeros_like(movable)
        is_drawn[order] = movable[order] & (counts[order].cumsum() <= space.parameters.excess_options)
        yield space.useful & is_drawn[:, None]
        if counts.sum() <= space.parameters.excess_options:
            return
        failures += incumbent.starts is before


def _culprits(incumbent: Incumbent, movable: Bools) -> Bools:
    """The movable jobs that could take less of some exceeded row."""
    space, found = incumbent.space, np.zeros_like(movable)
    for limit, used in zip(space.rows.limits, space.rows.split(incumbent.used), strict=True):
        if (is_over := used > limit.capacity).any():
            place, start = np.nonzero(space.useful[limit.members] & movable[limit.members, None])
            jobs = limit.members[place]
            saves = limit.usage(place, start) < limit.usage(place, incumbent.starts[jobs])
            found[jobs[saves[:, is_over].any(axis=1)]] = True
    return found


def _move_singly(incumbent: Incumbent, options: Bools, checkpoint: Checkpoint) -> None:
    """Beside a large job, HiGHS cannot see what moving a small one saves. Whole cents can."""
    rows, (jobs, starts) = incumbent.space.rows, np.nonzero(options)

    def dense(these: Ints) -> Ints:
        usage, table = rows.usage(jobs, these), np.zeros((len(jobs), rows.count), dtype=np.int64)
        table[usage.column, usage.row] = usage.amount
        return table

    while any(incumbent.excess):
        checkpoint()
        over = incumbent.used - rows.capacity
        change = np.maximum(over + dense(starts) - dense(incumbent.starts[jobs]), 0) - np.maximum(over, 0)
        before = incumbent.excess
        for option in np.flatnonzero(change @ rows.weights < 0):
            incumbent.offer(np.where(np.arange(len(options)) == jobs[option], starts[option], incumbent.starts))
        if incumbent.excess == before:
            return


def _solve(incumbent: Incumbent, options: Bools, goal: Tier | None, checkpoint: Checkpoint) -> None:
    """Lower the excess in the tier `goal`, or with none raise the value, while no more pressing excess grows.

    Each row gets a column for its excess.
    """
    rows = incumbent.space.rows
    core = Core(incumbent.space, options | incumbent.options, rows.capacity, checkpoint)
    program, every = core.program, np.arange(len(core.rows))
    scale, weight = rows.scale[core.rows], rows.weights[core.rows]
    excess = np.maximum(incumbent.used - rows.capacity, 0)[core.rows]
    program.add_columns(np.zeros(len(every)), Entries(every, every, -scale.astype(np.int64)))
    for tier in Tier:
        in_tier = rows.tier[core.rows] == tier
        if not in_tier.any() and tier != goal:
            continue
        weights = np.r_[np.zeros(len(core.jobs)), scale * weight * in_tier]
        if tier == goal:
            program.change_gains(
                -weights * (min(1e6, max(weights.max(initial=0), 1e3)) / (weights.max(initial=0) or 1))
            )
            break
        program.add_row(weights, (excess * weight)[in_tier].sum())
    search_core(core, incumbent.starts, incumbent.offer, nodes=incumbent.space.parameters.excess_nodes)
