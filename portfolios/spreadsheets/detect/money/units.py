"""Amounts that are written in thousands or millions. They are never scaled, so the user has to hear of them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from optimizer.messages import Message, Template
from portfolios.spreadsheets.cells import Cell, Row, shortened, text_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.values.amounts import number_of

_STATED = Template(
    "units.stated", "“{text}” states a unit. Amounts are taken as written, so give budgets in the same unit."
)
_SHOWN_IN = Template(
    "units.shown_in", "“{text}” states a unit, so an amount of 1 is shown as {units:whole}. If not, change the units."
)
_ROUNDED = Template(
    "units.rounded",
    "Rounding to two decimals changed {amounts:count amount}: {before} in {cell} became {after:money}. To keep "
    "every digit, use a smaller unit.",
)

_TRIVIAL_SHARE = 1e-4
_NOISE = 1e-6
SMALL_CENTS = round(0.5 / _TRIVIAL_SHARE)
"""From here up, half a cent is a trivial share."""

_MONEY = r"(?:[$€£]|usd|eur|gbp|brl)"
_UNIT = re.compile(
    r"\b(?:thousands|[mb]illions|mil|milhares|milh[oõ]es|millones|miles de|mio|mrd|tsd|milliers|migliaia|milioni)\b"
    r"|(?<![0-9] )\b(?:thousand|[mb]illion)\b"  # but not a `$40 million programme`
    r"|(?<![0-9,.])(?<![0-9] )(?:1,)?000(?:'?s)?(?![0-9]|[,.][0-9])(?:(?<=s)|(?<!1,000)|(?=\)))"
    rf"|{_MONEY} ?(?:k|mm?|mn|bn?)\b|\b(?:k|mm?) ?{_MONEY}|\((?:k|mm?)\)|^1[ ,.]?000 ?{_MONEY}$",
    re.IGNORECASE,
)
_SIZES = {
    10**9: re.compile(rf"billion|\bmrd\b|{_MONEY} ?bn?\b", re.IGNORECASE),
    10**6: re.compile(rf"mil[lh]?i?[oõ]|\bmio\b|{_MONEY} ?m[mn]?\b|\bmm? ?{_MONEY}|\(mm?\)", re.IGNORECASE),
}
_SIGN = re.compile(r"(?:R|US|CA|AU|NZ)?\$|[€£¥₹]|(?:USD|EUR|GBP|BRL|CHF|CAD|AUD)\b")


def unit_notes(layout: Layout, notes: Iterable[Row]) -> Iterator[Message]:
    if stated := _stating_a_unit(layout, notes):
        yield _STATED(text=shortened(stated))


def with_units_proposed(layout: Layout, rows: list[Row], options: ReadOptions) -> ReadOptions:
    """The options with the units and the currency that the file states, where they say nothing of them."""
    if options.units is None and (stated := _stating_a_unit(layout, [])):
        options = replace(options, units=next((size for size, named in _SIZES.items() if named.search(stated)), 1000))
        layout.notes.append(_SHOWN_IN(text=shortened(stated), units=options.units))
    if options.currency is None:
        texts = [layout.header.names[at] for at in layout.money]
        texts += [text_of(row.cells.get(at)) for row in rows[:20] for at in layout.money]
        if len(signs := {sign.upper() for text in texts for sign in _SIGN.findall(text[:200])}) == 1:
            options = replace(options, currency=signs.pop())
    return options


def _stating_a_unit(layout: Layout, notes: Iterable[Row]) -> str:
    """The unit may stand in a header of the costs, in a title, or in one of the rows of `notes`."""
    if layout.scaled.issuperset(layout.money):
        return ""  # it is only how the cells are shown: they hold the amounts in full
    texts = [layout.header.names[at] for at in layout.money]
    texts += [cell for row in (*layout.titles, *notes) for cell in row.cells.values() if isinstance(cell, str)]
    return next((text for text in texts if _UNIT.search(text[:200])), "")


def loses_digits(cell: Cell, cents: int, mark: str) -> bool:
    exact = float(number_of(cell, mark))
    return abs(exact - cents / 100) > max(_NOISE, _TRIVIAL_SHARE * abs(exact))


def rounding_note(rounded: list[tuple[Row, int, int]]) -> Message:
    """`rounded` has the row, the column and the cents of each amount that lost digits."""
    row, at, cents = rounded[0]
    return _ROUNDED(amounts=len(rounded), before=text_of(row.cells[at]), cell=row.address(at), after=cents)
