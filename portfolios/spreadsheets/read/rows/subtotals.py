"""Subtotals, budget lines and variances that no label gives away, found by their arithmetic.

One row may be the sum of its neighbours by chance. So sums count only where they organize nearly the whole table.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from optimizer.messages import Message
from portfolios.spreadsheets.cells import Row, text_of, word_set, words_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.read.rows.skipped import BUDGET_LINE, TOTAL, SkippedRow
from portfolios.spreadsheets.values.amounts import cents_or_zero

Amounts = tuple[int, ...]
"""Cents under each column of costs."""

_BUDGET_WORDS = word_set(
    "budget budgets available variance remaining balance shortfall surplus deficit envelope ceiling difference "
    "unallocated saldo solde rahmen"
)
_NEAR = 3  # rows between a grand total and its budget line
_MOST_OUTSIDE = 4  # rows that belong to no subtotal, unless they are a small share


@dataclass(frozen=True, eq=False)
class _Line:
    rows: list[Row]
    amounts: Amounts
    filled: frozenset[int]
    """The other columns in which it says something."""


def without_summaries(
    layout: Layout, projects: list[list[Row]], skipped: list[SkippedRow]
) -> tuple[list[list[Row]], list[SkippedRow]]:
    """Move the rows that only sum up others from the projects to the skipped."""
    if layout.header.is_export or layout.adds_repeats or all(_is_scored(layout, rows[0]) for rows in projects):
        return projects, skipped
    lines = [line for rows in projects if any((line := _line(layout, rows)).amounts)]
    found: dict[_Line, Message] = dict.fromkeys(_subtotals(layout, lines), TOTAL)
    totals = [*found, *(_line(layout, [each.row]) for each in skipped if each.taken_for == TOTAL)]
    found |= dict.fromkeys(_budget_lines([line for line in lines if line not in found], totals), BUDGET_LINE)
    gone = {row.label for line in found for row in line.rows}
    skipped = [*skipped, *(SkippedRow(row, kind) for line, kind in found.items() for row in line.rows)]
    return [rows for rows in projects if rows[0].label not in gone], skipped


def _is_scored(layout: Layout, row: Row) -> bool:
    return layout.cell(row, "risk") is not None or layout.cell(row, "rank") is not None


def _line(layout: Layout, rows: list[Row]) -> _Line:
    money = layout.money
    amounts = _sum([cents_or_zero(row.cells.get(at), layout.decimal) for at in money] for row in rows)
    return _Line(rows, amounts, frozenset(rows[0].cells).difference(money))


def _sum(amounts: Iterable[Sequence[int]]) -> Amounts:
    return tuple(map(sum, zip(*amounts, strict=True)))


def _says_less(line: _Line, parts: list[_Line]) -> bool:
    return all(line.filled < part.filled for part in parts)


def _is_no_round_figure(line: _Line, parts: list[_Line]) -> bool:
    return len(parts) > 1 and any(len(str(abs(cents)).rstrip("0")) > 2 for cents in line.amounts)


def _subtotals(layout: Layout, lines: list[_Line]) -> list[_Line]:
    """Whether they stand above their parts or below them."""
    signs = [_says_less] if "number" in layout.columns else [_says_less, _is_no_round_figure]
    for sign in signs:
        for ordered in (lines[::-1], lines):
            sums, top = _folded(ordered, sign)
            outside = [line for line in top if line not in sums]
            is_organized = len(outside) <= max(_MOST_OUTSIDE, len(lines) // 5) and 2 * len(outside) < len(lines)
            if is_organized and sum(parts > 1 for parts in sums.values()) > 1:
                grand = _sum(line.amounts for line in top if line in sums)
                return [*sums, *(line for line in outside if line.amounts == grand)]
    return []


def _folded(lines: list[_Line], sign: Callable[[_Line, list[_Line]], bool]) -> tuple[dict[_Line, int], list[_Line]]:
    """Let each sum take the place of the lines before it. Returns how many parts each sum has, and what is left."""
    sums: dict[_Line, int] = {}
    top: list[_Line] = []
    running = [0]
    depth_at = {0: 0}
    for line in lines:
        before = running[-1] - sum(line.amounts)
        depth = depth_at.get(before, len(top))
        if depth < len(top) and running[depth] == before:
            parts = top[depth:]
            is_sum = sign(line, parts) or (len(parts) > 1 and all(part in sums for part in parts))
            if is_sum and _sum(part.amounts for part in parts) == line.amounts:
                sums[line] = len(parts)
                del top[depth:], running[depth + 1 :]
        top.append(line)
        running.append(running[-1] + sum(line.amounts))
        depth_at[running[-1]] = len(top)
    return sums, top


def _budget_lines(lines: list[_Line], totals: list[_Line]) -> Sequence[_Line]:
    """Rows beside a grand total that it leaves out: a budget and its difference from the total, or rows called so."""
    edges = list(dict.fromkeys([*lines[:_NEAR], *lines[-_NEAR:]]))
    for total in totals:
        near = [line for line in edges if abs(line.rows[0].number - total.rows[0].number) <= _NEAR]
        called = [line for line in near if _BUDGET_WORDS.intersection(words_of(_label(line)))]
        pairs = [pair for pair in combinations(near, 2) if _differ_by_the_third(total, *pair)]
        for suspects in filter(None, [*pairs, called]):
            if _sum(line.amounts for line in lines if line not in suspects) == total.amounts:
                return suspects
    return ()


def _label(line: _Line) -> str:
    return " ".join(text_of(line.rows[0].cells[at]) for at in line.filled)


def _differ_by_the_third(*three: _Line) -> bool:
    return any(_sum(each.amounts for each in three if each is not one) == one.amounts for one in three)
