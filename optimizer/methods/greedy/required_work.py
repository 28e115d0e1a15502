"""Place the work that cannot be left out: step 1 of kCRGH."""

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Ints, topological_order
from optimizer.rules import Model, RemainingStarts


def place_required(model: Model) -> Ints:
    """Starts by job, with all optional work left out.

    Fixed work goes first. Each other job takes its current start if that is valid, else the
    latest start that fits, else the one that exceeds the limits least.
    """
    is_fixed = model.allowed.sum(axis=1) == 1
    starts = np.where(is_fixed, model.allowed.argmax(axis=1), OUT)
    ledger, remaining = Ledger(model, starts), RemainingStarts(model.allowed, model.links)
    for job in _successors_first(np.flatnonzero(model.required & ~is_fixed).tolist(), remaining):
        options = np.flatnonzero(remaining.allowed[job])
        if len(options) > 1:
            excess = np.maximum(ledger.added_excess(job, options), 0)
            is_moved = (options != model.current[job]) | excess.any(axis=0)
            for start in options[np.lexsort((-options, is_moved, *excess[::-1]))]:
                if remaining.narrow(job, np.arange(model.problem.months + 1) == start):
                    break
        starts[job] = remaining.allowed[job].argmax()
        ledger.force(job, OUT, starts.item(job))
    return starts


def _successors_first(jobs: list[int], remaining: RemainingStarts) -> list[int]:
    """Predecessors need the room that a late start leaves."""
    edges = ((before, after) for before, links in remaining.successors.items() for after, _ in links)
    depth = {job: place for place, job in enumerate(topological_order(edges))}
    return sorted(jobs, key=lambda job: -depth.get(job, 0))
