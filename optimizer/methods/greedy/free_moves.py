"""Moves of single jobs that need no other job to give way."""

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Bools, Ints
from optimizer.rules import Model


def with_free_gains(model: Model, starts: Ints, keep: Bools | None = None) -> Ints:
    """Start each job as early as it can while the others stay, and add those of any value that still fit.

    Jobs to `keep` stay as they are.
    """
    starts, may_move = starts.copy(), ~model.is_idle if keep is None else ~model.is_idle & ~keep
    ledger = Ledger(model, starts)
    while _advance_each(model, ledger, starts, may_move):
        pass
    return starts


def with_ties_settled(model: Model, starts: Ints) -> Ints:
    """Drop the losses that nothing needs, and return jobs to where they are today if that is as good and preferred."""
    if not model.stays_on_a_tie.any():
        return starts
    starts, everyone = starts.copy(), np.arange(model.jobs)
    ledger = Ledger(model, starts)
    while True:
        values = model.value[everyone, starts]
        losses = np.flatnonzero((values < 0) & ~model.required).tolist()
        is_as_good = model.stays_on_a_tie & (model.value[everyone, model.current] >= values)
        strays = np.flatnonzero(is_as_good & (starts != model.current)).tolist()
        moves = [*((job, model.current.item(job)) for job in strays), *((job, OUT) for job in losses)]
        if not sum(_move(model, ledger, starts, job, start) for job, start in moves):
            return starts


def _move(model: Model, ledger: Ledger, starts: Ints, job: int, start: int) -> bool:
    """If it keeps every rule and loses no value."""
    old = starts.item(job)
    latest = [starts[after] - offset for after, offset in model.successors.get(job, ()) if starts[after] != OUT]
    keeps_links = not latest if start == OUT else model.first_start(job, starts) <= start <= min(latest, default=start)
    is_no_loss = model.value[job, start] >= model.value[job, old]
    if start == old or not (keeps_links and is_no_loss and model.allowed[job, start] and ledger.move(job, old, start)):
        return False
    starts[job] = start
    return True


def _advance_each(model: Model, ledger: Ledger, starts: Ints, may_move: Bools) -> bool:
    """One pass, the largest gains first. Returns whether any job moved."""
    jobs = np.flatnonzero((starts != 1) & may_move)
    better = _better_starts(model, jobs, starts[jobs]) & ledger.promising(jobs, starts[jobs])
    is_open = better.any(axis=1)
    jobs, better = jobs[is_open], better[is_open]
    gains = model.value[jobs, better.argmax(axis=1)] - model.value[jobs, starts[jobs]]
    options = dict(zip(jobs.tolist(), better, strict=True))
    pending, has_moved = jobs[np.argsort(gains, kind="stable")].tolist(), False
    while pending:
        job = pending.pop()
        first, old = model.first_start(job, starts), starts.item(job)
        if start := ledger.move_to_first(job, old, first + options[job][first : old or None].nonzero()[0]):
            starts[job], has_moved = start, True
            pending += [after for after, _ in model.successors.get(job, ()) if after in options]
    return has_moved


def _better_starts(model: Model, jobs: Ints, current: Ints) -> Bools:
    """By job and start: earlier and worth no less, or for a job that is left out, worth something."""
    months, value = np.arange(model.problem.months + 1), model.value[jobs]
    now = model.value[jobs, current, None]
    stays = model.stays_on_a_tie[jobs] & (current == model.current[jobs])
    is_no_worse = np.where(stays[:, None], value > now, value >= now)
    is_better = np.where(current[:, None] == OUT, value > 0, is_no_worse & (months < current[:, None]))
    return model.allowed[jobs] & is_better & (months != OUT)
