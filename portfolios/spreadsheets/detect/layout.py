"""Where things are in a file: the sheet, the header, and what each column holds."""

from dataclasses import dataclass, field

from optimizer.messages import Text
from optimizer.model import Criterion
from portfolios.spreadsheets.cells import Cell, Row, text_of
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.series import Periods, Series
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
    stacked: list[str] = field(default_factory=list)
    """The sheets that make up the table, where there are several."""
    unread: list[str] = field(default_factory=list)
    """The other sheets that hold money."""
    alike: list[str] = field(default_factory=list)
    """Those of them that have the shape of the table."""
    unread_cents: dict[str, int] = field(default_factory=dict)
    """What the projects of those sheets cost, where it could be counted."""
    numbered_by_sheet: bool = False
    """Whether each id begins with the name of its sheet, which references on that sheet leave out."""
    joined: dict[int, int] = field(default_factory=dict)
    """For a column that was made by joining others, the last of those."""
    adds_repeats: bool = False
    """Whether the rows that share a number are one project."""
    period_keys: dict[Cell, int] = field(default_factory=dict)
    """In a table with a row for each period: the key in `costs` that each cell of that column stands for."""
    earlier: Periods = field(default_factory=dict)
    """The periods of the costs that lie before the plan."""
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
        return list(self.costs.periods) if self.costs and not self.is_long else [self.columns["cost"]]

    @property
    def is_long(self) -> bool:
        return "period" in self.columns

    def cell(self, row: Row, field: str) -> Cell | None:
        return row.cells.get(self.columns.get(field, -1))

    def period_key(self, row: Row) -> int | None:
        return self.period_keys.get(row.cells.get(self.columns.get("period", -1), ""))

    def cells(self, rows: list[Row], *fields: str) -> set[Cell]:
        """The different things that the rows hold for these fields."""
        columns = [self.columns[name] for name in fields if name in self.columns]
        return {row.cells[at] for at in columns for row in rows if at in row.cells}

    def fault(self, cause: Text, row: Row, column: int | None = None, option: str = "") -> FileFault:
        cell: Cell | None = None if column is None else row.cells.get(column)
        header = "" if column is None else self.header.names.get(column, "")
        if column is not None:
            column = row.own_column(self.joined.get(column, column))
        return FileFault(
            cause,
            row.source.sheet if row.source else self.sheet,
            row.number,
            column,
            header,
            text_of(cell)[:200],
            option,
        )
