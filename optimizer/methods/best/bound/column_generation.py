"""Find the prices of the budgets, and of other plan-wide limits, by Dantzig-Wolfe column generation.

A small linear program, the master, mixes the priced schedules seen so far. Its duals are the next prices.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.methods.best.bound.relaxation import OnBound, Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.program import Program
from optimizer.methods.best.tables.sparse import Entries
from optimizer.model import OUT, Floats, Ints

PRIMAL_SIMPLEX = 4


class Column(NamedTuple):
    """What one block does in a schedule."""

    block: int
    starts: np.ndarray
    worth: float
    usage: Ints


@dataclass(frozen=True, eq=False)
class Node:
    """A relaxation with the best prices found for it, and the master's fractional schedule."""

    relaxation: Relaxation
    bound: float
    prices: Floats
    columns: list[Column]
    weights: Floats
    is_converged: bool

    def regrets(self) -> Floats:
        return self.relaxation.regrets(self.prices)


class ColumnGeneration:
    def __init__(self, relaxation: Relaxation, checkpoint: Checkpoint) -> None:
        self.space, self.parameters, self.checkpoint = relaxation.space, relaxation.space.parameters, checkpoint
        tree_of, rows = relaxation.forest.tree_of, self.space.rows
        rank = np.argsort(np.argsort(-np.bincount(tree_of, rows.sizes), kind="stable"))
        own, shared = self.parameters.own_blocks, self.parameters.shared_blocks
        self.block_of = np.where(rank < own, rank, own + (rank - own) % shared)[tree_of]
        self.blocks = int(self.block_of.max(initial=0)) + 1
        self.priced = np.flatnonzero(rows.is_plan_wide)
        self.work = 0
        """Stands in for time. A query costs its table's cells, a fixed overhead and the master's share."""
        self._work_per_query = self.space.value.size + 100_000 + 100 * len(self.priced) ** 2
        self._seen = np.full(self.space.jobs, OUT)
        self._usage = np.zeros((self.blocks, rows.count), dtype=np.int64)

    def solve(
        self,
        relaxation: Relaxation,
        prices: Floats,
        columns: list[Column],
        cutoff: float | None = None,
        on_bound: OnBound = lambda *_: None,
    ) -> Node:
        """Start from `prices` and `columns`, and give up if the bound falls to `cutoff`."""
        master = _Master(relaxation.capacity[self.priced], self.space.rows.scale[self.priced], self)
        master.add(columns)
        query, bound, is_converged = prices, np.inf, False
        for _ in range(self.parameters.price_rounds):
            self.checkpoint()
            self.work += self._work_per_query
            starts, found = relaxation.solve(query)
            if found < bound:
                bound, prices = found, query
                on_bound(bound, prices)
            lead = 0 if cutoff is None else bound - cutoff
            if lead < 0:
                break
            if new := [column for column in self.columns(relaxation, starts) if master.would_gain(column)]:
                master.add(new)
                master.solve()
            unproven = bound - master.worth - relaxation.income
            tolerance = max(self.parameters.price_tolerance * abs(bound), self.parameters.price_tolerance_of_gap * lead)
            is_converged = unproven <= tolerance
            if is_converged:
                break
            query = np.zeros_like(prices)
            query[self.priced] = master.prices
            query += (prices - query) * (self.parameters.smoothing if new else 0)
        return Node(relaxation, bound, prices, *master.best_columns(self.parameters.kept_columns), is_converged)

    def shares(self, node: Node) -> Floats:
        """By option, its weight in the node's fractional schedule."""
        shares = np.zeros(self.space.value.shape)
        for column, weight in zip(node.columns, node.weights, strict=True):
            if weight > 1e-7:
                jobs = np.flatnonzero(self.block_of == column.block)
                shares[jobs, column.starts[jobs]] += weight
        return shares

    def columns(self, relaxation: Relaxation, starts: Ints) -> list[Column]:
        """One for each block."""
        # Few jobs move from one query to the next, so the usage is kept up to date rather than summed anew.
        moved = np.flatnonzero(starts != self._seen)
        for sign, these in (1, starts), (-1, self._seen):
            usage = self.space.rows.usage(moved, these[moved])
            np.add.at(self._usage, (self.block_of[moved[usage.column]], usage.row), sign * usage.amount)
        self._seen, compact = starts, starts.astype(np.int16)
        worth = np.bincount(self.block_of, relaxation.worth[np.arange(len(starts)), starts], self.blocks).tolist()
        return [Column(block, compact, worth[block], used) for block, used in enumerate(self._usage[:, self.priced])]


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
        self.columns: list[Column] = []
        self.worth, self.prices, self._block_prices = -np.inf, np.zeros(self.rows), -np.inf * ones
        self._weights = np.zeros(0)

    def would_gain(self, column: Column) -> bool:
        return self._reduced_worth(column) > 1e-6 * self.unit

    def add(self, columns: list[Column]) -> None:
        if columns:
            matrix = np.zeros((len(columns), len(self.program.scale)), dtype=np.int64)
            matrix[:, : self.rows] = [column.usage for column in columns]
            matrix[np.arange(len(columns)), [self.rows + column.block for column in columns]] = 1
            gains = np.array([column.worth for column in columns]) / self.unit
            self.program.add_columns(gains, Entries.of(matrix))
            self.columns += columns

    def solve(self) -> None:
        if self.program.solve():
            self.worth, self._weights = self.program.objective * self.unit, self.program.solution[self.rows :]
            duals = self.program.duals * self.unit
            self.prices, self._block_prices = np.maximum(duals[: self.rows], 0), duals[self.rows :]

    def best_columns(self, count: int) -> tuple[list[Column], Floats]:
        """Those in the mix and those nearest to entering it, with their weights."""
        merit = np.array([self._reduced_worth(column) for column in self.columns[: len(self._weights)]])
        kept = np.lexsort((merit, self._weights))[::-1][: count + self.rows]
        return [self.columns[index] for index in kept], self._weights[kept]

    def _reduced_worth(self, column: Column) -> float:
        return float(column.worth - column.usage @ self.prices - self._block_prices[column.block])
