"""Several sheets as one table, whose columns are matched by their headers."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from optimizer.messages import Template
from optimizer.model import MAX_PROJECTS
from portfolios.spreadsheets.cells import Row, Source, fold
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import FileFault, refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.wording import quoted

_NO_COSTS = Template(
    "stacking.no_costs",
    "The sheet “{sheet}” has no amounts under {headers:list}. Give its costs the same headers, or leave it out.",
)

Table = tuple[str, Header, list[Row]]
"""The name of a sheet, its header and the rows under that."""


def stacked(tables: Sequence[Table]) -> tuple[Header, list[Row]]:
    """The columns of the first table, and after them those that only later ones have."""
    _, first, _ = tables[0]
    cells = dict(first.cells)
    places: dict[Hashable, int] = {}
    unused = 0
    all_rows: list[Row] = []
    for sheet, header, rows in tables:
        moved: dict[int, int] = {}
        for at in sorted({*header.cells, *(at for row in rows for at in row.cells)}):
            own = at if header is first else unused
            place = places.setdefault(_meaning(header, at), own)
            moved[at] = own if place in moved.values() else place
            unused = max(unused, moved[at] + 1)
            if at in header.cells:
                cells.setdefault(moved[at], header.cells[at])
        source = Source(sheet, {place: at for at, place in moved.items()})
        all_rows += (
            replace(row, cells={moved[at]: cell for at, cell in row.cells.items()}, source=source) for row in rows
        )
    if len(all_rows) > MAX_PROJECTS:
        raise refusal(messages.TOO_MANY_ROWS(limit=MAX_PROJECTS))
    return Header(first.row, cells), all_rows


def _meaning(header: Header, at: int) -> Hashable:
    if at not in header.names:
        return at
    column = known_column(header.names[at])
    return header.periods.get(at) or (column and column.header) or fold(header.names[at])


def sheets_without_costs(layout: Layout, rows: list[Row]) -> Iterator[FileFault]:
    """Their money stands under other headers, and their projects would be read as free."""
    money = set(layout.money)
    priced = {row.source.sheet for row in rows if row.source and not money.isdisjoint(row.cells)}
    headers = quoted(layout.header.names[at] for at in layout.money)
    for sheet in layout.stacked:
        if sheet not in priced:
            yield FileFault(_NO_COSTS(sheet=sheet, headers=headers), option="sheet")
