"""Money that the file holds outside its period columns, and that the plan therefore lacks."""

import re
from collections.abc import Iterator
from contextlib import suppress

from optimizer.messages import Message, Template
from portfolios.spreadsheets.cells import Row, word_set, words_of
from portfolios.spreadsheets.detect.guesses import COST_WORDS, LATER_WORDS
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.values.amounts import cents_of

_UNDATED = Template(
    "unplanned.undated", "“{header}” holds {amount:money} that has no year of its own, so it is not planned."
)
_OTHER_TOTAL = Template(
    "unplanned.other_total",
    "“{header}” adds up to {total:money}, but the periods to {planned:money}. Only the periods are planned.",
)

_TOTAL_WORDS = COST_WORDS | word_set("total project estimated plan cip year years yr five ten fy to kept")
_ROUNDING_SHARE = 0.005


def unplanned_notes(layout: Layout, rows: list[Row], planned: int) -> Iterator[Message]:
    """`planned` is what the period columns of the `rows` came to, in cents."""
    if not layout.costs or layout.header.is_export or layout.is_long:
        return
    yield from (_UNDATED(header=name, amount=cents) for name, cents in undated_money(layout, rows).items())
    totals = {name: cents for at, name in layout.kept.items() if _is_total(name) and (cents := _sum(layout, rows, at))}
    if totals and all(abs(cents - planned) > _ROUNDING_SHARE * abs(cents) for cents in totals.values()):
        name, cents = next(iter(totals.items()))
        yield _OTHER_TOTAL(header=name, total=cents, planned=planned)


def undated_money(layout: Layout, rows: list[Row]) -> dict[str, int]:
    """Cents under each header such as `Future years`."""
    if not layout.costs or layout.header.is_export or layout.is_long:
        return {}
    later = {at: name for at, name in layout.kept.items() if _is_undated(name, layout.costs.last().year)}
    return {name: cents for at, name in later.items() if (cents := _sum(layout, rows, at))}


def _is_undated(name: str, last_year: int) -> bool:
    """`Future years`, `2032+`, a bare `Q1`, or `2032-2036` after the last year."""
    years = [int(word) for word in words_of(name) if re.fullmatch("2[0-9]{3}", word)]
    is_later_range = len(years) > 1 and min(years) > last_year
    return is_later_range or bool(LATER_WORDS.intersection(words_of(name)) or re.search(r"[0-9] ?\+|^Q[1-4]$", name))


def _is_total(name: str) -> bool:
    return "total" in words_of(name) and all(word.isdigit() or word in _TOTAL_WORDS for word in words_of(name))


def _sum(layout: Layout, rows: list[Row], at: int) -> int:
    """0 unless the column holds only amounts."""
    with suppress(ValueError):
        return sum(cents_of(row.cells[at], layout.decimal) for row in rows if at in row.cells)
    return 0
