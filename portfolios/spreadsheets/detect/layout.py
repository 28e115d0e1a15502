"""Where things are in a file: the sheet, the header, and what each column holds."""

from dataclasses import dataclass, field

from optimizer.messages import Text
from optimizer.model import Criterion
from portfolios.spreadsheets.cells import Cell, Row, text_of
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.series import Series
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.options import ScoreAnswer
from portfolios.spreadsheets.values.fiscal_years import FiscalYears


@dataclass
class Layout:
    """Filled in as the file is understood, so that a failure can still show how far it got."""

    sheets: list[str]
    sheet: str = ""
    header: Header = field(default_factory=lambda: Header(Row(0, {}), {}))
    columns: dict[str, int] = field(default_factory=dict)
    series: list[Series] = field(default_factory=list)
    costs: Series | None = None
    """None where one column holds the whole cost."""
    stated_duration: int | None = None
    """A column of durations beside period columns. It is kept as text, and times only the work that is free."""
    kept: dict[int, str] = field(default_factory=dict)
    scores: list[str] = field(default_factory=list)
    """Headers that could stand in for a missing risk column."""
    sample: list[Row] = field(default_factory=list)
    decimal: str = ""
    notes: list[Text] = field(default_factory=list)
    titles: list[Row] = field(default_factory=list)
    """The rows above the header."""
    scaled: frozenset[int] = frozenset()
    """The columns that show thousands or millions, and hold their amounts in full."""
    score: ScoreAnswer = field(default_factory=ScoreAnswer)
    """Where a score is proposed."""
    fiscal: FiscalYears = field(default_factory=FiscalYears)
    criteria: tuple[Criterion, ...] = ()
    """With their columns named as the projects keep them."""

    @property
    def money(self) -> list[int]:
        """The columns that hold the costs."""
        return list(self.costs.periods) if self.costs else [self.columns["cost"]]

    def cells(self, rows: list[Row], *fields: str) -> set[Cell]:
        """The different things that the rows hold for these fields."""
        columns = [self.columns[name] for name in fields if name in self.columns]
        return {row.cells[at] for at in columns for row in rows if at in row.cells}

    def fault(self, cause: Text, row: Row, column: int | None = None, option: str = "") -> FileFault:
        cell: Cell | None = None if column is None else row.cells.get(column)
        header = "" if column is None else self.header.names.get(column, "")
        return FileFault(cause, self.sheet, row.number, column, header, text_of(cell)[:200], option)
