"""Which columns can make a score, and a criterion that suits each."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from optimizer import Project
from optimizer.model import STANDARD_COLUMNS, Criterion, cells_of, label_key, numbers_in
from portfolios.spreadsheets.detect.scoring.categories import criterion_points

MOST_LABELS = 40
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
        return Criterion(column=column, points=criterion_points(labels_in(cells)))
    numbers = [number for number in plain.points_of(projects) if number is not None] or [0]
    least, most = min(numbers), max(numbers)
    if _RANK.search(column):
        return Criterion(column=column, worst=most + 1, best=least)
    worst = 0 if least >= 0 else math.floor(least - 1)
    return Criterion(column=column, worst=worst, best=most if most > worst else worst + 1)


def _says_something(text: str) -> bool:
    """Blanks and dashes do not."""
    return bool(text.strip(" -–—\t\r\n"))


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = list(filter(_says_something, cells))
    return 2 * sum(number is not None for number in numbers_in(filled)) > len(filled)
