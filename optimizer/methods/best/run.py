"""One run from start to finish: a first schedule, the least excess, the most value, and calm re-planning."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from threadpoolctl import threadpool_limits

from optimizer.methods.best.clock import Checkpoint, Stopped, share_of
from optimizer.methods.best.parameters import Parameters
from optimizer.methods.best.search.improve import improve
from optimizer.methods.best.search.minimal_change import calm_space, undo_changes
from optimizer.methods.best.search.minimize_excess import lower_excess, rearrange
from optimizer.methods.best.search.trim import trimmed
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space, with_milestones, without_milestones
from optimizer.methods.best.watch import Outcome, Watch
from optimizer.methods.greedy.free_moves import with_free_gains, with_ties_settled
from optimizer.methods.greedy.kcrgh import kcrgh
from optimizer.methods.result import ROUNDING
from optimizer.methods.settings import OnProgress, Settings, ShouldStop, Stop
from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Model


def run_best(
    model: Model,
    settings: Settings,
    *,
    began: float,
    required: Ints,
    hints: Sequence[Ints] = (),
    on_progress: OnProgress = lambda _: None,
    should_stop: ShouldStop = lambda: False,
    parameters: Parameters | None = None,
) -> Outcome:
    """`began` is by `time.perf_counter`. `required` places the required work, and `hints` are used where valid."""
    parameters = parameters or Parameters()
    if settings.calm and model.problem.only_cuts:
        parameters = parameters.for_a_cut()
    run = _Run(model, Space.of(model, parameters), settings, began, required, hints)
    # The matrix products are so small that a second BLAS thread makes them slower.
    with threadpool_limits(1, "blas"):
        outcome = run.watch.run(run.work, on_progress, should_stop)
    starts = run.finished(outcome.starts)
    outcome = run.watch.checked(replace(outcome, starts=starts, value=model.value_of(starts)))
    on_progress(run.watch.progress(outcome))
    return outcome


class _Run:
    def __init__(
        self, model: Model, space: Space, settings: Settings, began: float, required: Ints, hints: Sequence[Ints]
    ) -> None:
        self.model, self.space, self.settings, self.parameters = model, space, settings, space.parameters
        self.hints = [with_milestones(model, starts) for starts in (model.current, *hints)]
        self.lean = Incumbent(self.space, without_milestones(model, required))
        """The required work and little else: what kCRGH fills up."""
        self.was_hurried = False

        bound = float(self.space.value.max(axis=1, where=self.space.allowed, initial=-np.inf).sum())
        prices = list(self.space.rows.split(np.zeros(self.space.rows.count)))
        first = Outcome(self.lean.starts[: model.jobs], self.lean.value, bound, prices)
        self.watch = Watch(first, began, settings.time_limit)
        self.incumbent = Incumbent(self.space, self.lean.starts, self._show_schedule)
        for hint in self.hints:
            self.incumbent.offer(hint)

    def work(self) -> Stop:
        self._fill()
        self.watch.start_clock(reserve=self.parameters.finishing_seconds_per_project * len(self.model.job_of))
        if any(self.lean.excess):
            before = self.lean.starts
            self._in_half_the_time(self._lower_excess)
            if self.lean.starts is not before:
                self._fill()
                self._in_half_the_time(self._rearrange)
        if self.settings.calm is None:
            stopped_by = self._raise_value(self.watch.checkpoint)
            if stopped_by == "gap" and self._has_ties():
                with suppress(Stopped):
                    self._calm_down(0)
        else:
            self._in_half_the_time(self._raise_value)
            stopped_by = self._calm_down(self.settings.calm)
        return "time" if self.was_hurried else stopped_by

    def finished(self, starts: Ints) -> Ints:
        """Without what adds nothing, and with every gain that costs nothing and, if calm, changes no more."""
        is_calm = self.settings.calm is not None
        while True:  # each step can make room for the other
            tidied = self._tidied(starts, keep=is_calm & (starts == self.model.current))
            starts = with_free_gains(self.model, tidied, keep=is_calm & (tidied == self.model.current))
            if np.array_equal(starts, tidied):
                return starts

    def _tidied(self, starts: Ints, keep: Bools) -> Ints:
        """A job that adds nothing goes, unless it is one to `keep` or an idle one of today's plan."""
        model = self.model
        is_unmoved = (starts == model.current) & (model.value[np.arange(model.jobs), starts] >= 0)
        kept = np.flatnonzero(keep | model.is_idle & (model.current != OUT) | model.stays_on_a_tie & is_unmoved)
        return with_ties_settled(model, trimmed(self.space, with_milestones(model, starts), kept)[: model.jobs])

    def _fill(self) -> None:
        starts = kcrgh(self.model, self.lean.starts[: self.model.jobs], 1, 0, lambda _: self.watch.checkpoint() > 0)
        self.incumbent.offer(with_milestones(self.model, starts))

    def _lower_excess(self, checkpoint: Checkpoint) -> None:
        """Go beyond kCRGH: optional work that recovers money may make room for required work."""
        for starts in (self.incumbent.starts, *self.hints):
            self.lean.offer(np.where(self._movable, starts, OUT))
        lower_excess(self.lean, self._movable, checkpoint)
        rearrange(self.lean, self._movable, checkpoint)

    def _rearrange(self, checkpoint: Checkpoint) -> None:
        """An earlier schedule may have held on through luckier optional work, with its excess in worse rows."""
        if (self.incumbent.capacity != self.lean.capacity).any():
            rearrange(self.incumbent, self._movable, checkpoint)

    @cached_property
    def _movable(self) -> Bools:
        return self.space.with_predecessors(self.space.required | self.space.rows.gives_back)

    def _raise_value(self, checkpoint: Checkpoint) -> Stop:
        settings = self.settings
        if settings.calm and self.model.problem.only_cuts:  # the last digits would only be given up again
            settings = replace(settings, gap=max(settings.gap, self.parameters.cut_gap_share * settings.calm))
        return improve(self.incumbent, settings, checkpoint, self._show_bound)

    def _calm_down(self, share: float) -> Stop:
        # Measured from the bound, the share given up holds against the best possible plan too.
        bound = self.watch.latest.bound
        floor = min(self.incumbent.value, bound - share * abs(bound))
        incumbent = Incumbent(calm_space(self.model, self.incumbent, floor), self.incumbent.starts, self._show_schedule)
        for hint in self.hints:
            incumbent.offer_within(hint)
        if share:
            undo_changes(incumbent, with_milestones(self.model, self.model.current), self.watch.checkpoint)
        factor = self.parameters.cut_gap_factor if self.model.problem.only_cuts else self.parameters.calm_gap_factor
        gap = min(factor * self.settings.gap, 1 - ROUNDING)
        return improve(incumbent, replace(self.settings, gap=gap), self.watch.checkpoint)

    def _has_ties(self) -> bool:
        """Whether some job that should stay on a tie has moved for nothing."""
        model, everyone = self.model, np.arange(self.model.jobs)
        starts = self.incumbent.starts[: model.jobs]
        is_tied = model.value[everyone, starts] == model.value[everyone, model.current]
        return bool((model.stays_on_a_tie & ~model.is_idle & is_tied & (starts != model.current)).any())

    def _in_half_the_time(self, step: Callable[[Checkpoint], object]) -> None:
        try:
            step(share_of(self.watch.checkpoint, 0.5))
        except Stopped:
            self.was_hurried = True

    def _show_schedule(self, starts: Ints) -> None:
        self.watch.publish(starts=starts[: self.model.jobs], value=float(self.space.values(starts).sum()))

    def _show_bound(self, bound: float, prices: Floats) -> None:
        rows = self.space.rows
        is_met = self.incumbent.used <= rows.capacity  # more capacity in an exceeded row only covers the excess
        self.watch.publish(bound=min(bound, self.watch.latest.bound), prices=list(rows.split(prices * is_met)))
