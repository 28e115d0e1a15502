"""Judging by the evidence which column says what project a row belongs to, where each has several rows."""

from collections import defaultdict

from portfolios.spreadsheets.cells import Cell, Row, text_of, word_set
from portfolios.spreadsheets.detect.guesses import COST_WORDS, NUMBER_WORDS, Candidate
from portfolios.spreadsheets.detect.identity.ids import IDS_PER_NAME, names_agree
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.years.long_table import is_period, is_report_date

_KEY_WORDS = NUMBER_WORDS | word_set("key slug pid uid uuid guid")
_NEARLY_ALL = 0.95


def surest_key(layout: Layout, rows: list[Row], proposed: int) -> int:
    """The `proposed` column, unless it is only a description or lumps projects together, and another does better."""
    columns = {at: Candidate(at, name, rows) for at, name in layout.header.names.items()}
    key, described = columns[proposed], layout.columns.get("description")
    names = [each for each in columns.values() if (each.column == described or each.is_plain_name) and each.is_text]
    if not names or (key.is_plain_id and proposed != described):
        return proposed
    chosen = [layout.columns[name] for name in ("period", "reported") if name in layout.columns]
    times = chosen or [at for at, each in columns.items() if is_period(each) or is_report_date(each)]

    def shared(column: Candidate) -> list[list[Cell]]:
        return [_shared_keys(rows, column.column, name.column, times) for name in names]

    def is_sound(column: Candidate) -> bool:
        return min(map(len, shared(column))) <= (1 - _NEARLY_ALL) * len(rows)

    has_placeholders = any(not any(map(str.isdigit, text_of(cell))) for cells in shared(key) for cell in cells)
    if proposed != described and not has_placeholders and is_sound(key):
        return proposed
    ids = [
        each
        for each in columns.values()
        if each.column not in (proposed, *times)
        and _looks_like_ids(each)
        and IDS_PER_NAME * each.distinct <= max(name.distinct for name in names)
        and any(names_agree(rows, each.column, name.column) for name in names)
        and is_sound(each)
    ]
    best = min(ids, key=lambda each: (each.words.isdisjoint(_KEY_WORDS), each.distinct), default=key)
    return best.column


def _shared_keys(rows: list[Row], key: int, name: int, times: list[int]) -> list[Cell]:
    """The key of each row that shares it with another name at one time, as `Not specified` does. Renaming is fine."""
    names = defaultdict(list)
    for row in rows:
        if key in row.cells and name in row.cells:
            names[row.cells[key], tuple(map(row.cells.get, times))].append(row.cells[name])
    return [cell for (cell, _), found in names.items() if len(set(found)) > 1 for _ in found]


def _looks_like_ids(column: Candidate) -> bool:
    """One word in nearly every row. Figures have to be called ids, since amounts and coordinates repeat as well."""
    if column.filled < _NEARLY_ALL or column.words & COST_WORDS or column.is_dates:
        return False
    is_called = not column.words.isdisjoint(_KEY_WORDS)
    single_words = sum(" " not in text_of(cell) for cell in column.cells)
    return (is_called or not column.is_numeric) and single_words >= _NEARLY_ALL * len(column.cells)
