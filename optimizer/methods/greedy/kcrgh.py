"""kCRGH, the k-random cascading risk greedy heuristic: Algorithm 1 of Mira et al. (2012)."""

import random
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from optimizer.methods.greedy.cascading_risk import cascading_risks
from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Bools, Floats, Ints, Problem
from optimizer.rules import Model

_BATCH = 5_000


def kcrgh(model: Model, base: Ints, k: int, seed: int, go_on: Callable[[float], bool] = lambda _: True) -> Ints:
    """Add optional work to `base`, the required work (lines 1 to 5). Starts are by job.

    `go_on` is told the share of the list that is done. If it says no, the schedule so far is returned.
    """
    starts = base.copy()
    ledger = Ledger(model, base)
    # Without draws, a pair that is sure to be discarded has no bearing on the others.
    among = (model.allowed[:, 1:] & (base == OUT)[:, None])[model.job_of].T if k == 1 else True
    pairs = drawn(sorted_pairs(model.problem, among), k, seed)
    for done in range(0, len(pairs), _BATCH):
        if not go_on(done / len(pairs)):
            break
        for job, start in _open_pairs(model, ledger, starts, pairs[done : done + _BATCH]):
            if starts[job] == OUT and start >= model.first_start(job, starts) and ledger.add_if_room(job, start):
                starts[job] = start
    return starts


def benefits(problem: Problem) -> Floats:
    """b(i, t), with a row for each month t and a column for each project i."""
    horizon, months = problem.months, np.arange(1, problem.months + 1)[:, None]
    cost = np.maximum(problem.total_costs, 0) / 100
    if problem.score != "risk":  # not the paper's case: cascading value per cost
        objective = problem.objective
        own, fading = objective.table[:, 1], objective.weights[0, months] / objective.weights[0, 1]
        return fading * (cascading_risks(problem, np.maximum(own, 0)) + np.minimum(own, 0)) / (1 + cost)
    return (horizon - months - problem.durations) / horizon * cascading_risks(problem) / (1 + cost)


def sorted_pairs(problem: Problem, among: Bools | bool = True) -> Ints:
    """Line 7, as indexes into the flattened `benefits`: highest first, the earlier month on ties."""
    table = benefits(problem)
    pairs = np.flatnonzero(among & ((table > 0) | (problem.score != "npv")))
    keys = -table.take(pairs)
    # Two quick sorts, the second of which settles the ties, take a third of the time of a stable one.
    order = np.argsort(keys)
    places = (np.diff(keys[order], prepend=-np.inf) != 0).cumsum()
    return np.sort(places * table.size + pairs[order]) - places * table.size


def drawn(pairs: Ints, k: int, seed: int) -> Ints:
    """Lines 9 and 10. A drawn pair is never put back, so the whole order can be drawn beforehand."""
    if k == 1:
        return pairs
    rest, draw = iter(range(len(pairs))), random.Random(seed).random
    first = list(islice(rest, min(k, len(pairs))))

    def places() -> Iterator[int]:
        for place in rest:
            yield first.pop(int(draw() * k))
            first.append(place)
        while first:
            yield first.pop(int(draw() * len(first)))

    return pairs[np.fromiter(places(), dtype=np.int64, count=len(pairs))]


def _open_pairs(model: Model, ledger: Ledger, starts: Ints, pairs: Ints) -> Iterator[tuple[int, int]]:
    """Jobs and starts, without those that are already sure to be discarded."""
    month, project = np.divmod(pairs, len(model.job_of))
    job, start = model.job_of[project], month + 1
    is_open = model.allowed[job, start] & (starts[job] == OUT)
    is_open[is_open] = ledger.may_fit(job[is_open], start[is_open])
    return zip(job[is_open].tolist(), start[is_open].tolist(), strict=True)
