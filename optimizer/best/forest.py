"""The best schedule of a forest of linked jobs, by max-sum message passing.

Links are followed in both directions, so a job may have several predecessors. Only a link that
closes a loop is left out of the forest.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from optimizer.arrays import OUT, Bools, Floats, Ints, ints
from optimizer.best.sparse import run_heads
from optimizer.constraints import Links


class Forest:
    def __init__(self, links: Links, jobs: int, months: int) -> None:
        self.tree_of, spanning = _spanning_forest(links, jobs)
        self.loops = np.flatnonzero(~spanning)
        self.is_root = np.ones(jobs, dtype=bool)
        self._layers = []
        for (_, leaf_is_later), found in sorted(_peel(links, spanning).items()):
            inner, leaves, link = np.array(sorted(found)).T
            offset = links.offset[link]
            inward, outward = _Side.of(offset, months, leaf_is_later), _Side.of(offset, months, not leaf_is_later)
            self._layers.append(_Layer(leaves, inner, run_heads(inner), inward, outward))
            self.is_root[leaves] = False

    def best(self, table: Floats) -> tuple[Ints, float]:
        """The starts with the largest sum in `table`, and that sum. The table is used up."""
        self._gather(table)
        starts = table.argmax(axis=1)
        total = table[np.arange(len(table)), starts][self.is_root].sum()
        for layer in reversed(self._layers):
            starts[layer.leaves] = layer.inward.best_start(table[layer.leaves], starts[layer.inner])
        return starts, float(total)

    def regrets(self, table: Floats) -> Floats:
        """By job and start, how much of the largest sum is lost by forcing it. The table is used up."""
        messages = self._gather(table)
        for layer, sent in zip(reversed(self._layers), reversed(messages), strict=True):
            without_leaf = table[layer.inner] - np.where(np.isfinite(sent), sent, 0)
            table[layer.leaves] += layer.outward.message(without_leaf)
        return np.subtract(table.max(axis=1, keepdims=True), table, out=table)

    def _gather(self, table: Floats) -> list[Floats]:
        """Add to each job's row the best that the branches behind it can do, given its start."""
        messages = []
        for layer in self._layers:
            messages.append(sent := layer.inward.message(table[layer.leaves]))
            table[layer.inner[layer.heads]] += np.add.reduceat(sent, layer.heads)
        return messages


@dataclass(frozen=True)
class _Side:
    """One end of some links. Whatever the other end does, the starts left to this one are a prefix of `order`."""

    order: Ints
    reach: Ints
    """By link and start of the other end, the length of that prefix."""

    @classmethod
    def of(cls, offset: Ints, months: int, is_later: bool) -> "_Side":
        other = np.arange(months + 1)
        if is_later:
            order, reach = np.append(OUT, other[:0:-1]), np.clip(months + 2 - other - offset[:, None], 1, months + 1)
            reach[:, OUT] = 1
        else:
            order, reach = np.append(other[1:], OUT), np.clip(other - offset[:, None], 0, months)
            reach[:, OUT] = months + 1
        return cls(order, reach)

    def message(self, rows: Floats) -> Floats:
        """By link and start of the other end, the best that this end can do."""
        prefix_best = np.full((len(rows), len(self.order) + 1), -np.inf)
        np.maximum.accumulate(rows[:, self.order], axis=1, out=prefix_best[:, 1:])
        return prefix_best[np.arange(len(rows))[:, None], self.reach]

    def best_start(self, rows: Floats, other: Ints) -> Ints:
        possible = np.arange(len(self.order)) < self.reach[np.arange(len(rows)), other, None]
        return self.order[np.where(possible, rows[:, self.order], -np.inf).argmax(axis=1)]


@dataclass(frozen=True)
class _Layer:
    """Leaves that come off the forest together, sorted by the inner job that each hangs on."""

    leaves: Ints
    inner: Ints
    heads: Ints
    inward: _Side
    outward: _Side


def _spanning_forest(links: Links, jobs: int) -> tuple[Ints, Bools]:
    """The tree of each job, and which links belong to a tree, by union-find."""
    leader = list(range(jobs))

    def find(job: int) -> int:
        while leader[job] != job:
            leader[job] = leader[leader[job]]
            job = leader[job]
        return job

    spanning = np.zeros(len(links.after), dtype=bool)
    for link, (before, after) in enumerate(zip(links.before.tolist(), links.after.tolist(), strict=True)):
        first, second = find(before), find(after)
        spanning[link], leader[second] = first != second, first
    return np.unique(ints(map(find, range(jobs))), return_inverse=True)[1], spanning


def _peel(links: Links, spanning: Bools) -> dict[tuple[int, bool], list[tuple[int, int, int]]]:
    """Take off leaves round by round, which roots each tree at its centre.

    Returns (inner job, leaf, link) under (round, whether the leaf is the link's later end).
    """
    neighbours: dict[int, dict[int, int]] = defaultdict(dict)
    for link in np.flatnonzero(spanning).tolist():
        before, after = int(links.before[link]), int(links.after[link])
        neighbours[before][after] = neighbours[after][before] = link
    peeled = defaultdict(list)
    leaves = [(0, job) for job, around in neighbours.items() if len(around) == 1]
    for depth, leaf in leaves:  # grows as it goes
        if neighbours[leaf]:
            inner, link = neighbours[leaf].popitem()
            del neighbours[inner][leaf]
            peeled[depth, bool(links.after[link] == leaf)].append((inner, leaf, link))
            if len(neighbours[inner]) == 1:
                leaves.append((depth + 1, inner))
    return peeled
