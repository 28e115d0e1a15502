"""Several items in one cell or form field, such as `2; 7`. An item that holds a semicolon stands in quotation marks."""

import re
from collections.abc import Iterable

from portfolios.spreadsheets.cells import Cell

_NOTHING = frozenset({"-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "nan"})
_ITEM = re.compile(r'\s*(?:"(?P<quoted>(?:[^"]|"")*)"\s*|(?P<bare>[^;]*))(?:;|\Z)')


def is_nothing(cell: Cell) -> bool:
    """Whether it is what people, and programs, write in a cell that does not apply."""
    return isinstance(cell, str) and len(cell) < 5 and cell.lower() in _NOTHING


def split_list(text: str) -> tuple[str, ...]:
    items = (bare or quoted.replace('""', '"') for quoted, bare in _ITEM.findall(text))
    return tuple(filter(None, map(str.strip, items)))


def join_list(items: Iterable[str]) -> str:
    """What `split_list` takes apart again."""
    return "; ".join(map(_protected, items))


def _protected(item: str) -> str:
    if re.search('[;"\n]', item) or is_nothing(item):
        doubled = item.replace('"', '""')
        return f'"{doubled}"'
    return item
