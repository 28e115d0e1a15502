"""What every format's reader offers."""

import struct
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from xml.parsers import expat

from optimizer.model import MAX_PROJECTS
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.errors import SpreadsheetError, refusal

SAVE_AS = "Open it in your spreadsheet program and save it as xlsx or csv."
MAX_COLUMNS = 16_384
HEAD_ROWS = 60
CHUNK_BYTES = 1 << 16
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
        raise refusal(f"The file is damaged or incomplete. {SAVE_AS}") from error


def xml_parser() -> expat.XMLParserType:
    """A streaming parser that refuses document types, and with them every trick of entity expansion."""

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a spreadsheet has no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def row_markup(chunks: Iterable[bytes], end: bytes) -> Iterator[bytes]:
    """The XML of a sheet cut at each row's `end`, unparsed, to count rows many times faster than reading them."""
    rest = b""
    for chunk in chunks:
        *rows, rest = (rest[-CHUNK_BYTES:] + chunk).split(end)
        yield from rows


class Sheet(ABC):
    name = ""
    hidden = False
    delimiter = ""
    notes: tuple[str, ...] = ()
    """What had to be assumed to read it."""
    merges: tuple[Merge, ...] = ()
    """Known once the rows have been read."""

    @abstractmethod
    def stream(self) -> Iterator[Row]:
        """The rows that hold something."""

    @abstractmethod
    def count_rows(self, most: int) -> int:
        """About how many rows `stream` has, quickly. Counting may stop once it is above `most`."""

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
        too_many = refusal(f"The sheet has more rows than the limit of {MAX_PROJECTS:,} projects. Split the plan.")
        most = MAX_PROJECTS + min(number, sum(row.number <= number for row in self.head))
        rows: list[Row] = []
        with damage_reported():
            if (expected := self.count_rows(most)) > most:
                raise too_many
            for row in self.stream():
                if row.number > number:
                    rows.append(row)
                    if len(rows) > MAX_PROJECTS:
                        raise too_many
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
