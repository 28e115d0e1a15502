"""The two searchers where links are dense, and prices say little about single jobs.

One anneals, again and again. Each outcome is good in some parts of the plan, and the other searcher crosses it with the
best schedule to keep those.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from optimizer.methods.best.search.annealing import Annealing
from optimizer.methods.best.search.neighbourhoods import Guide
from optimizer.methods.best.search.roles import Assistant, Leader
from optimizer.methods.best.search.searcher import Move
from optimizer.model import Bools, Floats, Ints


class Annealer(Leader):
    @cached_property
    def outcomes(self) -> list[Ints]:
        """Those that have not been handed over yet. They keep the links, but only roughly the limits."""
        return []

    def anneal(self) -> None:
        """Anneal, and let the beam bring the outcome within the limits."""
        base, near, prices = self._annealing.run(self.root.node.prices, self.rng, self.checkpoint)
        self.work += self._annealing.work
        profits = np.where(near, self.space.value, -np.inf)
        self.space.rows.charge(profits, prices)
        guide = Guide(replace(self.root.node, prices=prices), profits.max(axis=1, keepdims=True) - profits, near)
        self._beam(guide, guide.promising(self.parameters.beam_options), base, self.parameters.first_width, mends=True)
        self.outcomes.append(base)

    def _moves(self) -> list[Move]:
        return [Move(self.anneal)]

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self.root.node.relaxation, self.incumbent.starts)


class Crosser(Assistant):
    def follow(self, leader: Leader) -> None:
        super().follow(leader)
        assert isinstance(leader, Annealer)
        self._mates.extend(leader.outcomes)
        leader.outcomes.clear()

    def search(self, work: float, until: Callable[[], bool]) -> None:
        began = self._spent()
        while self._mates and not until():
            self._solve(self.incumbent.options | self.space.options(self._mates.pop()))
        super().search(work + began - self._spent(), until)

    @cached_property
    def _mates(self) -> list[Ints]:
        return []

    def _moves(self) -> list[Move]:
        return [self._by_highs(draw, self.parameters.first_size) for draw in (self._stretch, self._patch)]

    def _stretch(self, size: int) -> tuple[Guide, Bools]:
        """The jobs that start near one month, at all their starts that are as near to it."""
        space = self.space
        times = np.roll(np.arange(1, space.months + 2), 1)  # being left out comes last
        distance = np.abs(times - self.rng.uniform(1, space.months + 1))
        turn = np.maximum(distance, distance[self.incumbent.starts, None]) + self.rng.random((space.jobs, 1))
        return self.root, self._first(turn, space.useful, size)

    def _patch(self, size: int) -> tuple[Guide, Bools]:
        """The jobs that are a few links from one of two jobs, at the starts next to their own."""
        space, starts = self.space, self.incumbent.starts
        place = np.roll(np.roll(space.useful, -1, axis=1).cumsum(axis=1), 1, axis=1)
        is_next = np.abs(place - place[np.arange(space.jobs), starts, None]) <= self.rng.integers(1, 3)
        turn, patch = np.full(space.jobs, np.inf), self.rng.integers(space.jobs, size=2).tolist()
        turn[patch] = 0
        for count, job in enumerate(patch):  # grows as it goes
            for other in self.around.related[job]:
                if turn[other] == np.inf:
                    turn[other] = count
                    patch.append(other)
        turn = np.where(np.isinf(turn), space.jobs + self.rng.random(space.jobs), turn)
        return self.root, self._first(np.broadcast_to(turn[:, None], is_next.shape), space.useful & is_next, size)

    def _first(self, turn: Floats, among: Bools, count: int) -> Bools:
        """About `count` of the options that the schedule does not take."""
        among = among & ~self.incumbent.options
        return among & (turn <= np.sort(turn[among])[:count].max(initial=-np.inf))
