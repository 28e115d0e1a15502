"""Where an address such as `B7`, or a range such as `B7:C9`, lies."""

import re
from functools import cache

from portfolios.spreadsheets.formats.sheet import Merge

_LETTERS = re.compile("[A-Za-z]{1,3}")
_CORNER = rf"\$?({_LETTERS.pattern})?\$?([0-9]+)?"
_RANGE = re.compile(f"{_CORNER}(?::{_CORNER})?")


@cache
def column_called(letters: str) -> int:
    """From 0."""
    if not _LETTERS.fullmatch(letters):
        raise ValueError(f"{letters!r} is no column")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


def merged_down(cells: str) -> Merge | None:
    """None for a range within one row, or of whole rows or columns."""
    if not (corners := _RANGE.fullmatch(cells)):
        raise ValueError(f"{cells!r} is no range")
    left, top, bottom = corners[1], int(corners[2] or 0), int(corners[4] or 0)
    return (column_called(left), top, bottom) if left and 0 < top < bottom else None
