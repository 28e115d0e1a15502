"""What is raised when a file cannot be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import Cell, Unreadable, column_letters, shortened

_ROW = Template("file.row", "row {row}")
_ROW_FAULT = Template("file.row_fault", "{place}: {cause}.")
_CELL_FAULT = Template("file.cell_fault", "{place} holds “{value}”: {cause}.")


class CellError(ValueError):
    """A cell does not hold what its column needs. The `statement` is a clause that says what was expected."""

    def __init__(self, statement: Text, option: str = "") -> None:
        super().__init__(statement)
        self.statement, self.option = statement, option


def check_readable(cell: Cell | None) -> None:
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)


@dataclass(frozen=True, slots=True)
class FileFault:
    """One bad cell or, without a row, something wrong with the file as a whole."""

    statement: Text
    """A clause that follows the cell's address or, without a row, whole sentences."""
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    header: str = ""
    value: str = ""
    option: str = ""
    """The reading option, or the field to map, that settles it."""

    @property
    def cause(self) -> str:
        return str(self.statement)

    @property
    def address(self) -> Text:
        """`B3`, `row 3`, or a blank."""
        if self.row is None:
            return ""
        return _ROW(row=self.row) if self.column is None else f"{column_letters(self.column)}{self.row}"

    @property
    def cell(self) -> str:
        return str(self.address)

    def __str__(self) -> str:
        if self.row is None:
            return self.cause
        cause = self.cause.removesuffix(".")  # the optimizer's own faults are sentences
        if self.value:
            return str(_CELL_FAULT(place=self._place(), value=shortened(self.value), cause=cause))
        return str(_ROW_FAULT(place=self._place(), cause=cause))

    def _place(self) -> str:
        """`Plan!B3 (row 3, Risk)`."""
        place = f"{self.sheet}!{self.cell}" if self.sheet else self.cell
        details = [] if self.column is None else [str(_ROW(row=self.row))]
        if self.header:
            details.append(shortened(self.header))
        return f"{place} ({', '.join(details)})" if details else place


@dataclass(frozen=True, slots=True)
class Choice:
    """One answer to a `Question`."""

    label: Text
    options: Mapping[str, Any] = field(hash=False)
    """The reading options that give it. Mappings, such as `columns`, add to what was said before."""
    cents: int | None = None
    """What the projects would cost in all."""


@dataclass(frozen=True, slots=True)
class Question(FileFault):
    """Something that only the user can settle, with the answers that the file suggests, the likeliest first."""

    choices: tuple[Choice, ...] = ()


class SpreadsheetError(ValueError):
    """The file cannot be read as it is. `faults` lists everything found."""

    def __init__(self, *faults: FileFault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(cause: Text, option: str = "") -> SpreadsheetError:
    return SpreadsheetError(FileFault(cause, option=option))
