"""Large neighbourhood search: the ways to draw the part of the incumbent that is set free."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.methods.best.bound.promising_options import least_regret, with_ways_out
from optimizer.methods.best.bound.sifting import entangled
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import OUT, Bools, Floats, Ints


class Guide(NamedTuple):
    """A node whose prices say which options are promising."""

    node: Node
    regrets: Floats
    support: Bools
    """The options in its fractional schedule."""

    @classmethod
    def of(cls, node: Node, generation: ColumnGeneration) -> Self:
        return cls(node, node.regrets(), generation.support(node))

    def promising(self, count: int, among: Bools | None = None, rng: np.random.Generator | None = None) -> Bools:
        """More than `count` in a large plan with many links, where a move takes an option of each job that follows."""
        relaxation, space = self.node.relaxation, self.node.relaxation.space
        if space.jobs > space.parameters.few_jobs:
            count = round(count * (1 + space.parameters.linked_options * min(1, len(space.links.after) / space.jobs)))
        return least_regret(relaxation, self.regrets, count, among=among, rng=rng)


Draw = Callable[[int], tuple[Guide, Bools]]
"""Draws about so many options, and says what guided it."""


class Neighbourhoods:
    def __init__(
        self, generation: ColumnGeneration, root: Guide, incumbent: Incumbent, rng: np.random.Generator
    ) -> None:
        self.generation, self.incumbent, self.space, self.rng = generation, incumbent, incumbent.space, rng
        self.parameters, self.root = self.space.parameters, root
        self.floors = [limit for limit in self.space.rows.limits if limit.is_floor and limit.is_plan_wide]
        is_plain = not len(self.space.links.after) and not entangled(root.node.relaxation).any()
        self.is_even = is_plain and self.space.rows.sizes.max(initial=0) < self.parameters.large_job
        """Whether it is a knapsack of like items. Nothing is then worth branching on, and wide beams do best."""
        self.guide = root
        """The branch in which the incumbent was found."""

    def near(self, guide: Guide, size: int) -> Bools:
        """Around a fractional schedule.

        A floor cannot be kept by leaving jobs out. So each gets options of its own, and all those of its split jobs.
        """
        options = guide.support | guide.promising(size) | self._at_other_prices(guide)
        for limit in self.floors:
            among = np.bincount(limit.members, minlength=self.space.jobs) > 0
            options |= guide.promising(self.parameters.floor_options, among)
            split = np.flatnonzero(among & (guide.support.sum(axis=1) > 1))
            options[split] |= np.isfinite(guide.regrets[split])
        return with_ways_out(self.incumbent, options)

    def cheap_moves(self, guide: Guide) -> Bools:
        """The options of least regret whatever their size, so that many are of small jobs."""
        finite = guide.regrets[np.isfinite(guide.regrets)]
        count = min(self.space.jobs + self.parameters.mending_options, len(finite) - 1)
        finite.partition(count)
        return with_ways_out(self.incumbent, guide.regrets <= finite[count])

    def anywhere(self, size: int) -> tuple[Guide, Bools]:
        guide = self.root if self.is_even or self.rng.random() < self.parameters.root_chance else self.guide
        return guide, guide.promising(size, rng=self.rng) | self._at_other_prices(guide)

    def budget(self, size: int) -> tuple[Guide, Bools]:
        """The jobs of one budget."""
        return self.guide, self.guide.promising(size, self._costly_budget(self.guide), self.rng)

    def period(self, size: int) -> tuple[Guide, Bools]:
        """The jobs of one budget that start around one month, or not at all."""
        guide, starts = self.guide, self.incumbent.starts
        month = starts[self._choose(self._losses(guide))] or self.rng.integers(self.space.months) + 1
        is_near = (np.abs(starts - month) <= self.parameters.period_months) | (starts == OUT)
        return guide, guide.promising(size, self._costly_budget(guide) & is_near, self.rng)

    def repriced(self, size: int) -> tuple[Guide, Bools]:
        """The jobs of one budget, at the prices that result when the largest stay where they are."""
        sizes = self.space.rows.sizes * self.space.is_free * self.rng.lognormal(0, 0.3, self.space.jobs)
        count = round((self.space.jobs / 8) ** self.rng.uniform(0.3, 1))
        root = replace(self.root.node, prices=self.guide.node.prices)
        node = self.pinned(root, np.argsort(-sizes)[:count], self.incumbent.starts)
        if node.bound <= self.incumbent.value:
            return self.budget(size)
        guide = Guide.of(node, self.generation)
        among = self._costly_budget(guide)
        return guide, guide.promising(size, among, self.rng) | guide.support & among[:, None]

    def clusters(self, size: int) -> tuple[Guide, Bools]:
        """A few groups of jobs that share links or small limits, and some others to balance the budgets."""
        guide, among = self.guide, np.zeros(self.space.jobs, dtype=bool)
        losses = self._losses(guide)
        for _ in range(size // 4):
            cluster = [self._choose(losses)]
            for job in cluster:  # grows as it goes
                newcomers = [other for other in self.related[job] if other not in cluster]
                cluster += newcomers[: self.parameters.cluster_jobs - len(cluster)]
            among[cluster] = True
            if among.sum() > size / 4:
                break
        others = guide.promising(self.parameters.first_size, ~among, self.rng)
        return guide, guide.promising(4 * size, among, self.rng) | others

    def pinned(self, node: Node, jobs: Ints, starts: Ints) -> Node:
        """A branch of `node` in which `jobs` are held where the schedule `starts` has them."""
        relaxation, months = node.relaxation, np.arange(self.space.months + 1)
        columns = self.generation.columns(relaxation, starts)
        for job in jobs[np.isfinite(relaxation.worth[jobs, starts[jobs]])].tolist():
            relaxation = relaxation.without(job, months != starts[job])
        return self.generation.solve(relaxation, node.prices, columns, self.incumbent.value)

    def _at_other_prices(self, guide: Guide) -> Bools:
        """In a small plan, deciding one large job moves the prices far. These are the options that pay best then."""
        node, parameters, options = guide.node, self.parameters, np.zeros_like(self.space.allowed)
        if self.space.jobs <= parameters.few_jobs and not self.is_even:
            spread = parameters.price_spread / np.sqrt(self.space.jobs)
            for _ in range(parameters.other_prices):
                prices = node.prices * self.rng.lognormal(0, spread * self.rng.uniform(0.3, 1), len(node.prices))
                options[np.arange(self.space.jobs), node.relaxation.solve(prices)[0]] = True
                self.generation.work += self.space.value.size + 20_000
        return options

    def _costly_budget(self, guide: Guide) -> Bools:
        """The members of a limit, drawn by how much of the gap lies in it, with the small trees that they are in."""
        rows, losses, tree_of = self.space.rows, self._losses(guide), guide.node.relaxation.forest.tree_of
        unspent = rows.split(guide.node.prices * (self.incumbent.capacity - self.incumbent.used))
        gaps = [losses[limit.members].sum() + next(unspent).sum() for limit in rows.limits]
        among = np.full(self.space.jobs, not gaps)
        if gaps:
            among[rows.limits[self._choose(np.array(gaps))].members] = True
        return among | np.isin(tree_of, tree_of[among]) & (
            np.bincount(tree_of)[tree_of] <= self.parameters.cluster_jobs
        )

    def _losses(self, guide: Guide) -> Floats:
        """By job, the regret of its present start."""
        own = guide.regrets[np.arange(self.space.jobs), self.incumbent.starts]
        return np.where(np.isfinite(own), own, 0)

    def _choose(self, weights: Floats) -> int:
        weights = weights + 1e-6 * self.space.unit
        return int(self.rng.choice(len(weights), p=weights / weights.sum()))

    @cached_property
    def related(self) -> dict[int, list[int]]:
        """By job, those that it shares a link or a small limit with."""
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
