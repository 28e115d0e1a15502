"""What people do by hand: go down a sorted list, and give each project its earliest start that fits."""

from collections.abc import Callable
from typing import Literal, get_args

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Floats, Ints
from optimizer.rules import Model

SimpleList = Literal["ranked", "ratio"]
SIMPLE_LISTS: tuple[SimpleList, ...] = get_args(SimpleList)
_BATCH = 128


def down_the_list(model: Model, base: Ints, by: SimpleList, go_on: Callable[[float], bool] = lambda _: True) -> Ints:
    """Add optional work to `base`, the required work. A project takes its predecessors along, or is passed over.

    `go_on` is told the share of the list that is done. If it says no, the schedule so far is returned.
    """
    merit = _scores(model) if by == "ranked" else _values_per_cost(model)
    order = np.argsort(-merit, kind="stable")
    order = order[(base[order] == OUT) & ~model.is_idle[order]]
    filling, done = _Filling(model, base), 0
    while done < len(order) and go_on(done / len(order)):
        done += filling.place_batch(order[done : done + _BATCH])
    return filling.starts


def _scores(model: Model) -> Floats:
    """A together group has its turn with its best member."""
    scores = np.zeros(model.jobs)
    np.maximum.at(scores, model.job_of, model.problem.risks)
    return scores


def _values_per_cost(model: Model) -> Floats:
    costs = model.summed(model.problem.total_costs)
    return model.value.max(axis=1, where=model.allowed, initial=0) / np.maximum(costs, 1)


class _Filling:
    def __init__(self, model: Model, base: Ints) -> None:
        self.model, self.starts, self.ledger = model, base.copy(), Ledger(model, base)
        self.recovers = model.summed((model.problem.cost_table < 0).sum(axis=1)) > 0
        self.passed_over: set[int] = set()

    def place_batch(self, jobs: Ints) -> int:
        """Returns how many have had their turn: a recovery ends the batch, since it outdates the sieve."""
        sieved = self.model.allowed[jobs] & self.ledger.promising(jobs, np.full_like(jobs, OUT))
        for count, (job, allowed) in enumerate(zip(jobs.tolist(), sieved, strict=True), 1):
            if self.starts[job] != OUT or job in self.passed_over:
                continue
            if job in self.model.predecessors:
                placed = self._place_with_predecessors(job)
            else:
                placed = [job] if self._place(job, allowed) else []
            if not placed:
                self.passed_over.add(job)
            elif any(self.recovers[each] for each in placed):
                return count
        return len(jobs)

    def _place(self, job: int, allowed: np.ndarray) -> bool:
        first = self.model.first_start(job, self.starts)
        for later in allowed[first:].nonzero()[0].tolist():
            if self.ledger.add_if_room(job, first + later):
                self.starts[job] = first + later
                return True
        return False

    def _place_with_predecessors(self, job: int) -> list[int]:
        """All or none. Returns those that were placed."""
        placed: list[int] = []
        path, seen = [(job, 0)], {job}
        while path:
            last, _ = path[-1]
            missing = (before for before, _ in self.model.predecessors.get(last, ()) if self.starts[before] == OUT)
            before = next(missing, None)
            if before is None and self._place(last, self.model.allowed[last]):
                placed.append(path.pop()[0])
            elif before is None or before in seen or before in self.passed_over:
                # Those reached before anything was placed have failed on their own account, and need no second try.
                self.passed_over.update(each for each, placed_before in path if not placed_before)
                for each in placed:
                    self.ledger.remove(each, self.starts.item(each))
                self.starts[placed] = OUT
                return []
            else:
                path.append((before, len(placed)))
                seen.add(before)
        return placed
