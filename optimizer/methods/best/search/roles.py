"""The two searchers. The leader's moves hold Python's lock for much of their time, and the assistant's do not."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from optimizer.methods.best.bound.branching import Tree
from optimizer.methods.best.highs.core import NO_LIMIT, Core
from optimizer.methods.best.search.neighbourhoods import Guide
from optimizer.methods.best.search.searcher import Move, Searcher
from optimizer.model import Bools, Ints


class Leader(Searcher):
    """It branches, runs the narrow beams and anneals."""

    latest_leaf: Guide | None = None

    def merge(self, assistant: "Assistant", before: Ints) -> None:
        """If both have bettered the schedule `before`, the best mix of the two may be better than either."""
        mine, theirs = self.incumbent.starts, assistant.incumbent.starts
        if theirs is not before:
            if self.incumbent.offer_within(theirs):
                self.around.guide = assistant.around.guide
            if mine is not before:
                self._solve(self.space.options(mine) | self.space.options(theirs))

    def _moves(self) -> list[Move]:
        parameters, around, width = self.parameters, self.around, self.parameters.first_width
        if self.is_dense:
            return [Move(self.anneal)]
        if self.is_even:
            return [Move(self._plunge, 1 / parameters.main_share), self._by_beam(around.anywhere, width)]
        moves = [Move(self._plunge, parameters.branching_share)]
        if self.climate:
            moves.append(Move(self.anneal, parameters.annealing_share))
        moves += [
            self._by_beam(draw, width) for draw in (around.budget, around.repriced, around.period, around.anywhere)
        ]
        if self.entangled.any():
            moves += self._highs_moves()
        return moves

    def _plunge(self) -> None:
        """Branch down to a leaf, and look for a schedule near its fractional one."""
        leaf = self._tree.grow(cutoff=self.incumbent.value)
        self.goal.lower(self._tree.bound)
        if not leaf or self.is_done():
            return
        guide = self.root if leaf is self.root.node else Guide.of(leaf, self.generation)
        is_first, self.latest_leaf = not self.latest_leaf, guide
        if (has_paid := self._round_leaf(guide)) or is_first:
            self.around.guide = guide
        if not is_first or self.is_done():
            return
        if not has_paid and (self.around.floors or self.entangled.any()):
            self._rescue(guide)
        elif self.entangled.any():  # slowly now, with a fair schedule in hand
            options = self.parameters.untangling_options * int(self.entangled.sum())
            self._round_leaf(guide, min(options, self.parameters.most_untangling_options))

    def _round_leaf(self, guide: Guide, further_options: int = 0) -> bool:
        """`further_options` are for the entangled jobs."""
        core, base = self.around.near(guide, self.parameters.beam_options), guide.node.starts
        if self.entangled.any():
            base = self._untangled(guide, base, core | guide.promising(further_options, self.entangled))
            # That has shifted much money, which the other jobs make up for at new prices, if there are enough of them.
            node = self.around.pinned(guide.node, np.flatnonzero(self.entangled), base)
            if node.bound > self.incumbent.value:
                guide = Guide.of(node, self.generation)
                core = self.around.near(guide, self.parameters.beam_options)
                base = np.where(self.entangled, base, node.starts)
        return self._beam(guide, core, base, self.parameters.first_width, mends=True)

    def _rescue(self, guide: Guide) -> None:
        """A beam can corner itself between floors and caps, or have too few free jobs. HiGHS sees every rule."""
        before = self.incumbent.starts
        for size in self.parameters.rescue_options:
            if self.incumbent.starts is before:
                self._round_by_highs(guide, size)

    def _untangled(self, guide: Guide, priced: Ints, core: Bools) -> Ints:
        """The `priced` schedule, with entangled jobs placed by HiGHS so as to keep all rules but the plan-wide ones."""
        space, is_entangled = self.space, self.entangled[:, None]
        profits = space.value.copy()
        space.rows.charge(profits, guide.node.prices)
        options = (core | self.root.support) & np.isfinite(guide.regrets) | self.incumbent.options
        options = np.where(is_entangled, options, space.options(priced))
        capacity = np.where(space.rows.is_plan_wide, NO_LIMIT, self.incumbent.capacity)
        found = [np.where(self.entangled, self.incumbent.starts, priced)]
        self._search_core(Core(replace(space, value=profits), options, capacity, self.checkpoint), found.append)
        return found[-1]

    @cached_property
    def _tree(self) -> Tree:
        return Tree(self.generation, self.root.node)


class Assistant(Searcher):
    """It anneals, and runs HiGHS and the wide beams, on a copy of the leader's schedule."""

    _leaf: Guide | None = None

    def follow(self, leader: Leader) -> None:
        self.incumbent.take_from(leader.incumbent)
        self.goal, self.around.guide, self._leaf = leader.goal.snapshot(), leader.around.guide, leader.latest_leaf

    def _moves(self) -> list[Move]:
        parameters = self.parameters
        if self.is_dense:
            return [Move(self.anneal)]
        moves = [*self._highs_moves(), Move(self._round, parameters.rounding_share)]
        if not self.entangled.any():
            share = parameters.main_share if self.is_even else 1
            moves.append(self._by_beam(self.around.anywhere, parameters.wide_width, share))
        if self.is_small:
            later = [replace(move, spent=parameters.annealing_lead) for move in moves]
            return [Move(self.anneal, parameters.main_share), *later]
        return [Move(self.anneal), *moves] if self.climate else moves

    def _round(self) -> None:
        """Look for a schedule near the fractional one of the leader's latest leaf."""
        guide, before = self._leaf or self.root, self.incumbent.starts
        self._round_by_highs(guide, self.parameters.rounding_options)
        if self.incumbent.starts is not before:
            self.around.guide = guide
