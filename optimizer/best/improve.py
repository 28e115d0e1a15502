"""The main loop: raise the value and lower the bound until they meet."""

from collections.abc import Callable

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.best.branching import Tree
from optimizer.best.core import Core
from optimizer.best.highs import Checkpoint
from optimizer.best.incumbent import Incumbent
from optimizer.best.master import ColumnGeneration, Node
from optimizer.best.neighbourhood import least_regret, with_ways_out
from optimizer.best.relaxation import Relaxation
from optimizer.best.sifting import entangled, sift
from optimizer.settings import Stop

CORE_OPTIONS = 500
GROWTH = 1.25
NODES = 20
PATIENCE = 8
SMALL, PROVABLE = 600, 8000
ROUNDING = 1e-10
"""The share of the bound that floating-point sums may be off by."""


class Improvement:
    def __init__(
        self, incumbent: Incumbent, seed: int, on_bound: Callable[[float, Floats], None] = lambda *_: None
    ) -> None:
        self.incumbent, self.space, self.on_bound = incumbent, incumbent.space, on_bound
        self.rng = np.random.default_rng(seed)
        self.bound, self.prices = np.inf, np.zeros(self.space.rows.count)
        self.fractional = np.zeros_like(self.space.allowed)

    def run(self, gap: float, checkpoint: Checkpoint) -> Stop:
        self.gap, self.checkpoint = gap, checkpoint
        if not self.space.jobs:
            return "gap"
        tree = self._plant()
        guide, rounded, failures = tree.root, set(), 0
        root_regrets = tree.root.regrets()
        while not self._is_done():
            distance = self.bound - self.incumbent.value
            alive = root_regrets <= tree.root.bound * (1 + ROUNDING) - self.incumbent.value
            if alive.sum() - self.space.jobs <= (SMALL if failures < PATIENCE else PROVABLE):
                self._prove(alive)
                break
            if failures == PATIENCE:
                break
            leaf = tree.plunge(cutoff=self.incumbent.value)
            self._lower_bound(tree.bound)
            size = round(CORE_OPTIONS * GROWTH**failures)
            if leaf not in rounded and not self._is_done():
                rounded.add(leaf)
                guide = leaf if self._round(leaf, tree.generation.shares(leaf) > 0, size) else guide
            if not self._is_done():
                self._explore(guide, size)
            failures = 0 if self.bound - self.incumbent.value < 0.98 * distance else failures + 1
        return "gap" if self._is_done() else "stalled"

    def _plant(self) -> Tree:
        """Price the whole problem."""
        relaxation = Relaxation.of(self.space, self.incumbent.capacity)
        generation = ColumnGeneration(relaxation, self.checkpoint)
        root = generation.solve(relaxation, self.prices, [], on_bound=self._lower_bound)
        if not self._is_done() and (entangled(relaxation).any() or not root.is_converged):
            support = generation.shares(root) > 0
            relaxation, prices, support = sift(
                relaxation, root.prices, support, self.incumbent, self.checkpoint, self._lower_bound
            )
            self.fractional = support & entangled(relaxation)[:, None]
            root = generation.solve(relaxation, prices, [], on_bound=self._lower_bound)
        return Tree(generation, root)

    def _round(self, leaf: Node, support: Bools, size: int) -> bool:
        """Look for a schedule near a leaf's fractional one."""
        value, regrets = self.incumbent.value, leaf.regrets()
        options = support | least_regret(leaf.relaxation, regrets, size) | self.fractional & np.isfinite(regrets)
        self._core(with_ways_out(self.space, options)).search(
            self.incumbent, self.incumbent.offer_within, nodes=NODES, slack=self._slack(), enough=self._is_done
        )
        return self.incumbent.value > value

    def _explore(self, guide: Node, size: int) -> None:
        """Large neighbourhood search: look for a better schedule near the incumbent."""
        options = self.incumbent.options | least_regret(guide.relaxation, guide.regrets(), size, self.rng)
        self._core(options).search(
            self.incumbent, self.incumbent.offer_within, nodes=NODES, slack=self._slack(), enough=self._is_done
        )

    def _prove(self, alive: Bools) -> None:
        """Any better schedule uses only the options that are alive, so HiGHS's bound on them holds for all."""
        self._core(alive | self.incumbent.options).prove(self.incumbent, self._lower_bound, enough=self._is_done)

    def _core(self, options: Bools) -> Core:
        return Core(self.space, options, self.incumbent.capacity, self.checkpoint)

    def _slack(self) -> float:
        return 0.05 * min(self.bound - self.incumbent.value, 1e-3 * self.bound)

    def _is_done(self) -> bool:
        return self.bound - self.incumbent.value <= max(self.gap, ROUNDING) * abs(self.bound)

    def _lower_bound(self, bound: float, prices: Floats | None = None) -> None:
        if bound < self.bound:
            self.bound, self.prices = bound, self.prices if prices is None else prices
            self.on_bound(self.bound, self.prices)
