"""The best schedule of a forest of linked jobs, by max-sum message passing.

Links are followed in both directions, so a job may have several predecessors. Only a link that
closes a loop is left out of the forest.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from optimizer.methods.best.bound.choices import Choices
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Links


class Forest:
    """Each link of the forest joins a leaf to an inner job. Links are in the order in which leaves come off."""

    def __init__(self, links: Links, jobs: int, months: int, choices: Choices | None = None) -> None:
        self.choices, spanning = choices or Choices([], [], []), spanning_forest(links)
        self.loops = np.flatnonzero(~spanning)
        depth, self._inner, self._leaves, link = np.array(sorted(_peel(links, spanning)), dtype=int).reshape(-1, 4).T
        self._roots, root_of = np.delete(np.arange(jobs), self._leaves), self.choices.leaders(jobs)
        leaf_is_later = links.after[link] == self._leaves
        self._inward = _Ends(self._leaves, leaf_is_later, links.offset[link], months)
        self._outward = _Ends(np.arange(len(link)), ~leaf_is_later, links.offset[link], months)
        self._inner_cells = self._inner[:, None] * (months + 1) + np.arange(months + 1)
        self._layers = list(map(slice, run_heads(depth), [*run_heads(depth)[1:], None]))
        for layer in reversed(self._layers):
            root_of[self._leaves[layer]] = root_of[self._inner[layer]]
        self.tree_of = np.unique(root_of, return_inverse=True)[1]
        """By job. A group of `choices` counts as a tree."""

    def best(self, table: Floats) -> tuple[Ints, float]:
        """The starts with the largest sum in `table`, and that sum. The table is used up."""
        if len(self.choices.members):
            self.choices.decide(table)
        _, running_best = self._gather(table)
        starts, records = table.argmax(axis=1), self._inward.records(table, running_best)
        for layer in reversed(self._layers):
            starts[self._leaves[layer]] = self._inward.best_starts(records, layer, starts[self._inner[layer]])
        return starts, float(table[self._roots, starts[self._roots]].sum())

    def regrets(self, table: Floats) -> Floats:
        """By job and start, how much of the largest sum is lost by forcing it. The table is used up."""
        self.choices.add_rivals(table)
        sent, running_best = self._gather(table)
        without_leaf = -np.nan_to_num(sent, neginf=0)
        for layer in reversed(self._layers):
            without_leaf[layer] += table[self._inner[layer]]
            table[self._leaves[layer]] += self._outward.messages(without_leaf, layer, running_best)
        return np.subtract(table.max(axis=1, keepdims=True), table, out=table)

    def _gather(self, table: Floats) -> tuple[Floats, Floats]:
        """Add to each job's row the best that the branches behind it can do.

        Returns the message of each link, and the running best behind it.
        """
        sent, running_best = np.empty((2, len(self._leaves), table.shape[1]))
        for layer in self._layers:
            sent[layer] = self._inward.messages(table, layer, running_best)
            np.add.at(table.reshape(-1), self._inner_cells[layer].ravel(), sent[layer].ravel())  # quick only if flat
        return sent, running_best


class _Ends:
    """One end of each link, at `rows` of a table.

    Its starts are put in such an order that, whatever the other end does, those left to it come first.
    """

    def __init__(self, rows: Ints, is_later: Bools, offset: Ints, months: int) -> None:
        month, later, offset = np.arange(months + 1), is_later[:, None], offset[:, None]
        self._origins = (months + 1) * np.arange(len(rows))[:, None]
        self._order = np.where(later, np.append(OUT, month[:0:-1]), np.append(month[1:], OUT))
        self._cells = self._order + (months + 1) * rows[:, None]
        last = np.where(later, np.clip(months + 1 - month - offset, 0, months), np.minimum(month - offset, months) - 1)
        last[:, OUT] = np.where(is_later, 0, months)
        self._last, self._none_left = np.maximum(last, 0) + self._origins, np.where(last < 0, -np.inf, 0)

    def messages(self, table: Floats, links: slice, running_best: Floats) -> Floats:
        """By link and start of the other end, the best that this end can do. Fills in its part of `running_best`."""
        np.maximum.accumulate(table.take(self._cells[links]), axis=1, out=running_best[links])
        return running_best.take(self._last[links]) + self._none_left[links]

    def records(self, table: Floats, running_best: Floats) -> Ints:
        """The cells of `running_best` at which a start is as good as any before it."""
        return np.flatnonzero(table.take(self._cells) == running_best)

    def best_starts(self, records: Ints, links: slice, other_starts: Ints) -> Ints:
        """Those behind the messages, where the other ends take these starts."""
        last = self._last.take(self._origins[links, 0] + other_starts)
        return self._order.take(records[records.searchsorted(last, "right") - 1])


def spanning_forest(links: Links) -> Bools:
    """By link: whether it joins two trees of the links before it, by union-find."""
    leader: dict[int, int] = {}

    def find(job: int) -> int:
        while (above := leader.get(job, job)) != job:
            leader[job] = job = leader.get(above, above)
        return job

    spanning = np.zeros(len(links.after), dtype=bool)
    for link, (before, after) in enumerate(zip(links.before.tolist(), links.after.tolist(), strict=True)):
        first, second = find(before), find(after)
        spanning[link], leader[second] = first != second, first
    return spanning


def _peel(links: Links, spanning: Bools) -> Iterator[tuple[int, int, int, int]]:
    """Take off leaves round by round, which roots each tree at its centre. Yields round, inner job, leaf and link."""
    neighbours: dict[int, dict[int, int]] = defaultdict(dict)
    for link in np.flatnonzero(spanning).tolist():
        before, after = int(links.before[link]), int(links.after[link])
        neighbours[before][after] = neighbours[after][before] = link
    leaves = [(0, job) for job, around in neighbours.items() if len(around) == 1]
    for depth, leaf in leaves:  # grows as it goes
        if neighbours[leaf]:
            inner, link = neighbours[leaf].popitem()
            del neighbours[inner][leaf]
            yield depth, inner, leaf, link
            if len(neighbours[inner]) == 1:
                leaves.append((depth + 1, inner))
