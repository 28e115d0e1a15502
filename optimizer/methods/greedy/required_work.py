"""Place the work that cannot be left out: step 1 of kCRGH."""

from collections import defaultdict

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Bools, Ints, to_array, topological_order
from optimizer.rules import Model


def place_required(model: Model) -> Ints:
    """Starts by job, with all optional work left out.

    Fixed work goes first. Each other job takes its current start if that is valid, else the
    latest start that fits, else the one that exceeds the limits least.
    """
    is_fixed = model.allowed.sum(axis=1) == 1
    starts = np.where(is_fixed, model.allowed.argmax(axis=1), OUT)
    current = model.job_starts(to_array(model.problem.schedule))
    ledger, choices = Ledger(model, starts), _Choices(model, model.required & ~is_fixed)
    for job in choices.order():
        options = np.flatnonzero(choices.allowed[job])
        start = int(options[0])
        if len(options) > 1:
            excess = np.maximum(ledger.added_excess(job, options), 0)
            is_moved = (options != current[job]) | excess.any(axis=0)
            start = int(options[np.lexsort((-options, is_moved, *excess[::-1]))[0]])
            choices.fix(job, start)
        starts[job] = start
        ledger.add(job, start)
    return starts


class _Choices:
    """The starts that remain to required jobs as their neighbours are placed."""

    def __init__(self, model: Model, is_open: Bools) -> None:
        self.allowed = model.allowed.copy()
        self.jobs = np.flatnonzero(is_open).tolist()
        self.successors: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.predecessors: dict[int, list[tuple[int, int]]] = defaultdict(list)
        links = model.links
        for before, after, offset in np.c_[links.before, links.after, links.offset][
            model.required[links.after]
        ].tolist():
            self.successors[before].append((after, offset))
            self.predecessors[after].append((before, offset))

    def order(self) -> list[int]:
        """Successors before their predecessors, who need the room that a late start leaves."""
        edges = ((before, after) for before, links in self.successors.items() for after, _ in links)
        depth = {job: place for place, job in enumerate(topological_order(edges))}
        return sorted(self.jobs, key=lambda job: -depth.get(job, 0))

    def fix(self, job: int, start: int) -> None:
        self.allowed[job] = np.arange(self.allowed.shape[1]) == start
        pending = [job]
        while pending:
            job = pending.pop()
            earliest, latest = np.flatnonzero(self.allowed[job])[[0, -1]].tolist()
            ruled_out = [(after, slice(max(0, earliest + offset))) for after, offset in self.successors[job]]
            ruled_out += [(before, slice(latest - offset + 1, None)) for before, offset in self.predecessors[job]]
            for neighbour, months in ruled_out:
                if self.allowed[neighbour, months].any():
                    self.allowed[neighbour, months] = False
                    pending.append(neighbour)
