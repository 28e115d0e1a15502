"""Projects that no schedule can fund, since one of their years alone is more than a budget."""

from collections.abc import Iterator

import numpy as np

from optimizer.model import Bools, Ints, Problem
from optimizer.rules import Tier, constraints_of


def too_large(problem: Problem, allowed: Bools, left_out: Ints) -> Iterator[tuple[int, str]]:
    """Those that would not fit a budget at any start that counts, even if they had it to themselves."""
    starts = np.arange(1, problem.months + 1)
    for limit in constraints_of(problem).limits:
        if limit.tier == Tier.BUDGET:
            is_suspect = np.isin(limit.members, left_out) & (limit.load.sum(axis=1) > limit.capacity.max())
            for place in np.flatnonzero(is_suspect):
                index = limit.members[place]
                useful = starts[allowed[index, 1:] & problem.objective.in_time(index, starts)]
                if len(useful) and (limit.usage(np.array(place), useful) > limit.capacity).any(axis=1).all():
                    yield int(index), limit.name
