"""One year's draws for the projects that have a choice of funds: a least-cost flow, in whole cents.

Every project first pays in its order of preference. While a fund is overdrawn, money is then shifted from it along
the cheapest chain of funds to one with room, where a step costs the places that a project goes down its list.
"""

from itertools import pairwise

import numpy as np

from optimizer.model import Bools, Floats, Ints

_NO_LIMIT = 2**62


def rebalanced(due: Ints, caps: Ints, places: Ints, room: list[int | None]) -> tuple[Ints, Bools]:
    """The draws by project and fund, and the funds that together stay overdrawn. `places` give the preference."""
    before = ((places[:, :, None] > places[:, None]) * caps[:, None]).sum(axis=2)
    draws = np.clip(due[:, None] - before, 0, caps)
    limits = np.array([_NO_LIMIT if cents is None else cents for cents in room])
    steps = places[:, None] - places[:, :, None]
    while True:
        left = limits - draws.sum(axis=0)
        movable = np.minimum(draws[:, :, None], (caps - draws)[:, None])
        costs = np.where(movable > 0, steps, np.inf).min(axis=0)
        distance, previous = _cheapest_chains(costs, left < 0)
        if not (np.isfinite(distance) & (left > 0)).any():
            return draws, np.isfinite(distance)
        chain = [int(np.where(left > 0, distance, np.inf).argmin())]
        while previous[chain[0]] >= 0:
            chain.insert(0, int(previous[chain[0]]))
        offers = [movable[:, old, new] * (steps[:, old, new] == costs[old, new]) for old, new in pairwise(chain)]
        amount = min(-left[chain[0]], left[chain[-1]], *(offer.sum() for offer in offers))
        for (old, new), offer in zip(pairwise(chain), offers, strict=True):
            from_later_rows = offer[::-1].cumsum()[::-1] - offer  # the last rows of the file give way first
            moved = np.clip(amount - from_later_rows, 0, offer)
            draws[:, old] -= moved
            draws[:, new] += moved


def _cheapest_chains(costs: Floats, sources: Bools) -> tuple[Floats, Ints]:
    """Bellman-Ford: by fund, the cost of reaching it from any of the sources, and the fund before it or -1."""
    distance, previous = np.where(sources, 0.0, np.inf), np.full(len(costs), -1)
    for _ in costs:
        through = distance[:, None] + costs
        is_closer = through.min(axis=0) < distance
        previous[is_closer], distance[is_closer] = through.argmin(axis=0)[is_closer], through.min(axis=0)[is_closer]
    return distance, previous
