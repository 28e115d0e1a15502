"""Labels that call a row a total, and sums without such rows."""

import re
from collections.abc import Iterable

from portfolios.spreadsheets.cells import Cell, Row, words_of
from portfolios.spreadsheets.detect.guesses import Candidate
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.values.amounts import cents_or_zero

_TOTAL = (
    r"(grand |overall |sub ?|sous |zwischen|gesamt)?(total|totals|totais|totales|totale|totaux|sum|soma|suma|summe)"
    r"( geral| general| global| generale)?|gesamt|insgesamt"
)
_MENTIONS_TOTAL = re.compile(r"tota[liu]|sum|soma|gesamt")


def total_wording(label: Cell | None) -> str:
    """`plain` for `Total`, `mentioned` for `Total roads`, and blank for any other."""
    if not isinstance(label, str) or not _MENTIONS_TOTAL.search(label.lower()):
        return ""
    line = " ".join(words_of(label))
    if re.fullmatch(_TOTAL, line):
        return "plain"
    return "mentioned" if re.search(f"^({_TOTAL}) | ({_TOTAL})$", line) else ""


def says_total(row: Row) -> bool:
    return any(type(cell) is str and len(cell) < 20 and total_wording(cell) == "plain" for cell in row.cells.values())


def sum_of(columns: Iterable[Candidate], rows: list[Row]) -> int:
    """In cents. The `rows` are to be without totals."""
    return sum(cents_or_zero(row.cells.get(each.column), each.mark) for each in columns for row in rows)


def row_cents(layout: Layout, row: Row) -> int:
    return sum(cents_or_zero(row.cells.get(at), layout.decimal) for at in layout.money)


def total_cents(layout: Layout, rows: list[Row]) -> int | None:
    """None where years may repeat their months."""
    if layout.costs and not layout.is_long and len({period.months for period in layout.costs.periods.values()}) > 1:
        return None
    return sum(row_cents(layout, row) for row in rows if not says_total(row))
