"""Large neighbourhood search: free one part of the incumbent, and let HiGHS do it better."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

import numpy as np

from optimizer.methods.best.bound.branching import Tree
from optimizer.methods.best.bound.column_generation import Node
from optimizer.methods.best.bound.promising_options import least_regret
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import OUT, Bools, Floats


class Neighbourhoods:
    def __init__(self, tree: Tree, incumbent: Incumbent, rng: np.random.Generator, *, is_entangled: bool) -> None:
        self.tree, self.incumbent, self.space, self.rng = tree, incumbent, incumbent.space, rng
        self.parameters = self.space.parameters
        self.guide = tree.root
        """The node whose prices say which options are promising."""
        others = [self._clusters] * self.parameters.cluster_turns if is_entangled else [self._period]
        self._turns = [self._repriced, self._budget, *others]
        self._sizes = dict.fromkeys(self._turns, float(self.parameters.first_size))
        if is_entangled:
            self._sizes[self._repriced] *= self.parameters.entangled_size_factor
            self._sizes[self._budget] *= self.parameters.entangled_size_factor

    def explore(self, solve: Callable[[Bools], bool], until: Callable[[], bool]) -> None:
        """Take one round of turns. `solve` takes a core's options, and says whether it was solved to the end."""
        for kind in self._turns:
            if until():
                return
            size = self._sizes[kind]
            is_solved = solve(self.incumbent.options | kind(round(size)))
            size = size * self.parameters.growth if is_solved else size / self.parameters.growth
            self._sizes[kind] = min(max(size, self.parameters.smallest_size), self.parameters.largest_size)

    def _budget(self, size: int) -> Bools:
        """The jobs of one budget."""
        regrets = self.guide.regrets()
        return self._draw(regrets, size, self._costly_budget(self.guide, regrets))

    def _period(self, size: int) -> Bools:
        """The jobs of one budget that start around one month, or not at all."""
        regrets, starts = self.guide.regrets(), self.incumbent.starts
        month = starts[self._choose(self._losses(regrets))] or self.rng.integers(self.space.months) + 1
        is_near = (np.abs(starts - month) <= self.parameters.period_months) | (starts == OUT)
        return self._draw(regrets, size, self._costly_budget(self.guide, regrets) & is_near)

    def _repriced(self, size: int) -> Bools:
        """The jobs of one budget, at the prices that result when the largest stay where they are."""
        sizes = self.space.rows.sizes * self.space.is_free * self.rng.lognormal(0, 0.3, self.space.jobs)
        count = round((self.space.jobs / 8) ** self.rng.uniform(0.3, 1))
        node = self.tree.pinned(np.argsort(-sizes)[:count], self.incumbent, self.guide.prices)
        if node.bound <= self.incumbent.value:
            return self._budget(size)
        regrets = node.regrets()
        among = self._costly_budget(node, regrets)
        return self._draw(regrets, size, among) | self.tree.support(node) & among[:, None]

    def _clusters(self, size: int) -> Bools:
        """A few groups of jobs that share links or small limits, and some others to balance the budgets."""
        regrets, among = self.guide.regrets(), np.zeros(self.space.jobs, dtype=bool)
        losses = self._losses(regrets)
        for _ in range(size // 4):
            cluster = [self._choose(losses)]
            for job in cluster:  # grows as it goes
                newcomers = [other for other in self._related[job] if other not in cluster]
                cluster += newcomers[: self.parameters.cluster_jobs - len(cluster)]
            among[cluster] = True
            if among.sum() > size / 4:
                break
        return self._draw(regrets, 4 * size, among) | self._draw(regrets, self.parameters.first_size, ~among)

    def _draw(self, regrets: Floats, size: int, among: Bools) -> Bools:
        return least_regret(self.guide.relaxation, regrets, size, among=among, rng=self.rng)

    def _costly_budget(self, node: Node, regrets: Floats) -> Bools:
        """The members of a limit, drawn by how much of the gap lies in it, with the small trees that they are in."""
        rows, losses, tree_of = self.space.rows, self._losses(regrets), node.relaxation.forest.tree_of
        unspent = rows.split(node.prices * (self.incumbent.capacity - self.incumbent.used))
        gaps = [losses[limit.members].sum() + next(unspent).sum() for limit in rows.limits]
        among = np.full(self.space.jobs, not gaps)
        if gaps:
            among[rows.limits[self._choose(np.array(gaps))].members] = True
        return among | np.isin(tree_of, tree_of[among]) & (
            np.bincount(tree_of)[tree_of] <= self.parameters.cluster_jobs
        )

    def _losses(self, regrets: Floats) -> Floats:
        """By job, the regret of its present start."""
        own = regrets[np.arange(self.space.jobs), self.incumbent.starts]
        return np.where(np.isfinite(own), own, 0)

    def _choose(self, weights: Floats) -> int:
        weights = weights + 1e-6 * self.space.unit
        return int(self.rng.choice(len(weights), p=weights / weights.sum()))

    @cached_property
    def _related(self) -> dict[int, list[int]]:
        related: dict[int, list[int]] = defaultdict(list)
        for limit in self.space.rows.limits:
            members = limit.members.tolist()
            if len(members) <= self.parameters.cluster_jobs:
                for job in members:
                    related[job] += members
        for neighbours in self.space.predecessors, self.space.successors:
            for job, links in neighbours.items():
                related[job] += [other for other, _ in links]
        return related
