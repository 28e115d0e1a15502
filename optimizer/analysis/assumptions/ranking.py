"""What other scores would do: who rises and falls, and which criteria hardly count."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.messages import words
from optimizer.model import Floats, Problem, Project

OVERSHADOWED = 5
"""By points that run this many times as high."""


class Rank(NamedTuple):
    """Projects with equal scores share the places from `first` to `last`."""

    first: int
    last: int

    def __str__(self) -> str:
        return "–".join(map(words.figure, dict.fromkeys([self.first, self.last])))


@dataclass(frozen=True)
class RankChange:
    project: Project
    """With its new score."""
    before: Rank
    after: Rank

    @property
    def places_gained(self) -> float:
        return (sum(self.before) - sum(self.after)) / 2

    @property
    def is_clear(self) -> bool:
        """False where ties only split or merge around it, so that it need not have passed anyone."""
        return not (_within(self.before, self.after) or _within(self.after, self.before))


def rank_changes(before: Problem, after: Problem) -> list[RankChange]:
    """For the same projects under other scores: in their new order, and the dearest first among equals."""
    changes = map(RankChange, after.projects, _ranks(before.risks), _ranks(after.risks))
    return sorted(changes, key=lambda change: (change.after, -change.project.total_cost))


def overshadowed(problem: Problem) -> list[str]:
    """Criteria that count for far less than their weights say, since another's points run much higher."""
    weighed = (criterion for criterion in problem.criteria if criterion.weight)
    most = {each.column: max(filter(None, each.points_of(problem.projects)), default=0) for each in weighed}
    return [column for column, points in most.items() if 0 < OVERSHADOWED * points <= max(most.values())]


def _within(inner: Rank, outer: Rank) -> bool:
    return outer.first <= inner.first and inner.last <= outer.last


def _ranks(scores: Floats) -> list[Rank]:
    falling = np.sort(-scores)
    ahead, through = (np.searchsorted(falling, -scores, side).tolist() for side in ("left", "right"))
    return [Rank(first + 1, last) for first, last in zip(ahead, through, strict=True)]
