"""Looking for a better schedule, move by move. Most draw a core, and hand it to the beam or to HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimizer.methods.best.anneal import annealed, can_anneal
from optimizer.methods.best.beam import Decisions, beam_search, mended
from optimizer.methods.best.bound.column_generation import ColumnGeneration
from optimizer.methods.best.bound.promising_options import with_ways_out
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.bound.sifting import entangled
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import search_core
from optimizer.methods.best.parameters import Climate
from optimizer.methods.best.search.goal import Goal
from optimizer.methods.best.search.neighbourhoods import Draw, Guide, Neighbourhoods
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import Bools, Ints


@dataclass(eq=False)
class Move:
    make: Callable[[], object]
    share: float = 1
    """Of the work, while it pays."""
    favour: float = 1
    spent: float = 0
    """The work that it has had, over its share and its favour at the time. The move that has had least is next."""


def is_densely_linked(relaxation: Relaxation) -> bool:
    """And open to annealing."""
    space, parameters = relaxation.space, relaxation.space.parameters
    has_loops = len(relaxation.forest.loops) > max(parameters.dense_loops * space.jobs, parameters.few_loops)
    return has_loops and can_anneal(space)


def climate_for(relaxation: Relaxation, is_even: bool) -> Climate | None:
    """None where annealing would not pay."""
    space, parameters = relaxation.space, relaxation.space.parameters
    if is_densely_linked(relaxation):
        return parameters.dense_climate
    if is_even or space.jobs > parameters.annealed_jobs or not can_anneal(space):
        return None
    is_crowded = space.rows.is_plan_wide.sum() > parameters.few_rows
    return parameters.crowded_climate if is_crowded else parameters.small_climate


class Searcher:
    """It changes nothing that another reads, so that two can work at once."""

    def __init__(
        self, incumbent: Incumbent, goal: Goal, generation: ColumnGeneration, root: Guide, rng: np.random.Generator
    ) -> None:
        self.incumbent, self.space, self.parameters = incumbent, incumbent.space, incumbent.space.parameters
        self.goal, self.generation, self.checkpoint, self.rng = goal, generation, generation.checkpoint, rng
        self.root, self.around = root, Neighbourhoods(generation, root, incumbent, rng)
        self.entangled = entangled(root.node.relaxation)
        self.is_even, self.climate = self.around.is_even, climate_for(root.node.relaxation, self.around.is_even)
        self.is_dense = self.climate is self.parameters.dense_climate
        self.is_small = self.climate is self.parameters.small_climate
        """Annealing is the only move under dense links, and the main one in a small plan with few rows."""
        self.work, self.last_work = 0.0, 0.0
        self.moves = self._moves()

    def search(self, work: float, until: Callable[[], bool]) -> None:
        """Make moves until they have taken this much work."""
        parameters, began = self.parameters, self._spent()
        while self._spent() < began + work and not until():
            move, before, distance = min(self.moves, key=lambda move: move.spent), self._spent(), self._distance()
            self.work += parameters.move_work + parameters.move_work_per_cell * self.space.value.size
            move.make()
            has_paid = self._distance() < (1 - parameters.paying_move) * distance
            move.favour = 1 if has_paid else max(move.favour * parameters.disfavour, parameters.least_favour)
            move.spent += (self._spent() - before) / (move.share * move.favour)
        self.last_work = self._spent() - began

    def is_done(self) -> bool:
        return self.goal.is_ended_by(self.incumbent)

    def anneal(self) -> None:
        """Each outcome is good in some parts of the plan, so the best mix of them is better still."""
        parameters, root, climate = self.parameters, self.root, self.climate
        assert climate
        found, last, work = annealed(root.node, root.regrets, self.incumbent, climate, self.rng, self.checkpoint)
        self.work += work
        mix = self.incumbent.options
        for starts in (*found[: parameters.mates], last):
            mix |= self.space.options(starts)
        if found and self.incumbent.offer_within(found[0]):
            self.around.guide = root
        if self.is_done():
            return
        if climate.is_crossed_by_highs:
            self._solve(mix)
        else:
            self._beam(root, mix, self.incumbent.starts, parameters.crossing_width)

    def _moves(self) -> list[Move]:
        raise NotImplementedError

    def _by_beam(self, draw: Draw, width: float, share: float = 1) -> Move:
        """A beam that finds nothing is wider the next time."""
        parameters = self.parameters

        def make() -> None:
            nonlocal width
            guide, core = draw(round(self.rng.triangular(*parameters.drawn_options)))
            if self.rng.random() < parameters.ways_out_chance:
                core = with_ways_out(self.incumbent, core)
            if not self._beam(guide, core, self.incumbent.starts, width):
                width = min(width * parameters.widening, parameters.widest)

        return Move(make, share)

    def _by_highs(self, draw: Draw, size: float, share: float = 1) -> Move:
        """A core grows while HiGHS solves it, and shrinks when it cannot."""
        parameters = self.parameters

        def make() -> None:
            nonlocal size
            is_solved = self._solve(self.incumbent.options | draw(round(size))[1])
            size = size * parameters.growth if is_solved else size / parameters.growth
            size = min(max(size, parameters.smallest_size), parameters.largest_size)

        return Move(make, share)

    def _highs_moves(self) -> list[Move]:
        parameters, around, size = self.parameters, self.around, self.parameters.first_size
        if not self.entangled.any():
            return [self._by_highs(draw, size) for draw in (around.repriced, around.budget, around.period)]
        wide = [
            self._by_highs(draw, size * parameters.entangled_size_factor) for draw in (around.repriced, around.budget)
        ]
        return [*wide, self._by_highs(around.clusters, size, parameters.cluster_share)]

    def _beam(self, guide: Guide, core: Bools, base: Ints, width: float, *, mends: bool = False) -> bool:
        """Returns whether it found a better schedule. Mending pays where there is no good one nearby yet."""
        core = core | self.space.options(base)
        decisions = Decisions(guide.node.relaxation, guide.node.prices, guide.regrets, core, base, self.rng)
        found, work = beam_search(decisions, round(width), self.incumbent.value, self.rng, self.checkpoint)
        self.work += work
        return self.incumbent.offer_within(found) or (mends and self._mend(guide, core, found))

    def _mend(self, guide: Guide, core: Bools, miss: Ints) -> bool:
        node, core = guide.node, core | self.around.cheap_moves(guide)
        found, work = mended(node.relaxation, node.prices, core, miss, self.rng, self.checkpoint)
        self.work += work
        return self.incumbent.offer_within(found)

    def _round_by_highs(self, guide: Guide, size: int) -> None:
        sifted = self.root.support & self.entangled[:, None] & np.isfinite(guide.regrets)
        self._solve(self.around.near(guide._replace(support=guide.support | sifted), size))

    def _solve(self, options: Bools) -> bool:
        """Returns whether HiGHS came to the end of this core."""
        core = Core(self.space, options, self.incumbent.capacity, self.checkpoint)
        return self._search_core(core, self.incumbent.offer_within)

    def _search_core(self, core: Core, offer: Callable[[Ints], object]) -> bool:
        parameters = self.parameters
        slack = parameters.core_slack * np.clip(self._distance(), 0, parameters.widest_slack_gap * abs(self.goal.bound))
        start, nodes = self.incumbent.starts, parameters.core_nodes
        is_solved = search_core(core, start, offer, nodes=nodes, slack=slack, go_on=lambda: not self.is_done())
        self.work += core.program.work if len(core.jobs) else 0
        return is_solved

    def _distance(self) -> float:
        return self.goal.bound - self.incumbent.value

    def _spent(self) -> float:
        return self.work + self.generation.work
