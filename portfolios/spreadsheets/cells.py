"""What a cell can hold, and how its text is compared."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from optimizer.messages import Template, Text

MAX_TEXT = 32_767  # what a cell of Excel holds
RECENT_CELLS = 256  # a longer memory outgrows the processor's cache, and costs more than it saves
ERROR_TEXT = re.compile(
    r"#(REF!|DIV/0!|N/A|N/D|NAME\?|NOME\?|NULL!|NUM!|VALUE!|VALOR!|SPILL!|CALC!|¡.+!|¿.+\?)|Err:\d{3}"
)
_INVISIBLE = re.compile("[\x00\u200b\ufeff\ud800-\udfff]")
_WORD = re.compile(r"[^\W\d_]+|[0-9]+|#")
_SPREADSHEET_ERROR = Template("cell.error", "the cell holds a spreadsheet error; correct its formula or type the value")
_UNSAVED = Template(
    "cell.unsaved", "the formula has no saved value; open the file in Excel or LibreOffice, recalculate and save it"
)


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that holds something, but no value: `#REF!`, or a formula that was never worked out."""

    shown: str
    cause: Text = field(default_factory=_SPREADSHEET_ERROR)

    def __str__(self) -> str:
        return self.shown


def unsaved(formula: str) -> Unreadable:
    return Unreadable(f"={formula}", _UNSAVED())


Cell = str | int | float | bool | date | Unreadable
"""Never blank: a blank cell is simply absent from its row."""

Value = str | int | float | Decimal | None
"""What is written to a cell. A Decimal is money."""


_Meaning = TypeVar("_Meaning")


def remembering(read: Callable[[Cell], _Meaning]) -> Callable[[Cell], _Meaning]:
    """`read`, spared the cells that it has met lately: a table repeats its dates, labels and amounts."""
    return lru_cache(maxsize=RECENT_CELLS, typed=True)(read)  # 1, 100% and TRUE are equal, and mean different things


def money(cents: int | None) -> Decimal | None:
    return None if cents is None else Decimal(cents).scaleb(-2)


@dataclass(frozen=True, slots=True)
class Source:
    """Where a row came from, in a table that is made of several sheets."""

    sheet: str
    columns: dict[int, int]
    """The sheet's own column for each of the table's."""


@dataclass(slots=True)
class Row:
    number: int
    """As the spreadsheet shows it, from 1."""
    cells: dict[int, Cell]
    """By column, from 0."""
    width: int = 0
    """How many fields a line of text has, blank ones included. 0 in a workbook."""
    hidden: bool = False
    source: Source | None = None

    @property
    def label(self) -> int | str:
        """What a message calls it: `7`, or `Parks!7`."""
        return f"{self.source.sheet}!{self.number}" if self.source else self.number

    def own_column(self, column: int) -> int:
        return self.source.columns.get(column, column) if self.source else column

    def address(self, column: int) -> str:
        cell = f"{column_letters(self.own_column(column))}{self.number}"
        return f"{self.source.sheet}!{cell}" if self.source else cell


def clean(text: str) -> str:
    """Without padding and invisible characters, with one kind of line end and one spelling of each accent."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\r\n", "\n").replace("\r", "\n")
    return text.strip()


def text_of(cell: Cell | None) -> str:
    """The cell as a person would type it: the number 17.0 is `17`."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell)


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Its words and numbers, without case, accents or punctuation."""
    letters = (char for char in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(char))
    return tuple(_WORD.findall("".join(letters).casefold()))


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The form in which headers are compared: `Descrição` and `DESCRICAO ` are the same."""
    return "".join(words_of(text))


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """The form in which classes, areas and groups are compared: case, spacing and a final period are ignored."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removesuffix(".")


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def shortened(text: str, most: int = 60) -> str:
    """One printable line, to quote in a message."""
    line = " ".join("".join(char if char.isprintable() else " " for char in text[: 4 * most]).split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
