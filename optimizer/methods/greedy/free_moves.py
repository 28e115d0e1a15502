"""Moves of single jobs that need no other job to give way."""

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Bools, Ints
from optimizer.rules import Model


def with_free_gains(model: Model, starts: Ints) -> Ints:
    """Start each job as early as it can while the others stay, and add those of any value that still fit."""
    starts = starts.copy()
    ledger = Ledger(model, starts)
    while _advance_each(model, ledger, starts):
        pass
    return starts


def with_idle_jobs_back(model: Model, starts: Ints) -> Ints:
    """Return the jobs that have no reason to move to where they are today, wherever the others allow it."""
    strays = np.flatnonzero(model.is_idle & (starts != model.current)).tolist()
    if not strays:
        return starts
    starts = starts.copy()
    ledger = Ledger(model, starts)
    while returned := [job for job in strays if _move_back(model, ledger, starts, job)]:
        strays = sorted(set(strays) - set(returned))
    return starts


def _move_back(model: Model, ledger: Ledger, starts: Ints, job: int) -> bool:
    home = model.current.item(job)
    latest = [starts[after] - offset for after, offset in model.successors.get(job, ()) if starts[after] != OUT]
    keeps_links = not latest if home == OUT else model.first_start(job, starts) <= home <= min(latest, default=home)
    if keeps_links and model.allowed[job, home] and ledger.move(job, starts.item(job), home):
        starts[job] = home
    return bool(starts[job] == home)


def _advance_each(model: Model, ledger: Ledger, starts: Ints) -> bool:
    """One pass, the largest gains first. Returns whether any job moved."""
    jobs = np.flatnonzero((starts != 1) & ~model.is_idle)
    better = _better_starts(model, jobs, starts[jobs]) & ledger.promising(jobs, starts[jobs])
    is_open = better.any(axis=1)
    jobs, better = jobs[is_open], better[is_open]
    gains = model.value[jobs, better.argmax(axis=1)] - model.value[jobs, starts[jobs]]
    options = dict(zip(jobs.tolist(), better, strict=True))
    pending, has_moved = jobs[np.argsort(gains, kind="stable")].tolist(), False
    while pending:
        job = pending.pop()
        first, old = model.first_start(job, starts), starts.item(job)
        for start in (first + np.flatnonzero(options[job][first : old or None])).tolist():
            if ledger.move(job, old, start):
                starts[job], has_moved = start, True
                pending += [after for after, _ in model.successors.get(job, ()) if after in options]
                break
    return has_moved


def _better_starts(model: Model, jobs: Ints, current: Ints) -> Bools:
    """By job and start: earlier and worth no less, or for a job that is left out, worth something."""
    months, value = np.arange(model.problem.months + 1), model.value[jobs]
    is_no_worse = value >= model.value[jobs, current, None]
    is_better = np.where(current[:, None] == OUT, value > 0, is_no_worse & (months < current[:, None]))
    return model.allowed[jobs] & is_better & (months != OUT)
