"""When required work exceeds the limits, exceed them as little as possible."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum

import numpy as np

from optimizer.methods.best.clock import Checkpoint, Stopped
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import search_core
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space, without_milestones
from optimizer.methods.best.tables.sparse import Entries
from optimizer.model import Bools, Ints
from optimizer.rules import Model

CORE_OPTIONS = 2500
NODES = 300
MAX_DRAWS = 12


class _Goal(Enum):
    OTHER_EXCESS, OVERSPEND, VALUE = range(3)


def relieved(model: Model, required: Ints, go_on: Callable[[], bool]) -> Ints:
    """A placement of the required work alone, moved about to exceed the limits less if it can be."""

    def checkpoint() -> float:
        if not go_on():
            raise Stopped
        return math.inf

    space = Space.of(model)
    incumbent = Incumbent(space, without_milestones(model, required))
    with suppress(Stopped):
        relieve(incumbent, space.required, checkpoint)
    return incumbent.starts[: model.jobs]


def relieve(incumbent: Incumbent, movable: Bools, checkpoint: Checkpoint) -> None:
    """Lower the excess by moving the `movable` jobs."""
    for options in _draws(incumbent, movable):
        for goal, amount in zip(_Goal, incumbent.excess, strict=False):
            if amount:
                _solve(incumbent, options, goal, checkpoint)


def rearrange(incumbent: Incumbent, movable: Bools, checkpoint: Checkpoint) -> None:
    """The same excess can often lie in other rows: put it where it leaves the most value.

    In a small plan every job has a say, so that the choice is exact.
    """
    for options in _draws(incumbent, movable | (incumbent.space.useful.sum() <= CORE_OPTIONS)):
        _solve(incumbent, options, _Goal.VALUE, checkpoint)


def _draws(incumbent: Incumbent, movable: Bools) -> Iterator[Bools]:
    """The options of all `movable` jobs if they are few, else random draws of them for as long as that pays."""
    space, rng, failures = incumbent.space, np.random.default_rng(0), 0
    for _ in range(MAX_DRAWS):
        if failures == 2 or not (culprits := _culprits(incumbent, movable)).any():
            return
        counts, before = space.useful.sum(axis=1) * movable, incumbent.starts
        order = np.argsort(rng.random(space.jobs) * np.where(culprits, 0.1, 1))
        is_drawn = np.zeros_like(movable)
        is_drawn[order] = movable[order] & (counts[order].cumsum() <= CORE_OPTIONS)
        yield space.useful & is_drawn[:, None]
        if counts.sum() <= CORE_OPTIONS:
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


def _solve(incumbent: Incumbent, options: Bools, goal: _Goal, checkpoint: Checkpoint) -> None:
    """Each row gets a column for its excess. Neither kind of excess may grow, unless it ranks below the goal."""
    rows = incumbent.space.rows
    core = Core(incumbent.space, options | incumbent.options, rows.capacity, checkpoint)
    program, every = core.program, np.arange(len(core.rows))
    scale, is_money = rows.scale[core.rows], rows.is_money[core.rows]
    excess = np.maximum(incumbent.used - rows.capacity, 0)[core.rows]
    program.add_columns(np.zeros(len(every)), Entries(every, every, -scale.astype(np.int64)))
    for kind, is_kind in (_Goal.OTHER_EXCESS, ~is_money), (_Goal.OVERSPEND, is_money):
        weights = np.r_[np.zeros(len(core.jobs)), scale * is_kind]
        if kind == goal:
            program.change_gains(-weights / max(1, weights.max(initial=0) / 1e6))
            break
        program.add_row(weights, excess[is_kind].sum())
    search_core(core, incumbent.starts, incumbent.offer, nodes=NODES)
