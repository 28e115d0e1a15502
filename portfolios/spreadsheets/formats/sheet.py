"""What every format's reader offers."""

import struct
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from xml.parsers import expat

from optimizer.messages import Text
from optimizer.model import MAX_PROJECTS
from portfolios.spreadsheets.cells import Cell, Row
from portfolios.spreadsheets.errors import SpreadsheetError, refusal
from portfolios.spreadsheets.formats import messages

MAX_COLUMNS = 16_384
HEAD_ROWS = 60
_MAX_REPEATED_CELLS = 5_000_000
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, struct.error),
    *(EOFError, OSError, LookupError, ValueError, OverflowError, RuntimeError),
)

OnProgress = Callable[[float], None]
Merge = tuple[int, int, int]
"""A column, and the first and last row that are merged in it."""


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except SpreadsheetError:
        raise
    except _DAMAGE as error:
        raise refusal(messages.DAMAGED()) from error


def _too_many_rows() -> SpreadsheetError:
    return refusal(messages.TOO_MANY_ROWS(limit=MAX_PROJECTS))


def check_row_count(rows: int) -> None:
    """For formats that are read whole, before it is known how many rows stand above the projects."""
    if rows > MAX_PROJECTS + HEAD_ROWS:
        raise _too_many_rows()


class Repeats:
    """Counts the cells that a file fills by repeating or spanning, since a few bytes can ask for billions."""

    cells = 0

    def add(self, cells: int) -> None:
        self.cells += cells
        if self.cells > _MAX_REPEATED_CELLS:
            raise refusal(messages.TOO_MANY_REPEATS())


class Sheet(ABC):
    name = ""
    hidden = False
    delimiter = ""
    notes: tuple[Text, ...] = ()
    """What had to be assumed to read it."""
    merges: Sequence[Merge] = ()
    """Known once the rows have been read."""
    scaled_columns: frozenset[int] = frozenset()
    """Those that show amounts in thousands or millions and hold them in full. Known once the rows have been read."""

    @abstractmethod
    def stream(self) -> Iterator[Row]:
        """The rows that hold something."""

    @abstractmethod
    def count_rows(self, most: int) -> int:
        """About how many rows `stream` has, quickly. Counting may stop once it is above `most`."""

    def note_scaled(self, column: int, value: Cell) -> None:
        if column not in self.scaled_columns and isinstance(value, int | float):
            self.scaled_columns |= {column}

    @cached_property
    def head(self) -> list[Row]:
        with damage_reported():
            return list(islice(self.stream(), HEAD_ROWS))

    def around(self, number: int) -> list[Row]:
        """Row `number` and the one above it, where they hold something."""
        rows: list[Row] = []
        with damage_reported():
            for row in self.stream():
                if row.number > number:
                    break
                rows = [*rows[-1:], row]
        return [row for row in rows if row.number >= number - 1]

    def rows_below(self, number: int, on_progress: OnProgress | None = None) -> list[Row]:
        most = MAX_PROJECTS + min(number, sum(row.number <= number for row in self.head))
        rows: list[Row] = []
        with damage_reported():
            if (expected := self.count_rows(most)) > most:
                raise _too_many_rows()
            for row in self.stream():
                if row.number > number:
                    rows.append(row)
                    if len(rows) > MAX_PROJECTS:
                        raise _too_many_rows()
                    if on_progress and len(rows) % 500 == 0:
                        on_progress(len(rows) / max(expected, len(rows)))
        self._fill_merged(rows)
        return rows

    def _fill_merged(self, rows: list[Row]) -> None:
        """A label merged down over several rows belongs to each. An amount does not."""
        position = {row.number: index for index, row in enumerate(rows)} if self.merges else {}
        for column, first, last in self.merges:
            if first in position and isinstance(label := rows[position[first]].cells.get(column), str):
                for row in rows[position[first] : position[first] + last - first + 1]:
                    if row.number <= last and any(char.isalpha() for char in label):
                        row.cells.setdefault(column, label)


class StoredSheet(Sheet):
    """A sheet of a format that has to be read whole."""

    merges: list[Merge]

    def __init__(self, name: str, *, hidden: bool = False) -> None:
        self.name, self.hidden, self.merges = name, hidden, []
        self._runs: list[tuple[Row, int]] = []

    def add(self, row: Row, times: int = 1) -> None:
        if row.cells:
            self._runs.append((row, times))
            check_row_count(len(self._runs))

    def merge_down(self, column: int, first: int, rows: int) -> None:
        if rows > 1:
            self.merges.append((column, first, first + rows - 1))

    def stream(self) -> Iterator[Row]:
        for row, times in self._runs:
            for offset in range(times):
                yield Row(row.number + offset, dict(row.cells), hidden=row.hidden)

    def count_rows(self, most: int) -> int:
        return sum(times for _, times in self._runs)
