"""Leave out what adds no value, unless something requires or needs it."""

from collections import Counter

import numpy as np

from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Ints


def trimmed(space: Space, starts: Ints, keep: Ints) -> Ints:
    """The jobs in `keep` stay in any case."""
    rows, is_done = space.rows, starts != OUT
    is_wanted = space.required | (space.values(starts) > 0)
    is_wanted[keep] = True
    is_needed = space.with_predecessors(is_done & is_wanted)
    may_help = space.with_predecessors(is_done & rows.gives_back)
    if not (may_help & ~is_needed).any():
        return np.where(is_needed, starts, OUT)
    starts = np.where(is_needed | may_help, starts, OUT)
    _drop_spare_helpers(space, starts, np.flatnonzero(may_help & ~is_needed))
    return starts


def _drop_spare_helpers(space: Space, starts: Ints, helpers: Ints) -> None:
    """Take out, one by one, those that nothing waits for and whose recoveries no limit needs."""
    room = np.maximum(space.rows.capacity - space.rows.used(starts), 0)
    waiting = Counter(space.links.before[starts[space.links.after] != OUT].tolist())
    usage = space.rows.usage(helpers, starts[helpers])
    ends = np.searchsorted(usage.column, np.arange(len(helpers) + 1))
    left = {job: usage.where(slice(ends[place], ends[place + 1])) for place, job in enumerate(helpers.tolist())}
    count = len(left) + 1
    while len(left) < count:
        count = len(left)
        for job, own in reversed(list(left.items())):
            if not waiting[job] and (room[own.row] + own.amount >= 0).all():
                room[own.row] += own.amount
                starts[job] = OUT
                waiting.subtract(before for before, _ in space.predecessors.get(job, ()))
                del left[job]
