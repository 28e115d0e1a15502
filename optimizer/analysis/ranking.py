"""Help with building a score: a criterion that suits a column, and who rises and falls when scores change."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.model import STANDARD_COLUMNS, Criterion, Floats, Problem, Project, cells_of, label_key, numbers_in

OVERSHADOWED = 5
MOST_LABELS = 40
UNKNOWN_LABEL_POINTS = 50

# The first that fits counts, so that "very low" is not "low" and "not funded" is not "funded".
_POINTS_BY_WORDS = {
    r"^(no|n|false|none)$": 0,
    r"very low|lowest|optional|discretionary|non.?(essential|critical)": 10,
    r"^(yes|y|true)$|safety|legislat|regulat|statut|mandat|complian|emergenc|critical|urgent|very high|highest": 100,
    r"\bhigh\b|essential": 80,
    r"repair|renew|replac|rehab|mainten|medium|moderate": 60,
    r"growth|expan": 40,
    r"improv|enhanc|\blow\b|desirable": 20,
}
_RANK = re.compile(r"\brank", re.IGNORECASE)


def scorable_columns(projects: Sequence[Project]) -> dict[str, bool]:
    """The columns that tell projects apart by a number (True) or by one of a few labels (False)."""
    found = {}
    for header in dict.fromkeys([*(name for project in projects for name in project.extra), *STANDARD_COLUMNS]):
        cells = cells_of(header, projects)
        if len(set(cells)) > 1 and any(map(_says_something, cells)):
            is_numeric = _holds_numbers(cells)
            if is_numeric or len(labels_in(cells)) <= MOST_LABELS:
                found[header] = is_numeric
    return found


def labels_in(cells: Sequence[str]) -> list[str]:
    """Each in one spelling, the most frequent first."""
    spellings: dict[str, str] = {}
    for text, _ in Counter(filter(_says_something, cells)).most_common():
        spellings.setdefault(label_key(text), text)
    return list(spellings.values())


def proposed_criterion(column: str, projects: Sequence[Project]) -> Criterion:
    """A first guess, for the planner to correct. A score of 0 is never funded, so a scale begins short of the worst."""
    plain = Criterion(column=column)
    if len(plain.headers(projects)) == 1 and not _holds_numbers(cells := cells_of(column, projects)):
        points = {label: _proposed_points(label) for label in labels_in(cells)}
        return Criterion(column=column, points=dict(sorted(points.items(), key=lambda item: -item[1])))
    numbers = [number for number in plain.points_of(projects) if number is not None] or [0]
    least, most = min(numbers), max(numbers)
    if _RANK.search(column):
        return Criterion(column=column, worst=most + 1, best=least)
    worst = 0 if least >= 0 else math.floor(least - 1)
    return Criterion(column=column, worst=worst, best=most if most > worst else worst + 1)


class Rank(NamedTuple):
    """Projects with equal scores share the places from `first` to `last`."""

    first: int
    last: int

    def __str__(self) -> str:
        return f"{self.first:,}" if self.first == self.last else f"{self.first:,}–{self.last:,}"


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


def _says_something(text: str) -> bool:
    """Blanks and dashes do not."""
    return bool(text.strip(" -–—\t\r\n"))


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = list(filter(_says_something, cells))
    return 2 * sum(number is not None for number in numbers_in(filled)) > len(filled)


def _proposed_points(label: str) -> int:
    fitting = (points for pattern, points in _POINTS_BY_WORDS.items() if re.search(pattern, label_key(label)))
    return next(fitting, UNKNOWN_LABEL_POINTS)
