"""The main loop: raise the value and lower the bound until they meet."""

from functools import partial

import numpy as np

from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.methods.best.bound.relaxation import OnBound, Relaxation
from optimizer.methods.best.bound.sifting import Sifting, entangled
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.proof import prove_core
from optimizer.methods.best.search.goal import Goal
from optimizer.methods.best.search.neighbourhoods import Guide
from optimizer.methods.best.search.repair import repaired
from optimizer.methods.best.search.roles import Assistant, Leader
from optimizer.methods.best.search.searcher import is_densely_linked
from optimizer.methods.best.second_core import SecondCore
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.result import ROUNDING
from optimizer.methods.settings import Settings, Stop
from optimizer.model import Bools, Floats


def improve(incumbent: Incumbent, settings: Settings, checkpoint: Checkpoint, on_bound: OnBound | None = None) -> Stop:
    while True:
        goal = Goal(incumbent, settings.gap, on_bound)
        with SecondCore(checkpoint) as second_core:
            Improvement(incumbent, goal, settings, checkpoint, second_core).run()
        if not goal.is_outdated_by(incumbent):
            return "gap" if goal.is_ended_by(incumbent) else "stalled"


class Improvement:
    def __init__(
        self, incumbent: Incumbent, goal: Goal, settings: Settings, checkpoint: Checkpoint, second_core: SecondCore
    ) -> None:
        self.incumbent, self.space, self.parameters = incumbent, incumbent.space, incumbent.space.parameters
        self.goal, self.settings, self.checkpoint, self.second_core = goal, settings, checkpoint, second_core
        self.rng, self._has_tried_proof = np.random.default_rng(settings.seed), False
        relaxation = Relaxation.of(self.space, incumbent.capacity)
        self.is_dense = is_densely_linked(relaxation)
        self.generation = ColumnGeneration(relaxation, checkpoint)
        self.root = self._priced(relaxation, goal.prices)

    def run(self) -> None:
        leader = self._annealer() if self.is_dense else self._leader()
        if self.incumbent.value < self.parameters.misleading_prices * self.goal.bound:
            self._repair(self.root.node.prices)
            self._repair(np.zeros_like(self.root.node.prices))
        if self.goal.on_bound:
            self.goal.show(self._prices_of_more_money())
        if not self._is_done():
            self._take_rounds(leader)
            self._prove_last()

    def _leader(self) -> Leader:
        """One that has made its opening moves."""
        node = self.root.node
        if not self._is_done() and (entangled(node.relaxation).any() or not node.is_converged):
            sifting = self._sifting()
            sifting.run(self.goal.lower, until=self._is_done)
            self._settle(sifting)
        leader = Leader(self.incumbent, self.goal, self.generation, self.root, self.rng)
        if leader.climate is self.parameters.cut_climate and not self._is_done():
            leader.anneal()  # rounding by HiGHS is slow, and far slower without a fair schedule to start from
        leader.search(1 if leader.climate else self.parameters.opening_work, until=self._is_round_over)
        return leader

    def _annealer(self) -> Leader:
        """The same for dense links. Their prices come slowly, and annealing need not wait for them."""
        leader, sifting = Leader(self.incumbent, self.goal, self.generation, self.root, self.rng), self._sifting()
        if not self._is_done():
            see_through = self.second_core.begin(partial(sifting.run, self.goal.lower))
            for _ in range(self.parameters.first_annealings):
                leader.anneal()
            see_through()
            self._settle(sifting)
        return leader

    def _sifting(self) -> Sifting:
        """It prices the rules that entangle jobs, and any budgets whose prices have not settled."""
        return Sifting(self.root.node, self.root.support, self.incumbent.copy(), self.second_core.checkpoint)

    def _settle(self, sifting: Sifting) -> None:
        root = self._priced(*sifting.settled())
        self.root = root._replace(support=root.support | sifting.support & entangled(root.node.relaxation)[:, None])

    def _priced(self, relaxation: Relaxation, prices: Floats) -> Guide:
        return Guide.of(self.generation.solve(relaxation, prices, on_bound=self.goal.lower), self.generation)

    def _prices_of_more_money(self) -> Floats:
        root: Node = self.root.node
        return self.generation.solve(root.relaxation.with_more_money(), root.prices, root.columns).prices

    def _repair(self, prices: Floats) -> None:
        if not self._is_done():
            root = self.root
            regrets = root.regrets if prices is root.node.prices else root.node.relaxation.regrets(prices)
            self.incumbent.offer_within(repaired(self.incumbent, regrets, self.checkpoint))

    def _take_rounds(self, leader: Leader) -> None:
        """Two searchers set out from the same schedule, and what they find is merged; until that ceases to pay.

        Neither hears of the other during a round, so the outcome is the same on one core as on two.
        """
        parameters, incumbent, goal = self.parameters, self.incumbent, self.goal
        generation = ColumnGeneration(self.root.node.relaxation, self.second_core.checkpoint)
        assistant = Assistant(incumbent.copy(), goal.snapshot(), generation, self.root, self.rng.spawn(1)[0])
        round_work = parameters.small_round_work if leader.is_small else parameters.round_work
        idle_rounds, idle_work, value, bound = 0, 0.0, incumbent.value, goal.bound
        while idle_rounds < self._patience(leader) and idle_work < self._most_idle_work(leader):
            if self._is_proof_due():
                self._has_tried_proof = True
                self._prove(parameters.first_proof_nodes)
            if self._is_done():
                return
            before, work = incumbent.starts, max(round_work, assistant.last_work)
            assistant.follow(leader)
            see_through = self.second_core.begin(partial(assistant.search, round_work, assistant.is_done))
            leader.search(work, until=self._is_round_over)
            if self._is_done():
                return
            see_through()
            leader.merge(assistant, before)
            idle_rounds, idle_work = idle_rounds + 1, idle_work + max(leader.last_work, assistant.last_work)
            gain = incumbent.value - value
            is_nearer = gain + bound - goal.bound > parameters.progress * (bound - value)
            if is_nearer or gain > parameters.worthwhile_gain * max(goal.gap, parameters.finest_gap) * abs(bound):
                idle_rounds, idle_work, value, bound = 0, 0, incumbent.value, goal.bound

    def _patience(self, leader: Leader) -> float:
        parameters = self.parameters
        if self._is_far_behind(leader):
            return parameters.small_patience * parameters.persistence
        if leader.is_small:
            return parameters.small_patience
        is_persistent = (leader.is_even or self.is_dense) and self.settings.gap > 0  # at 0, the time is for the proof
        return parameters.patience * (parameters.persistence if is_persistent else 1)

    def _most_idle_work(self, leader: Leader) -> float:
        """A round lasts as long as its slowest move, which in a small plan can outlast all the search before it."""
        is_hurried = leader.climate and not (self.is_dense or self._is_far_behind(leader)) and self.settings.gap > 0
        return self.parameters.idle_work_per_second * self.settings.time_limit if is_hurried else np.inf

    def _is_far_behind(self, leader: Leader) -> bool:
        """In a cut: with hundreds of needless changes, until some move finds its first schedule near the bound."""
        return leader.climate is not None and self.goal.bound - self.incumbent.value > leader.climate.hopeless_gap

    def _prove_last(self) -> None:
        """Only a request for the very best is worth an effort without end."""
        parameters, seconds = self.parameters, self.settings.time_limit
        if self.settings.gap == 0:
            if self._doubts() <= parameters.provable_options:
                self._prove(nodes=None)
        elif (
            self._doubts() <= min(parameters.proof_options_per_second * seconds, parameters.provable_options)
            and self.goal.gap_of(self.incumbent) * seconds > parameters.proof_gap_seconds * self.settings.gap
        ):
            self._prove(round(min(parameters.proof_nodes_per_second * seconds, 2**30)))

    def _prove(self, nodes: int | None) -> None:
        """Any better schedule uses only the options that are alive, so a bound on them holds for all."""

        def go_on(bound: float) -> bool:
            self.goal.lower(bound)
            return not self._is_done()

        if not self._is_done():
            core = Core(self.space, self._alive() | self.incumbent.options, self.incumbent.capacity, self.checkpoint)
            prove_core(core, self.incumbent, go_on, nodes)

    def _alive(self) -> Bools:
        """The options that could be in a better schedule."""
        bound = self.root.node.bound
        return self.root.regrets <= bound + ROUNDING * abs(bound) - self.incumbent.value

    def _doubts(self) -> int:
        """How many options are alive, beyond one for each job."""
        return int(np.count_nonzero(self._alive())) - self.space.jobs

    def _is_proof_due(self) -> bool:
        return not self._has_tried_proof and self._doubts() <= self.parameters.few_options

    def _is_round_over(self) -> bool:
        return self._is_done() or self._is_proof_due()

    def _is_done(self) -> bool:
        return self.goal.is_ended_by(self.incumbent)
