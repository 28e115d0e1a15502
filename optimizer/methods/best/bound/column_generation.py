"""Find the prices of the budgets, and of other plan-wide limits, by Dantzig-Wolfe column generation.

A small linear program, the master, mixes the priced schedules seen so far. Its duals are the next prices.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.methods.best.bound.relaxation import OnBound, Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.program import Program
from optimizer.methods.best.tables.sparse import Entries
from optimizer.model import OUT, Bools, Floats, Ints

PRIMAL_SIMPLEX = 4


class Columns(NamedTuple):
    """Each is what one block does in a schedule."""

    block: Ints
    schedule: np.ndarray
    """An array of whole schedules, which many columns share."""
    worth: Floats
    usage: Ints

    def where(self, kept: np.ndarray) -> "Columns":
        return Columns(*(part[kept] for part in self))

    def followed_by(self, others: "Columns") -> "Columns":
        return Columns(*map(np.concatenate, zip(self, others, strict=True)))


@dataclass(frozen=True, eq=False)
class Node:
    """A relaxation with the best prices found for it, and the master's fractional schedule."""

    relaxation: Relaxation
    bound: float
    prices: Floats
    starts: Ints
    """The most profitable schedule at those prices."""
    columns: Columns
    weights: Floats
    is_converged: bool

    def regrets(self) -> Floats:
        return self.relaxation.regrets(self.prices)


class ColumnGeneration:
    def __init__(self, relaxation: Relaxation, checkpoint: Checkpoint) -> None:
        self.space, self.parameters, self.checkpoint = relaxation.space, relaxation.space.parameters, checkpoint
        self.block_of, rows = _blocks(relaxation), self.space.rows
        self.blocks = int(self.block_of.max(initial=0)) + 1
        self._members = [np.flatnonzero(self.block_of == block) for block in range(self.blocks)]
        self.priced = np.flatnonzero(rows.is_plan_wide)
        self.work = 0
        """Stands in for time. A query costs its table's cells, a fixed overhead and the master's share."""
        self._work_per_query = self.space.value.size + 60_000 + 30 * len(self.priced) ** 2
        self._seen = np.full(self.space.jobs, OUT)
        self._usage = np.zeros((self.blocks, rows.count), dtype=np.int64)

    def solve(
        self,
        relaxation: Relaxation,
        prices: Floats,
        columns: Columns | None = None,
        cutoff: float | None = None,
        on_bound: OnBound = lambda *_: None,
    ) -> Node:
        """Start from `prices` and `columns`, and give up if the bound falls to `cutoff`."""
        master = _Master(relaxation.capacity[self.priced], self.space.rows.scale[self.priced], self)
        if columns:
            master.add(columns)
        query, bound, best, is_converged = prices, np.inf, self._seen, False
        for _ in range(self.parameters.price_rounds):
            self.checkpoint()
            self.work += self._work_per_query
            starts, found = relaxation.solve(query)
            if found < bound:
                bound, prices, best = found, query, starts
                on_bound(bound, prices)
            lead = 0 if cutoff is None else min(bound - cutoff, self.parameters.widest_gap * abs(bound) or np.inf)
            if lead < 0:
                break
            if is_new := master.add(master.gainful(self.columns(relaxation, starts))):
                master.solve()
            unproven = bound - master.worth - relaxation.income
            tolerance = max(self.parameters.price_tolerance * abs(bound), self.parameters.price_tolerance_of_gap * lead)
            is_converged = unproven <= tolerance
            if is_converged:
                break
            query = np.zeros_like(prices)
            query[self.priced] = master.prices
            query += (prices - query) * (self.parameters.smoothing if is_new else 0)
        return Node(relaxation, bound, prices, best, *master.best_columns(self.parameters.kept_columns), is_converged)

    def shares(self, node: Node) -> Floats:
        """By option, its weight in the node's fractional schedule."""
        shares = np.zeros(self.space.value.shape)
        for jobs, starts, weight in self._mix(node):
            shares[jobs, starts] += weight
        return shares

    def support(self, node: Node) -> Bools:
        """The options that have any."""
        support = np.zeros_like(self.space.allowed)
        for jobs, starts, _ in self._mix(node):
            support[jobs, starts] = True
        return support

    def _mix(self, node: Node) -> Iterator[tuple[Ints, Ints, float]]:
        for column in np.flatnonzero(node.weights > 1e-7).tolist():
            jobs = self._members[node.columns.block[column]]
            yield jobs, node.columns.schedule[column][jobs], node.weights[column]

    def columns(self, relaxation: Relaxation, starts: Ints) -> Columns:
        """One for each block, unless it takes an option that is not useful."""
        # Few jobs move from one query to the next, so the usage is kept up to date rather than summed anew.
        moved = np.flatnonzero(starts != self._seen)
        jobs = np.concatenate([moved, moved])
        column, row, amount = self.space.rows.usage(jobs, np.concatenate([starts[moved], self._seen[moved]]))
        cells = self.block_of[jobs[column]] * self.space.rows.count + row
        np.add.at(self._usage.reshape(-1), cells, np.where(column < len(moved), amount, -amount))
        self._seen, schedule = starts, np.empty(self.blocks, dtype=object)
        schedule.fill(starts.astype(np.int16))
        worth = np.bincount(self.block_of, relaxation.worth[np.arange(len(starts)), starts], self.blocks).astype(float)
        return Columns(np.arange(self.blocks), schedule, worth, self._usage[:, self.priced]).where(worth > -np.inf)


