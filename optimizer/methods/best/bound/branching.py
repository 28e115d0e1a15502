"""Branch and price on the few very large jobs.

The relaxation may split a large job over several starts, and no rounding of small ones makes up
for that. Deciding such jobs first lowers the bound, and gives prices that suit a real schedule.
"""

import numpy as np

from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.model import OUT, Floats, ints


class Tree:
    """Its leaves between them hold every schedule."""

    def __init__(self, generation: ColumnGeneration, root: Node) -> None:
        self.generation, self.root, self.leaves = generation, root, [root]
        self.parameters = generation.parameters
        self._plunging: Node | None = None
        self._ends: set[Node] = set()
        """Where plunges have ended. One that comes to the top again is split further, however small its jobs."""
        # Moving an amount x in a budget costs about x² times its price over its capacity.
        rows = generation.space.rows
        by_limit = zip(rows.split(root.prices), rows.split(root.relaxation.capacity), strict=True)
        self._stiffness = rows.repeat([prices.mean() / max(1, abs(capacity).mean()) for prices, capacity in by_limit])

    @property
    def bound(self) -> float:
        return max(leaf.bound for leaf in self.leaves)

    def grow(self, cutoff: float) -> Node | None:
        """Plunge from the best leaf, always into the better child, and return the first with only small jobs split.

        After a fixed amount of work it returns the node at hand instead, and goes on from there the next time.
        """
        until = self.generation.work + self.parameters.branching_work
        while self.generation.work < until:
            node, self._plunging = self._plunging or max(self.leaves, key=lambda leaf: leaf.bound), None
            if node.bound <= cutoff:
                if self.bound <= cutoff:
                    break
                continue
            shares = self.generation.shares(node)
            job, cost = self._worst_split(shares)
            lead = min(node.bound - cutoff, self.parameters.widest_gap * abs(node.bound))
            negligible = max(
                self.parameters.negligible_split * abs(node.bound), self.parameters.negligible_split_of_gap * lead
            )
            if cost > negligible or (node in self._ends and cost > 0):
                children = self._branch(node, job, shares[job], cutoff)
                self.leaves.remove(node)
                self.leaves += children
                self._plunging = max(children, key=lambda child: child.bound)
            else:
                self._ends.add(node)
                return node
        return self._plunging if self._plunging and self._plunging.bound > cutoff else None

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
        own = np.flatnonzero(node.columns.block == self.generation.block_of[job])
        starts, children = ints(schedule[job] for schedule in node.columns.schedule[own]), []
        for ruled_out in is_early, ~is_early:
            columns = node.columns.where(np.delete(np.arange(len(node.weights)), own[ruled_out[starts]]))
            children.append(
                self.generation.solve(node.relaxation.without(job, ruled_out), node.prices, columns, cutoff)
            )
        return children
