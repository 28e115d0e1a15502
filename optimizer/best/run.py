"""One run from start to finish: a first schedule, the least excess, the search, and calm re-planning."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from optimizer.arrays import OUT, Floats, Ints, to_array
from optimizer.best.calm import CALM_GAP_FACTOR, calm_space
from optimizer.best.clock import Checkpoint, Stopped, share_of
from optimizer.best.improve import Improvement
from optimizer.best.incumbent import Incumbent
from optimizer.best.relief import rearrange, relieve
from optimizer.best.space import Space, with_milestones
from optimizer.best.trim import trimmed
from optimizer.best.watch import Outcome, Watch
from optimizer.kcrgh import kcrgh
from optimizer.model import Model
from optimizer.required import place_required
from optimizer.settings import OnProgress, Settings, ShouldStop, Stop

REPORT_SECONDS_PER_PROJECT = 5e-6


def search(
    model: Model,
    settings: Settings,
    *,
    began: float,
    hints: Sequence[Ints] = (),
    on_progress: OnProgress = lambda _: None,
    should_stop: ShouldStop = lambda: False,
) -> Outcome:
    """`began` is by `time.perf_counter`. `hints` are schedules of jobs, used where they are valid."""
    run = _Run(model, settings, began, hints)
    # The matrix products are so small that a second BLAS thread makes them slower.
    with threadpool_limits(1, "blas"):
        outcome = run.watch.run(run.work, on_progress, should_stop)
    keep = (outcome.starts == run.current) & (settings.calm is not None)
    starts = trimmed(run.space, with_milestones(model, outcome.starts), np.flatnonzero(keep))
    return replace(outcome, starts=starts[: model.jobs])


class _Run:
    def __init__(self, model: Model, settings: Settings, began: float, hints: Sequence[Ints]) -> None:
        self.model, self.settings, self.space = model, settings, Space.of(model)
        self.current = model.job_starts(to_array(model.problem.schedule))
        self.hints = [with_milestones(model, starts) for starts in (self.current, *hints)]
        self.base = place_required(model)
        bound = float(self.space.value.max(axis=1, where=self.space.allowed, initial=0).sum())
        prices = list(self.space.rows.split(np.zeros(self.space.rows.count)))
        self.watch = Watch(Outcome(self.base, model.value_of(self.base), bound, prices), began, settings.time_limit)
        self.incumbent = Incumbent(self.space, with_milestones(model, self.base), self._show_schedule)
        for hint in self.hints:
            self.incumbent.offer(hint)

    def work(self) -> Stop:
        required = Incumbent(self.space, with_milestones(self.model, self.base))
        relieve(required, self.space.required, self.watch.checkpoint)
        self._fill(required)
        self.watch.start_clock(reserve=REPORT_SECONDS_PER_PROJECT * len(self.model.job_of))
        self._lower_excess(required)
        if self.settings.calm is None:
            return self._raise_value(self.watch.checkpoint)
        try:
            first = self._raise_value(share_of(self.watch.checkpoint, 0.5))
        except Stopped:
            first = "time"
        second = self._calm_down(self.settings.calm)
        return second if first == "gap" or second == "time" else first

    def _fill(self, base: Incumbent) -> None:
        """Complete a schedule with kCRGH."""
        starts = kcrgh(self.model, base.starts[: self.model.jobs], 1, 0, lambda _: self.watch.checkpoint() > 0)
        self.incumbent.offer(with_milestones(self.model, starts))

    def _lower_excess(self, lean: Incumbent) -> None:
        """Go beyond kCRGH: optional work that recovers money may make room for required work."""
        if any(lean.excess):
            movable = self.space.with_predecessors(self.space.required | self.space.rows.gives_back)
            before = lean.starts
            for starts in (self.incumbent.starts, *self.hints):
                lean.offer(np.where(movable, starts, OUT))
            relieve(lean, movable, self.watch.checkpoint)
            self.incumbent.offer(lean.starts)
            rearrange(lean, movable, self.watch.checkpoint)
            if lean.starts is not before:
                self._fill(lean)

    def _raise_value(self, checkpoint: Checkpoint) -> Stop:
        gap, seed = self.settings.gap, self.settings.seed
        return Improvement(self.incumbent, gap=gap, seed=seed, checkpoint=checkpoint, on_bound=self._show_bound).run()

    def _calm_down(self, share: float) -> Stop:
        # Measured from the bound, the share given up holds against the best possible plan too.
        floor = min(self.incumbent.value, (1 - share) * self.watch.latest.bound)
        space = calm_space(self.model, self.incumbent, floor)
        incumbent = Incumbent(space, self.incumbent.starts, self._show_schedule)
        for hint in self.hints:
            incumbent.offer_within(hint)
        gap = CALM_GAP_FACTOR * self.settings.gap
        return Improvement(incumbent, gap=gap, seed=self.settings.seed, checkpoint=self.watch.checkpoint).run()

    def _show_schedule(self, starts: Ints) -> None:
        self.watch.publish(starts=starts[: self.model.jobs], value=float(self.space.values(starts).sum()))

    def _show_bound(self, bound: float, prices: Floats) -> None:
        # More capacity in an exceeded row only covers the excess.
        rows = self.space.rows
        self.watch.publish(bound=bound, prices=list(rows.split(prices * (self.incumbent.used <= rows.capacity))))
