"""Branch and price on the few very large jobs.

The relaxation may split a large job over several starts, and no rounding of small ones makes up
for that. Deciding such jobs first lowers the bound, and gives prices that suit a real schedule.
"""

import numpy as np

from optimizer.arrays import OUT, Floats
from optimizer.best.master import ColumnGeneration, Node

NEGLIGIBLE = 1e-5
"""A plunge ends when deciding the worst split would cost less than about this share of the bound."""
MAX_DEPTH = 12


class Tree:
    """Its leaves between them hold every schedule."""

    def __init__(self, generation: ColumnGeneration, root: Node) -> None:
        self.generation, self.root, self.leaves = generation, root, [root]
        rows = generation.space.rows
        # The cost of moving an amount x in a budget grows like price * x² / capacity.
        self._stiffness = np.zeros(rows.count)
        for stiffness, prices, capacity, _scale in zip(
            *map(rows.split, (self._stiffness, root.prices, root.relaxation.capacity, rows.scale)), strict=True
        ):
            stiffness[:] = prices.mean() / max(np.abs(capacity).mean(), 1)

    @property
    def bound(self) -> float:
        return max(leaf.bound for leaf in self.leaves)

    def plunge(self, cutoff: float, depth: int = MAX_DEPTH) -> Node:
        """Branch from the best leaf, always into the better child, until only small jobs are split."""
        node = max(self.leaves, key=lambda leaf: leaf.bound)
        for _ in range(depth):
            shares = self.generation.shares(node)
            job, cost = self._worst_split(shares)
            if cost <= NEGLIGIBLE * node.bound:
                break
            children = self._branch(node, job, shares[job], cutoff)
            self.leaves.remove(node)
            self.leaves += children
            better = max(children, key=lambda child: child.bound)
            if better.bound <= cutoff:
                break
            node = better
        return node

    def _worst_split(self, shares: Floats) -> tuple[int, float]:
        """The job whose usage varies most over its shares, and a guess at what deciding it costs."""
        rows = self.generation.space.rows
        jobs, starts = np.nonzero((shares > 1e-4) & (shares < 1 - 1e-4))
        split, place = np.unique(jobs, return_inverse=True)
        if not len(split):
            return 0, -np.inf
        usage = rows.usage(jobs, starts)
        weighted = shares[jobs, starts][usage.column] * usage.amount
        mean, square = np.zeros((2, len(split), rows.count))
        np.add.at(mean, (place[usage.column], usage.row), weighted)
        np.add.at(square, (place[usage.column], usage.row), weighted * usage.amount)
        costs = (square - mean**2) @ self._stiffness
        return int(split[costs.argmax()]), float(costs.max())

    def _branch(self, node: Node, job: int, shares: Floats, cutoff: float) -> list[Node]:
        """One child starts the job by its average month, the other later or never."""
        months = np.arange(len(shares))
        months[OUT] = len(shares)
        is_early = months <= np.average(months, weights=shares)
        children = []
        for ruled_out in is_early, ~is_early:
            columns = [
                column
                for column in node.columns
                if column.block != self.generation.block_of[job] or not ruled_out[column.starts[job]]
            ]
            relaxation = node.relaxation.without(job, ruled_out)
            children.append(self.generation.solve(relaxation, node.prices, columns, cutoff))
        return children
