"""kCRGH, the k-random cascading risk greedy heuristic: Algorithm 1 of Mira et al. (2012)."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from optimizer.methods.greedy.cascading_risk import cascading_risks
from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Floats, Ints, Problem
from optimizer.rules import Model

_BATCH = 5_000
_BAND, _MOST_BANDS, _SAMPLE_STEP = 30_000, 40, 101
_NEVER = 255


def kcrgh(model: Model, base: Ints, k: int, seed: int, go_on: Callable[[float], bool] = lambda _: True) -> Ints:
    """Add optional work to `base`, the required work (lines 1 to 5). Starts are by job.

    `go_on` is told the share of the list that is done. If it says no, the schedule so far is returned.
    """
    starts, ledger, table = base.copy(), Ledger(model, base), benefits(model.problem)
    bands = _bands(table, model.problem)
    numbers = range(bands.max(initial=0, where=bands != _NEVER) + 1)

    def in_order(number: int) -> Ints:
        """Without draws, a pair that is sure to be discarded has no bearing on the others."""
        if k > 1:
            return _in_order(table, np.flatnonzero(bands == number))
        pairs = np.flatnonzero((bands == number) & (starts[model.job_of] == OUT))
        return _in_order(table, _still_open(model, ledger, starts, pairs))

    lists: Iterable[Ints] = map(in_order, numbers)
    if k > 1:
        lists, numbers = [drawn(np.concatenate(list(lists)), k, seed)], range(1)
    for number, pairs in enumerate(lists):
        for done in range(0, len(pairs), _BATCH):
            if not go_on((number + done / len(pairs)) / len(numbers)):
                return starts
            jobs, months = _split(model, _still_open(model, ledger, starts, pairs[done : done + _BATCH]))
            for job, start in zip(jobs.tolist(), months.tolist(), strict=True):
                if (
                    starts.item(job) == OUT
                    and start >= model.first_start(job, starts)
                    and ledger.add_if_room(job, start)
                ):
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
    table = np.subtract(horizon - months, problem.durations, dtype=np.float64)
    table /= horizon  # in place, since fresh memory costs more than the arithmetic
    table *= cascading_risks(problem)
    table /= 1 + cost
    return table


def _bands(table: Floats, problem: Problem) -> NDArray[np.uint8]:
    """By pair, its band of falling benefit: short sorts are quicker. A pair is an index into the flattened table."""
    sample = np.sort(table.ravel()[::_SAMPLE_STEP])
    edges = sample[:: max(_BAND // _SAMPLE_STEP, len(sample) // _MOST_BANDS + 1)]
    bands = np.array([(month < edges[:, None]).sum(axis=0, dtype=np.uint8) for month in table])
    if problem.score == "npv":
        bands[table <= 0] = _NEVER
    return bands


def _in_order(table: Floats, pairs: Ints) -> Ints:
    """Line 7: the highest benefit first, and the earlier month on ties."""
    keys = -table.take(pairs)
    # Two quick sorts, the second of which settles the ties, take a third of the time of a stable one.
    order = np.argsort(keys)
    places = (np.diff(keys[order], prepend=-np.inf) != 0).cumsum()
    return np.sort(places * table.size + pairs[order]) - places * table.size


def drawn(pairs: Ints, k: int, seed: int) -> Ints:
    """Lines 9 and 10. A drawn pair is never put back, so the whole order can be drawn beforehand."""
    rest, draw = iter(range(len(pairs))), random.Random(seed).random
    first = list(islice(rest, min(k, len(pairs))))

    def places() -> Iterator[int]:
        for place in rest:
            yield first.pop(int(draw() * k))
            first.append(place)
        while first:
            yield first.pop(int(draw() * len(first)))

    return pairs[np.fromiter(places(), dtype=np.int64, count=len(pairs))]


def _still_open(model: Model, ledger: Ledger, starts: Ints, pairs: Ints) -> Ints:
    """Without those that are already sure to be discarded."""
    jobs, months = _split(model, pairs)
    is_open = starts[jobs] == OUT
    is_open[is_open] = model.allowed[jobs[is_open], months[is_open]]
    is_open[is_open] = ledger.may_fit(jobs[is_open], months[is_open])
    return pairs[is_open]


def _split(model: Model, pairs: Ints) -> tuple[Ints, Ints]:
    """Their jobs and their starts."""
    month = pairs // len(model.job_of)  # several times as quick as `np.divmod`
    return model.job_of[pairs - month * len(model.job_of)], month + 1
