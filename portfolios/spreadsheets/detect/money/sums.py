"""What the arithmetic between columns says about them."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from portfolios.spreadsheets.detect.guesses import Candidate

_NEARLY_ALL = 0.9
_MOST_PARTS_TRIED = 20
_ROWS_TRIED = 50


def parts_of(whole: Candidate, others: Sequence[Candidate], share: float = _NEARLY_ALL) -> Sequence[Candidate]:
    """Two or more columns that add up to it in that share of the rows; none if there are no such."""
    smaller = [each for each in others if any(each.amounts) and each.amounts != whole.amounts and covers(whole, each)]
    rows = [at for at, cents in enumerate(whole.amounts) if cents][:_ROWS_TRIED]
    tried = _groupings(smaller[:_MOST_PARTS_TRIED]) if len(rows) > 1 else ()
    return next((parts for parts in tried if _add_up(parts, whole, rows, share)), ())


def covers(whole: Candidate, part: Candidate) -> bool:
    """Whether it is at least as large in nearly every row."""
    pairs = [pair for pair in zip(whole.amounts, part.amounts, strict=True) if any(pair)]
    return sum(abs(one) >= abs(other) for one, other in pairs) >= _NEARLY_ALL * len(pairs)


def accumulates(running: Candidate, column: Candidate) -> bool:
    """Whether it is the running total of that column."""
    filled = [pair for pair in zip(running.amounts, column.amounts, strict=True) if pair[1]]
    steps = [after - before == cents for (before, _), (after, cents) in pairwise(filled)]
    return len(steps) > 1 and sum(steps) >= _NEARLY_ALL * len(steps)


def _groupings(columns: list[Candidate]) -> Iterator[Sequence[Candidate]]:
    """Any two or three, and longer runs of neighbours."""
    yield from combinations(columns, 2)
    yield from combinations(columns, 3)
    yield from (columns[first:last] for first, last in combinations(range(len(columns) + 1), 2) if last - first > 3)


def _add_up(parts: Sequence[Candidate], whole: Candidate, rows: list[int], share: float) -> bool:
    misses = 0
    for at in rows:
        misses += abs(sum(each.amounts[at] for each in parts) - whole.amounts[at]) > len(parts)  # each is rounded
        if misses > (1 - share) * len(rows):
            return False
    return True
