"""What is raised when a file cannot be read."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from optimizer.messages import Text
from portfolios.spreadsheets.cells import column_letters, shortened

if TYPE_CHECKING:
    from portfolios.spreadsheets.detect.layout import Layout
    from portfolios.spreadsheets.read.plan import Reading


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
    def cell(self) -> str:
        if self.row is None:
            return ""
        return f"row {self.row}" if self.column is None else f"{column_letters(self.column)}{self.row}"

    def __str__(self) -> str:
        if self.row is None:
            return self.cause
        place = f"{self.sheet}!{self.cell}" if self.sheet else self.cell
        details = [f"row {self.row}"] * (self.column is not None) + [shortened(self.header)] * bool(self.header)
        value = f" holds “{shortened(self.value)}”" if self.value else ""
        return f"{place} ({', '.join(details)}){value}: {self.cause}." if details else f"{place}{value}: {self.cause}."


class SpreadsheetError(ValueError):
    """The file cannot be read as it is. `faults` lists everything found."""

    layout: "Layout | None" = None
    """What was understood of the sheet before it went wrong."""
    remainder: "Reading | None" = None
    """What skipping the bad rows would give, if that is a way out."""

    def __init__(self, *faults: FileFault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(cause: Text, option: str = "") -> SpreadsheetError:
    return SpreadsheetError(FileFault(cause, option=option))
