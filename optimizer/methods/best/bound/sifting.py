"""Price the rules that entangle a few jobs: limits that are not plan-wide, and links that close loops.

These have thousands of rows, too many for the master. Sifting solves the linear program on a
growing set of options instead, and lets the relaxation name the options that are missing.
"""

from collections.abc import Callable

import numpy as np

from optimizer.methods.best.bound.column_generation import Node
from optimizer.methods.best.bound.promising_options import least_regret, with_ways_out
from optimizer.methods.best.bound.relaxation import OnBound, Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import Bools, Floats

DEVEX = 1


def entangled(relaxation: Relaxation) -> Bools:
    """By job: whether its tree has a part in such a rule."""
    space, forest = relaxation.space, relaxation.forest
    return np.isin(forest.tree_of, forest.tree_of[np.r_[space.links.after[forest.loops], relaxation.in_small_limits]])


class Sifting:
    def __init__(self, root: Node, support: Bools, incumbent: Incumbent, checkpoint: Checkpoint) -> None:
        self.relaxation, self.space, self.incumbent = root.relaxation, incumbent.space, incumbent
        self.parameters = self.space.parameters
        self.bound, self.prices, self.support, self.checkpoint = root.bound, root.prices, support, checkpoint
        self._loop_prices = np.zeros((len(self.relaxation.forest.loops), self.space.months + 1))
        self._options = support | least_regret(self.relaxation, root.regrets(), self.parameters.sift_options)
        self._options |= incumbent.options & entangled(self.relaxation)[:, None]

    def run(self, on_bound: OnBound, until: Callable[[], bool] = lambda: False) -> None:
        """Improve `bound`, `prices` and `support`."""
        work_left, solved = self.parameters.sift_work, None
        for count in range(1, self.parameters.sift_rounds + 1):
            core = Core(
                self.space, with_ways_out(self.incumbent, self._options), self.relaxation.capacity, self.checkpoint
            )
            most = work_left // core.program.work_per_iteration + 1
            core.program.set(presolve="off", simplex_dual_edge_weight_strategy=DEVEX, simplex_iteration_limit=most)
            if solved:
                core.start_from(solved)
            is_solved = core.program.solve()
            work_left -= max(core.program.iterations, 0) * core.program.work_per_iteration
            if work_left <= 0:
                return
            if not is_solved:
                self._options |= self.incumbent.options
                continue
            self.support, (duals, link_duals) = core.support(), core.duals()
            duals[self.relaxation.forest.choices.rows] = 0
            for step in self.parameters.sift_steps:
                loop_prices = step * link_duals[self.relaxation.forest.loops] + (1 - step) * self._loop_prices
                self._query(step * duals + (1 - step) * self.prices, loop_prices)
            solved = core
            on_bound(self.bound, self.prices)
            tolerance = self.parameters.sift_tolerance * count**2
            is_converged = core.value(core.program.objective) >= self.bound - tolerance * abs(self.bound)
            if is_converged or until():
                return

    def settled(self) -> tuple[Relaxation, Floats]:
        """The relaxation with the best prices of those rules built in, and the plan-wide prices that go with it."""
        plan_wide = self.prices * self.space.rows.is_plan_wide
        return self.relaxation.settled(self.prices - plan_wide, self._loop_prices), plan_wide

    def _query(self, prices: Floats, loop_prices: Floats) -> None:
        priced, no_prices = self.relaxation.settled(prices, loop_prices), np.zeros_like(prices)
        starts, bound = priced.solve(no_prices)
        if bound < self.bound:
            self.bound, self.prices, self._loop_prices = bound, prices, loop_prices
        self._options |= least_regret(priced, priced.regrets(no_prices), self.parameters.sift_options)
        self._options[np.arange(self.space.jobs), starts] = True
