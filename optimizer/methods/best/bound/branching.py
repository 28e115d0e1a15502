"""Branch and price on the few very large jobs.

The relaxation may split a large job over several starts, and no rounding of small ones makes up
for that. Deciding such jobs first lowers the bound, and gives prices that suit a real schedule.
"""

import numpy as np

from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import OUT, Bools, Floats, Ints


class Tree:
    """Its leaves between them hold every schedule."""

    def __init__(self, generation: ColumnGeneration, root: Node) -> None:
        self.generation, self.root, self.leaves = generation, root, [root]
        self.parameters = generation.parameters
        self._plunging: Node | None = None
        self._fineness = 1.0
        self._ends: set[Node] = set()
        # Moving an amount x in a budget costs about x² times its price over its capacity.
        rows = generation.space.rows
        by_limit = zip(rows.split(root.prices), rows.split(root.relaxation.capacity), strict=True)
        self._stiffness = rows.repeat([prices.mean() / max(1, abs(capacity).mean()) for prices, capacity in by_limit])

    @property
    def bound(self) -> float:
        return max(leaf.bound for leaf in self.leaves)

    def grow(self, cutoff: float) -> Node | None:
        """Plunge from the best leaf, always into the better child, until only small jobs are split; and again.

        Stops after a fixed amount of work, and returns the best new leaf at which a plunge ended.
        """
        ends: list[Node] = []
        until = self.generation.work + self.parameters.branching_work
        while self.generation.work < until:
            node = self._plunging or max(self.leaves, key=lambda leaf: leaf.bound)
            if node in ends or (node.bound <= cutoff and not self._plunging):
                self._fineness /= self.parameters.refinement  # nothing is left to do at this grain
                break
            shares, self._plunging = self.generation.shares(node), None
            job, cost = self._worst_split(shares)
            negligible = max(
                self.parameters.negligible_split * abs(node.bound),
                self.parameters.negligible_split_of_gap * (node.bound - cutoff),
            )
            if cost > negligible * self._fineness and node.bound > cutoff:
                children = self._branch(node, job, shares[job], cutoff)
                self.leaves.remove(node)
                self.leaves += children
                self._plunging = max(children, key=lambda child: child.bound)
            elif node.bound > cutoff:
                ends.append(node)
        new = [node for node in ends if node not in self._ends]
        self._ends.update(new)
        return max(new, key=lambda node: node.bound, default=None)

    def pinned(self, jobs: Ints, incumbent: Incumbent, prices: Floats) -> Node:
        """A node outside the tree, in which `jobs` keep their starts."""
        relaxation, others = self.root.relaxation, ~incumbent.options
        columns = [column for column in self.generation.columns(relaxation, incumbent.starts) if column.worth > -np.inf]
        for job in jobs[np.isfinite(relaxation.worth[jobs, incumbent.starts[jobs]])].tolist():
            relaxation = relaxation.without(job, others[job])
        return self.generation.solve(relaxation, prices, columns, incumbent.value)

    def support(self, node: Node) -> Bools:
        """The options in a node's fractional schedule."""
        return self.generation.shares(node) > 0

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
