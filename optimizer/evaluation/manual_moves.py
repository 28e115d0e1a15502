"""Help with moving one project by hand: where it fits, and what has to move with it."""

from collections import deque

import numpy as np

from optimizer.model import OUT, Bools, Ints, Problem, ints
from optimizer.rules import constraints_of


def fitting_starts(problem: Problem, starts: Ints, index: int) -> list[int]:
    """The months in which a project could start within its rules, while all others stay where they are.

    A limit that the others exceed by themselves rules out only the months that would add to it.
    """
    constraints, months = constraints_of(problem), np.arange(problem.months + 1)
    fits = _allowed(problem, ints([index])) & (months != OUT)
    for links in constraints.links_under(starts):
        for link in np.flatnonzero(links.after == index):
            before = starts[links.before[link]]
            fits &= (before != OUT) & (months >= before + links.offset[link])
        for link in np.flatnonzero((links.before == index) & (starts[links.after] != OUT)):
            fits &= months + links.offset[link] <= starts[links.after[link]]
    for other in _tied(problem, index):
        if other != index:
            fits &= months == starts[other]
    for limit in constraints.limits:
        for place in np.flatnonzero(limit.members == index):
            usage = limit.member_usage(starts)
            others = usage.sum(axis=0) - usage[place]
            room = np.maximum(limit.capacity - others, np.minimum(usage[place], 0))
            fits &= (limit.usage(np.array(place), months) <= room).all(axis=1)
    return np.flatnonzero(fits).tolist()


def moved_along(problem: Problem, starts: Ints, index: int) -> Ints:
    """`starts`, with those tied to a project in its month, and all that wait for them no earlier than they may be.

    A dependent moves as little as it can, and is left out if no start remains. One that may do neither stays.
    """
    starts, leaders = starts.copy(), _tied(problem, index)
    for member in leaders:
        if _allowed(problem, ints([member]))[starts[index]]:
            starts[member] = starts[index]
    pending = deque(leaders.tolist())
    while pending:
        before = pending.popleft()
        for links in constraints_of(problem).links_under(starts):
            for link in np.flatnonzero(links.before == before):
                after = links.after[link]
                earliest = problem.months + 1 if starts[before] == OUT else starts[before] + links.offset[link]
                if not OUT < starts[after] < earliest or after in leaders:
                    continue
                group = _tied(problem, after)
                if before in group:
                    continue
                group = group[starts[group] == starts[after]]
                allowed = _allowed(problem, group)
                later = np.flatnonzero(allowed[earliest:])
                if later.size or allowed[OUT]:
                    starts[group] = earliest + later[0] if later.size else OUT
                    pending.extend(group.tolist())
    return starts


def _tied(problem: Problem, index: int) -> Ints:
    """The project, and those that start together with it."""
    ties = (tie.members for tie in constraints_of(problem).ties if index in tie.members)
    return np.unique(np.concatenate([ints([index]), *ties]))


def _allowed(problem: Problem, members: Ints) -> Bools:
    """The starts that the windows of all these projects leave open."""
    allowed = np.ones(problem.months + 1, dtype=bool)
    for window in constraints_of(problem).windows:
        allowed &= window.allowed[np.isin(window.members, members)].all(axis=0)
    return allowed
