"""What people do by hand: go down a sorted list, and give each project its earliest start that fits."""

from collections.abc import Callable, Collection, Iterator
from typing import Literal, get_args

import numpy as np

from optimizer.methods.greedy.ledger import Ledger
from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Model, Tier

SimpleList = Literal["ranked", "ratio"]
SIMPLE_LISTS: tuple[SimpleList, ...] = get_args(SimpleList)
_BATCH = 256


def down_the_list(model: Model, base: Ints, by: SimpleList, go_on: Callable[[float], bool] = lambda _: True) -> Ints:
    """Add optional work to `base`, the required work. A project takes its predecessors along, or is passed over.

    `go_on` is told the share of the list that is done. If it says no, the schedule so far is returned.
    """
    merit = _scores(model) if by == "ranked" else _values_per_cost(model)
    order = np.argsort(-merit, kind="stable")
    is_wanted = ~model.is_idle & ((merit > 0) | (model.problem.score != "npv"))
    order = order[(base[order] == OUT) & is_wanted[order]]
    filling, done = _Filling(model, base), 0
    while done < len(order) and go_on(done / len(order)):
        done += filling.place_batch(order[done : done + _BATCH])
    return filling.starts


def toward_floors(model: Model, base: Ints, tiers: Collection[Tier]) -> Ints:
    """Add to `base` the work that floors of these tiers call for, as far as it fits: the best value for money first."""
    floors = [limit.members for limit in model.limits if limit.is_floor and limit.tier in tiers]
    filling, months = _Filling(model, base), np.arange(model.problem.months + 1)
    jobs = np.unique(np.concatenate([base[:0], *floors]))
    for job in jobs[np.argsort(-_values_per_cost(model)[jobs], kind="stable")].tolist():
        if filling.starts[job] == OUT:
            helps = model.allowed[job] * filling.ledger.helps(job, months, tiers)
            if helps.any() and not filling.place_with_predecessors(job, helps == helps.max()):
                filling.place_with_predecessors(job, helps > 0)
    return filling.starts


def _scores(model: Model) -> Floats:
    """A together group has its turn with its best member."""
    scores = np.full(model.jobs, -np.inf)
    np.maximum.at(scores, model.job_of, model.problem.risks)
    return scores


def _values_per_cost(model: Model) -> Floats:
    costs = model.summed(model.problem.total_costs)
    return model.value.max(axis=1, where=model.allowed, initial=0) / np.maximum(costs, 1)


class _Filling:
    def __init__(self, model: Model, base: Ints) -> None:
        self.model, self.starts, self.ledger = model, base.copy(), Ledger(model, base)
        self.recovering = set(model.job_of[(model.problem.cost_table < 0).any(axis=1)].tolist())
        self.passed_over: set[int] = set()

    def place_batch(self, jobs: Ints) -> int:
        """Returns how many have had their turn: a recovery ends the batch, since it outdates the sieve."""
        sieved = self.model.allowed[jobs] & self.ledger.promising(jobs, np.full_like(jobs, OUT))
        firsts = np.where(sieved[:, 1:].any(axis=1), sieved[:, 1:].argmax(axis=1) + 1, OUT)
        for count, (job, first) in enumerate(zip(jobs.tolist(), firsts.tolist(), strict=True), 1):
            if self.starts.item(job) != OUT or job in self.passed_over:
                continue
            if job in self.model.predecessors or job in self.model.waits_for_any:
                placed = self.place_with_predecessors(job, self.model.allowed[job])
            elif first != OUT and self.ledger.add_if_room(job, first):
                self.starts[job], placed = first, [job]
            else:
                placed = [job] if first != OUT and self._place(job, sieved[count - 1]) else []
            if not placed:
                self.passed_over.add(job)
            elif not self.recovering.isdisjoint(placed):
                return count
        return len(jobs)

    def _place(self, job: int, allowed: Bools) -> bool:
        first = self.model.first_start(job, self.starts)
        if start := self.ledger.move_to_first(job, OUT, first + allowed[first:].nonzero()[0]):
            self.starts[job] = start
        return bool(start)

    def place_with_predecessors(self, job: int, allowed: Bools) -> list[int]:
        """All or none. Returns those that were placed."""
        placed: list[int] = []
        path, seen = [(job, 0)], {job}
        while path:
            last, _ = path[-1]
            before = next(self._missing(last), None)
            if before is None and self._place(last, allowed if last == job else self.model.allowed[last]):
                placed.append(path.pop()[0])
            elif before is None or before in seen or before in self.passed_over:
                # Those reached before anything was placed have failed on their own account, and need no second try.
                self.passed_over.update(each for each, placed_before in path[1:] if not placed_before)
                for each in placed:
                    self.ledger.force(each, self.starts.item(each), OUT)
                self.starts[placed] = OUT
                return []
            else:
                path.append((before, len(placed)))
                seen.add(before)
        return placed

    def _missing(self, job: int) -> Iterator[int]:
        """The predecessors that are not placed. Of a family, the first that may still be."""
        yield from (before for before, _ in self.model.predecessors.get(job, ()) if self.starts[before] == OUT)
        for family in self.model.waits_for_any.get(job, ()):
            if not self.starts[family].any():
                is_open = (
                    each for each in family if each not in self.passed_over and self.model.allowed[each, 1:].any()
                )
                yield next(is_open, family[0])
