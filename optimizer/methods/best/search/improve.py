"""The main loop: raise the value and lower the bound until they meet."""

import numpy as np

from optimizer.methods.best.bound.branching import Tree
from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.methods.best.bound.promising_options import least_regret, with_ways_out
from optimizer.methods.best.bound.relaxation import OnBound, Relaxation
from optimizer.methods.best.bound.sifting import Sifting, entangled
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import search_core
from optimizer.methods.best.highs.proof import prove_core
from optimizer.methods.best.search.neighbourhoods import Neighbourhoods
from optimizer.methods.best.search.repair import repaired
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.result import ROUNDING
from optimizer.methods.settings import Stop
from optimizer.model import Bools, Floats


def improve(
    incumbent: Incumbent, gap: float, seed: int, checkpoint: Checkpoint, on_bound: OnBound = lambda *_: None
) -> Stop:
    while True:
        improvement = Improvement(incumbent, gap, seed, checkpoint, on_bound)
        stopped_by = improvement.run()
        if not improvement.is_outdated:
            return stopped_by


class Improvement:
    def __init__(self, incumbent: Incumbent, gap: float, seed: int, checkpoint: Checkpoint, on_bound: OnBound) -> None:
        self.incumbent, self.space, self.gap = incumbent, incumbent.space, max(gap, ROUNDING / 2)
        self.parameters = self.space.parameters
        self.rng, self.checkpoint, self.on_bound = np.random.default_rng(seed), checkpoint, on_bound
        self.bound, self.prices = np.inf, np.zeros(self.space.rows.count)
        self._excess = incumbent.excess
        self.sifted = np.zeros_like(self.space.allowed)
        """The options that entangled jobs take in the linear program."""

    @property
    def is_outdated(self) -> bool:
        """Whether the incumbent has come to exceed the limits less than the prices suppose."""
        return self.incumbent.excess != self._excess

    def run(self) -> Stop:
        tree = self._price()
        self._begin(tree)
        is_entangled = bool(self.sifted.any())
        neighbourhoods = Neighbourhoods(tree, self.incumbent, self.rng, is_entangled=is_entangled)
        idle_rounds, has_branched = 0, False
        while not self._is_done():
            distance, has_stalled = self.bound - self.incumbent.value, idle_rounds == self.parameters.patience
            alive = tree.root.regrets() <= tree.root.bound + ROUNDING * abs(tree.root.bound) - self.incumbent.value
            if alive.sum() - self.space.jobs <= (
                self.parameters.provable_options if has_stalled else self.parameters.few_options
            ):
                self._prove(alive)
                break
            if has_stalled:
                break
            if not (is_entangled and has_branched and idle_rounds < self.parameters.entangled_patience):
                leaf, has_branched = tree.grow(cutoff=self.incumbent.value), True
                self._lower_bound(tree.bound)
                if leaf and self._round(leaf, tree.support(leaf)):
                    neighbourhoods.guide = leaf
            neighbourhoods.explore(self._solve_core, until=self._is_done)
            has_progressed = self.bound - self.incumbent.value < (1 - self.parameters.progress) * distance
            idle_rounds = 0 if has_progressed else idle_rounds + 1
        return "gap" if self._is_done() else "stalled"

    def _price(self) -> Tree:
        """Price the budgets, and then any rules that entangle jobs."""
        relaxation = Relaxation.of(self.space, self.incumbent.capacity)
        generation = ColumnGeneration(relaxation, self.checkpoint)
        tree = Tree(generation, generation.solve(relaxation, self.prices, [], on_bound=self._lower_bound))
        if self._is_done() or (tree.root.is_converged and not entangled(relaxation).any()):
            return tree
        sifting = Sifting(tree.root, tree.support(tree.root), self.incumbent, self.checkpoint)
        for count in sifting.rounds():
            self._lower_bound(sifting.bound, sifting.prices)
            if count % self.parameters.sifts_per_repair == 0:
                self._repair(*sifting.settled())
            if self._is_done():
                break
        self.sifted = sifting.support & entangled(relaxation)[:, None]
        return Tree(generation, generation.solve(*sifting.settled(), [], on_bound=self._lower_bound))

    def _begin(self, tree: Tree) -> None:
        """Make a first schedule from the prices, and work out those that the planner is shown."""
        root = tree.root
        self._repair(root.relaxation, root.prices)
        if self.incumbent.value < self.parameters.misleading_prices * self.bound:
            self._repair(root.relaxation, np.zeros_like(root.prices))
        self.prices = tree.generation.solve(root.relaxation.with_more_money(), root.prices, root.columns).prices
        self.on_bound(self.bound, self.prices)

    def _repair(self, relaxation: Relaxation, prices: Floats) -> None:
        if not self._is_done():
            self.incumbent.offer_within(repaired(self.incumbent, relaxation.regrets(prices), self.checkpoint))

    def _round(self, leaf: Node, support: Bools) -> bool:
        """Look for a schedule near a leaf's fractional one, and say whether a better one was found."""
        if self._is_done():
            return False
        before, regrets = self.incumbent.starts, leaf.regrets()
        options = least_regret(leaf.relaxation, regrets, self.parameters.rounding_options) | self.sifted & np.isfinite(
            regrets
        )
        self._solve_core(with_ways_out(self.incumbent, support | options))
        if self.incumbent.starts is before:
            self._repair(leaf.relaxation, leaf.prices)
        return self.incumbent.starts is not before

    def _solve_core(self, options: Bools) -> bool:
        core = Core(self.space, options, self.incumbent.capacity, self.checkpoint)
        slack = self.parameters.core_slack * min(
            self.bound - self.incumbent.value, self.parameters.widest_slack_gap * abs(self.bound)
        )
        offer, start = self.incumbent.offer_within, self.incumbent.starts
        return search_core(
            core, start, offer, nodes=self.parameters.core_nodes, slack=slack, go_on=lambda: not self._is_done()
        )

    def _prove(self, alive: Bools) -> None:
        """Any better schedule uses only the options that are alive, so a bound on them holds for all."""

        def go_on(bound: float) -> bool:
            self._lower_bound(bound)
            return not self._is_done()

        core = Core(self.space, alive | self.incumbent.options, self.incumbent.capacity, self.checkpoint)
        prove_core(core, self.incumbent, go_on)

    def _is_done(self) -> bool:
        return self.is_outdated or (
            self.bound < np.inf and self.incumbent.value >= self.bound - self.gap * abs(self.bound)
        )

    def _lower_bound(self, bound: float, prices: Floats | None = None) -> None:
        if abs(bound) < self.space.least_gain:  # all that parts it from zero is the allowance for rounding
            bound = 0.0
        if bound < self.bound:
            self.bound = bound
            if prices is not None:
                self.prices = prices
            self.on_bound(self.bound, self.prices)