def _blocks(relaxation: Relaxation) -> Ints:
    """By job. The largest trees each have a block. The others share one with trees that answer prices alike.

    Those draw on the same limit, and are about as valuable for their size. Mixed at random, all blocks would be
    much the same, and the master would learn little from a query.
    """
    space, tree_of, parameters = relaxation.space, relaxation.forest.tree_of, relaxation.space.parameters
    sizes = np.bincount(tree_of, space.rows.sizes) + 1e-9
    merit, first_limit = np.bincount(tree_of, space.value.max(axis=1)) / sizes, np.zeros_like(sizes)
    for number, limit in reversed(list(enumerate(space.rows.limits))):
        if limit.is_plan_wide:
            first_limit[tree_of[limit.members]] = number
    largest, others = np.split(np.argsort(-sizes, kind="stable"), [parameters.own_blocks])
    others = others[np.lexsort((merit[others], first_limit[others]))]
    block = np.zeros(len(sizes), dtype=np.int64)
    block[largest] = np.arange(len(largest))
    for number, trees in enumerate(np.array_split(others, parameters.shared_blocks), len(largest)):
        block[trees] = number
    return block[tree_of]


class _Master:
    def __init__(self, capacity: Ints, scale: Floats, owner: ColumnGeneration) -> None:
        self.rows, self.unit, ones = len(capacity), owner.space.unit, np.ones(owner.blocks)
        lower = np.r_[np.full(self.rows, -np.inf), ones]
        self.program = Program(owner.checkpoint, lower, np.r_[capacity, ones], np.r_[scale, ones])
        self.program.set(presolve="off", simplex_strategy=PRIMAL_SIMPLEX)
        every = np.arange(self.rows)
        self.program.add_columns(
            np.full(self.rows, -owner.parameters.overspend_penalty), Entries(every, every, -scale.astype(np.int64))
        )
        none = np.zeros(0, dtype=np.int64)
        self.columns = Columns(none, none.astype(object), np.zeros(0), none.reshape(0, self.rows))
        self.worth, self.prices, self._block_prices = -np.inf, np.zeros(self.rows), -np.inf * ones
        self._weights = np.zeros(0)

    def gainful(self, columns: Columns) -> Columns:
        return columns.where(self._reduced_worth(columns) > 1e-6 * self.unit)

    def add(self, columns: Columns) -> bool:
        """Returns whether there were any."""
        if count := len(columns.block):
            matrix = np.zeros((count, len(self.program.scale)), dtype=np.int64)
            matrix[:, : self.rows], matrix[np.arange(count), self.rows + columns.block] = columns.usage, 1
            self.program.add_columns(columns.worth / self.unit, Entries.of(matrix))
            self.columns = self.columns.followed_by(columns)
        return bool(count)

    def solve(self) -> None:
        if self.program.solve():
            self.worth, self._weights = self.program.objective * self.unit, self.program.solution[self.rows :]
            duals = self.program.duals * self.unit
            self.prices, self._block_prices = np.maximum(duals[: self.rows], 0), duals[self.rows :]

    def best_columns(self, count: int) -> tuple[Columns, Floats]:
        """Those in the mix and those nearest to entering it, with their weights."""
        merit = self._reduced_worth(self.columns)[: len(self._weights)]
        kept = np.lexsort((merit, self._weights))[::-1][: count + self.rows]
        return self.columns.where(kept), self._weights[kept]

    def _reduced_worth(self, columns: Columns) -> Floats:
        return columns.worth - columns.usage @ self.prices - self._block_prices[columns.block]
