"""When required work exceeds the limits, exceed them as little as possible."""

import math
from collections.abc import Callable
from contextlib import suppress
from enum import Enum

import numpy as np

from optimizer.arrays import OUT, Bools, Ints
from optimizer.best.core import Core
from optimizer.best.highs import Checkpoint, Stopped
from optimizer.best.incumbent import Incumbent
from optimizer.best.space import Space, with_milestones
from optimizer.best.sparse import Entries
from optimizer.model import Model

CORE_OPTIONS = 2500
NODES = 300
MAX_ROUNDS = 12


class _Goal(Enum):
    OTHER_EXCESS, OVERSPEND, VALUE = range(3)


def relieved(model: Model, required: Ints, go_on: Callable[[], bool]) -> Ints:
    """A placement of the required work alone, moved about to exceed the limits less if it can be."""

    def checkpoint() -> float:
        if not go_on():
            raise Stopped
        return math.inf

    space = Space.of(model)
    incumbent = Incumbent(space, with_milestones(model, required))
    with suppress(Stopped):
        relieve(incumbent, ~space.allowed[:, OUT], checkpoint)
    return incumbent.starts[: model.jobs]


def relieve(incumbent: Incumbent, movable: Bools, checkpoint: Checkpoint) -> None:
    """Lower the excess by moving the `movable` jobs: all at once if they are few, else a draw of them at a time."""
    space, rng, failures = incumbent.space, np.random.default_rng(0), 0
    for _ in range(MAX_ROUNDS):
        if not (culprits := _culprits(incumbent, movable)).any():
            return
        counts = space.useful.sum(axis=1) * movable
        order = np.argsort(rng.random(space.jobs) * np.where(culprits, 0.1, 1))
        is_drawn = np.zeros_like(movable)
        is_drawn[order] = movable[order] & (counts[order].cumsum() <= CORE_OPTIONS)
        excess = incumbent.excess
        for goal, amount in zip(_Goal, excess, strict=False):
            if amount:
                _solve(incumbent, space.useful & is_drawn[:, None], goal, checkpoint)
        failures += incumbent.excess == excess
        if counts.sum() <= CORE_OPTIONS or failures == 2:
            return


def settle_excess(incumbent: Incumbent, checkpoint: Checkpoint) -> None:
    """The same excess can often lie in other rows. In a small plan, put it where it leaves the most value."""
    space = incumbent.space
    if space.useful.sum() <= CORE_OPTIONS and _culprits(incumbent, np.ones(space.jobs, dtype=bool)).any():
        _solve(incumbent, space.useful, _Goal.VALUE, checkpoint)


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
    core.search(incumbent, incumbent.offer, nodes=NODES)
