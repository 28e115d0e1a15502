"""Price the rules that entangle a few jobs: limits that are not money, and links that close loops.

These have thousands of rows, too many for the master. Sifting solves the linear program on a
growing set of options instead, and lets the relaxation name the options that are missing.
"""

from collections.abc import Iterator

import numpy as np

from optimizer.methods.best.bound.column_generation import Node
from optimizer.methods.best.bound.promising_options import least_regret, with_ways_out
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import Bools, Floats

TOLERANCE = 1e-6
"""Between the bound and the program, times the square of the round: the last digits come slowly."""
DEVEX = 1
MAX_ROUNDS = 20
MAX_ITERATIONS = 80_000
"""Of the simplex method, over all rounds: a tangle of links must leave time to find schedules."""
NEW_OPTIONS = 2500
STEPS = (0.5, 1)
"""How far toward the program's duals each query of a round goes, from the best prices so far."""


def entangled(relaxation: Relaxation) -> Bools:
    """By job: whether its tree has a part in such a rule."""
    space, forest = relaxation.space, relaxation.forest
    members = [limit.members for limit in space.rows.limits if not limit.is_money]
    return np.isin(forest.tree_of, forest.tree_of[np.concatenate([space.links.after[forest.loops], *members])])


class Sifting:
    def __init__(self, root: Node, support: Bools, incumbent: Incumbent, checkpoint: Checkpoint) -> None:
        self.relaxation, self.space, self.incumbent = root.relaxation, incumbent.space, incumbent
        self.bound, self.prices, self.support, self.checkpoint = root.bound, root.prices, support, checkpoint
        self._loop_prices = np.zeros((len(self.relaxation.forest.loops), self.space.months + 1))
        self._options = support | least_regret(self.relaxation, root.regrets(), NEW_OPTIONS)
        self._options |= incumbent.options & entangled(self.relaxation)[:, None]

    def rounds(self) -> Iterator[int]:
        """Improve `bound`, `prices` and `support`, yielding the number of each round."""
        iterations, solved = 0, None
        for count in range(1, MAX_ROUNDS + 1):
            core = Core(
                self.space, with_ways_out(self.incumbent, self._options), self.relaxation.capacity, self.checkpoint
            )
            core.program.set(presolve="off", simplex_dual_edge_weight_strategy=DEVEX)
            if solved:
                core.start_from(solved)
            if not core.program.solve():
                self._options |= self.incumbent.options
                continue
            self.support, (duals, link_duals) = core.support(), core.duals()
            for step in STEPS:
                loop_prices = step * link_duals[self.relaxation.forest.loops] + (1 - step) * self._loop_prices
                self._query(step * duals + (1 - step) * self.prices, loop_prices)
            solved = core
            yield count
            iterations += core.program.iterations
            if (
                core.value(core.program.objective) >= (1 - TOLERANCE * count**2) * self.bound
                or iterations > MAX_ITERATIONS
            ):
                return

    def settled(self) -> tuple[Relaxation, Floats]:
        """The relaxation with the best prices of those rules built in, and the prices of money that go with it."""
        money_prices = self.prices * self.space.rows.is_money
        return self.relaxation.settled(self.prices - money_prices, self._loop_prices), money_prices

    def _query(self, prices: Floats, loop_prices: Floats) -> None:
        priced, no_prices = self.relaxation.settled(prices, loop_prices), np.zeros_like(prices)
        starts, bound = priced.solve(no_prices)
        if bound < self.bound:
            self.bound, self.prices, self._loop_prices = bound, prices, loop_prices
        self._options |= least_regret(priced, priced.regrets(no_prices), NEW_OPTIONS)
        self._options[np.arange(self.space.jobs), starts] = True
