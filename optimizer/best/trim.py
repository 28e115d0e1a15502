"""Leave out what adds no value, unless something requires or needs it."""

from collections import Counter, defaultdict

import numpy as np

from optimizer.arrays import OUT, Bools, Ints
from optimizer.best.space import Space
from optimizer.constraints import Links


def trimmed(space: Space, starts: Ints, keep: Ints) -> Ints:
    """The jobs in `keep` stay in any case."""
    rows, is_done = space.rows, starts != OUT
    is_wanted = ~space.allowed[:, OUT] | (space.values(starts) > 0)
    is_wanted[keep] = True
    is_needed = with_predecessors(space.links, is_done & is_wanted)
    may_help = with_predecessors(space.links, is_done & rows.gives_back)
    if not (may_help & ~is_needed).any():
        return np.where(is_needed, starts, OUT)
    starts = np.where(is_needed | may_help, starts, OUT)
    _drop_spare_helpers(space, starts, np.flatnonzero(may_help & ~is_needed))
    return starts


def with_predecessors(links: Links, jobs: Bools) -> Bools:
    """These jobs and all that they wait for, directly or not."""
    found, waits_for = jobs.copy(), _predecessors(links)
    pending = [job for job in waits_for if found[job]]
    while pending:
        for before in waits_for.get(pending.pop(), ()):
            if not found[before]:
                found[before] = True
                pending.append(before)
    return found


def _drop_spare_helpers(space: Space, starts: Ints, helpers: Ints) -> None:
    """Take out, one by one, those that nothing waits for and whose recoveries no limit needs."""
    room = np.maximum(space.rows.capacity - space.rows.used(starts), 0)
    waits_for = _predecessors(space.links)
    waiting = Counter(space.links.before[starts[space.links.after] != OUT].tolist())
    usage = space.rows.usage(helpers, starts[helpers])
    ends = np.searchsorted(usage.column, np.arange(1, len(helpers)))
    left = dict(
        zip(helpers.tolist(), zip(np.split(usage.row, ends), np.split(usage.amount, ends), strict=True), strict=True)
    )
    count = len(left) + 1
    while count > (count := len(left)):
        for job, (row, amount) in reversed(list(left.items())):
            if not waiting[job] and (room[row] + amount >= 0).all():
                room[row] += amount
                starts[job] = OUT
                waiting.subtract(waits_for.get(job, ()))
                del left[job]


def _predecessors(links: Links) -> dict[int, list[int]]:
    found = defaultdict(list)
    for before, after in zip(links.before.tolist(), links.after.tolist(), strict=True):
        found[after].append(before)
    return found
