"""Price the rules that tie a few jobs closely together: limits that are not money, and links that close loops.

These have thousands of rows, too many for the master. Sifting solves the linear program on a
growing set of options instead, and lets the relaxation name the options that are missing.
"""

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.best.core import Core
from optimizer.best.highs import Checkpoint
from optimizer.best.incumbent import Incumbent
from optimizer.best.neighbourhood import least_regret, with_ways_out
from optimizer.best.relaxation import OnBound, Relaxation

TOLERANCE = 3e-4
MAX_ROUNDS = 20
NEW_OPTIONS = 1500


def entangled(relaxation: Relaxation) -> Bools:
    """By job: whether its tree has a part in such a rule."""
    space, tree_of = relaxation.space, relaxation.forest.tree_of
    members = [limit.members for limit in space.rows.limits if not limit.is_money]
    return np.isin(tree_of, tree_of[np.concatenate([space.links.after[relaxation.forest.loops], *members])])


def sift(
    relaxation: Relaxation,
    prices: Floats,
    options: Bools,
    incumbent: Incumbent,
    checkpoint: Checkpoint,
    on_bound: OnBound,
) -> tuple[Relaxation, Floats, Bools]:
    """Returns the relaxation with those rules' prices settled, the prices of money, and the options in use."""
    space, no_prices = relaxation.space, np.zeros_like(prices)
    loop_prices = np.zeros((len(relaxation.forest.loops), space.months + 1))
    bound, support = relaxation.solve(prices)[1], options
    options = options | least_regret(relaxation, relaxation.regrets(prices), NEW_OPTIONS)
    options |= incumbent.options & entangled(relaxation)[:, None]
    for _ in range(MAX_ROUNDS):
        core = Core(space, with_ways_out(space, options), relaxation.capacity, checkpoint)
        core.program.set(presolve="off")
        if not core.program.solve():
            options |= incumbent.options
            continue
        support, (duals, link_duals) = core.support(), core.duals()
        loop_duals = link_duals[relaxation.forest.loops]
        for query, loop_query in ((prices + duals) / 2, (loop_prices + loop_duals) / 2), (duals, loop_duals):
            priced = relaxation.settled(query, loop_query)
            starts, found = priced.solve(no_prices)
            if found < bound:
                bound, prices, loop_prices = found, query, loop_query
                on_bound(bound, prices)
            options |= least_regret(relaxation, priced.regrets(no_prices), NEW_OPTIONS)
            options[np.arange(space.jobs), starts] = True
        if bound - core.value(core.program.objective) <= TOLERANCE * bound:
            break
    money_prices = prices * space.rows.is_money
    return relaxation.settled(prices - money_prices, loop_prices), money_prices, support
