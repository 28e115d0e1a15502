"""csv and tsv, with whatever delimiter they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress, count, islice

from portfolios.spreadsheets.cells import ERROR_TEXT, RECENT_CELLS, Cell, Row, Unreadable, clean
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.escapes import unguarded
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS, Sheet

_NUMBER = re.compile(r"[-+(]?[$€£]? ?[0-9][0-9., ]*\)?")
_MAX_ROW_LENGTH = 1 << 21
_SAMPLE = 1 << 16

csv.field_size_limit(_MAX_ROW_LENGTH)


class TextSheet(Sheet):
    def __init__(self, text: str) -> None:
        text = text.rstrip("\x1a\0")
        if declared := re.match(r'"?sep=(.)"?[,;\t ]*(\r\n|\r|\n)', text, re.IGNORECASE):
            text = text[declared.end() :]
        self._data = text.encode(errors="replace")  # a StringIO would take four bytes for each character
        self.delimiter = declared[1] if declared and declared[1] not in '"\r ' else _delimiter(text[:_SAMPLE])

    def _records(self) -> Iterator[list[str]]:
        lines = io.TextIOWrapper(io.BytesIO(self._data), encoding="utf-8", newline="")
        number = length = width = 0
        record_lines: list[str] = []

        def watched() -> Iterator[str]:
            nonlocal length
            for line in lines:
                if (length := length + len(line)) > _MAX_ROW_LENGTH:
                    break
                record_lines.append(line)
                yield line
            if length > _MAX_ROW_LENGTH:
                raise refusal(messages.ENDLESS_ROW(row=number + 1))
            if length:  # the reader asks for more within a row only while it looks for a closing quote
                raise refusal(messages.UNCLOSED_QUOTE(row=number + 1))

        for record in csv.reader(watched(), delimiter=self.delimiter, skipinitialspace=True):
            number, length = number + 1, 0
            if len(record) > 2 * MAX_COLUMNS:
                raise refusal(messages.TOO_MANY_COLUMNS(row=number, columns=len(record)))
            if len(record_lines) > 1 and _are_rows(record_lines, self.delimiter, (width, len(record))):
                raise refusal(messages.STRAY_QUOTE(row=number))
            record_lines.clear()
            width = len(record) or width
            yield record

    def stream(self) -> Iterator[Row]:
        for number, record in enumerate(self._records(), 1):
            columns, fields = compress(count(), record), filter(None, record)  # most of a wide table is blank
            cells = dict(zip(columns, map(text_cell, fields), strict=True))
            if not all(cells.values()):
                cells = {column: cell for column, cell in cells.items() if cell}
            if cells:
                yield Row(number, cells, len(record))

    def count_rows(self, most: int) -> int:
        lines = max(self._data.count(b"\n"), self._data.count(b"\r")) + 1
        return lines if lines <= most else sum(islice((1 for row in self._records() if "".join(row).strip()), most + 1))


@lru_cache(maxsize=RECENT_CELLS)
def text_cell(field: str) -> Cell:
    if field.replace(".", "").isdigit():
        return field
    text = clean(field)
    if text.startswith("'"):
        return unguarded(text).strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:  # how programs keep the zeros of 007
        return text[2:-1].strip()
    return Unreadable(text) if text.startswith(("#", "Err:")) and ERROR_TEXT.fullmatch(text) else text


def _are_rows(lines: list[str], delimiter: str, widths: tuple[int, int]) -> bool:
    """Whether the lines of one record are whole rows, joined by a stray quotation mark that a later one closed.

    They are if, without that mark, the first and another have a row's width and a number in the same column.
    """
    before, _, after = lines[0].rpartition('"')
    first, *others = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        for line in (before + after, *lines[1:])
    )
    numbers = [column for column, field in enumerate(first) if _NUMBER.fullmatch(field.strip())]
    return len(first) in widths and any(
        len(row) == len(first) > 1 and any(_NUMBER.fullmatch(row[column].strip()) for column in numbers)
        for row in others
    )


def _delimiter(sample: str) -> str:
    """The one that cuts the most fields clean of the others. Commas also live in numbers and prose."""

    def score(delimiter: str) -> int:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True), 100)
        others = re.compile('[;|\t"]'.replace(delimiter, ""))
        return sum(-1 if others.search(field) else 1 for row in rows if len(row) > 1 for field in row)

    return max((mark for mark in ",;\t|" if mark in sample), key=score, default=",")
