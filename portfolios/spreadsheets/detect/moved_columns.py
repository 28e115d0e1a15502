"""Tables that go on under their header again, with the columns in other places, as converted reports do."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import Row, fold, text_of
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.wording import quoted

_MOVED = Template(
    "moved.columns", "Row {row} repeats the header with its columns in other places. The rows under it were read by it."
)
_UNMATCHED = Template("moved.unmatched", "Not used in planning, since only row {row} has them: {headers:list}.")
_TABLE_ABOVE = Template(
    "moved.table_above",
    "Row {row} heads a similar table, which was not read. If it lists projects too, choose it as the header row.",
)


@dataclass(slots=True)
class _MovedRow(Row):
    origins: dict[int, int] = field(default_factory=dict)
    """The sheet's own column for each of the table's."""

    def own_column(self, column: int) -> int:
        column = Row.own_column(self, column)
        return self.origins.get(column, column)


def realigned(header: Header, rows: list[Row], notes: list[Text]) -> list[Row]:
    """With each cell in the column that has its header at the top of the table."""
    if header.is_export:
        return rows
    first = next(iter(header.cells.values()), None)
    again = {index for index, row in enumerate(rows) if next(iter(row.cells.values()), None) == first}
    if not again:
        return rows
    spare = 1 + max(*header.cells, *(max(row.cells) for row in rows))
    places: dict[int, int] = {}
    extra_fields = 0
    aligned = []
    for index, row in enumerate(rows):
        if index in again and 2 * len(found := _places(header, row, rows[max(index - 1, 0)])) > len(header.cells):
            places = found if any(at != place for at, place in found.items()) else {}
            if places:
                extra_fields = row.width - header.row.width
                notes.append(_MOVED(row=row.number))
                if unmatched := [text_of(cell) for at, cell in row.cells.items() if at not in places]:
                    notes.append(_UNMATCHED(row=row.number, headers=quoted(unmatched)))
                aligned.append(Row(row.number, dict(header.row.cells), header.row.width))
                continue
        aligned.append(_moved(row, places, spare, row.width - extra_fields) if places else row)
    return aligned


def tables_above(header: Header, titles: list[Row]) -> Iterator[Text]:
    """A later header with more columns wins. What stands above it may be a summary, or the start of the list."""
    for row in titles[:-1]:
        if 2 * len(_places(header, row, row)) > len(header.cells):
            yield _TABLE_ABOVE(row=row.number)


def _places(header: Header, row: Row, above: Row) -> dict[int, int]:
    """The table's column for each cell of the row that is one of its headers, alone or with the cell above it."""
    free = {at: fold(text_of(cell)) for at, cell in header.cells.items()}
    places = {}
    for at, cell in row.cells.items():
        names = {fold(text_of(cell)), fold(f"{text_of(above.cells.get(at))} {text_of(cell)}")} - {""}
        if fitting := [place for place, name in free.items() if name in names]:
            places[at] = at if at in fitting else fitting[0]
            del free[places[at]]
    return places


def _moved(row: Row, places: dict[int, int], spare: int, width: int) -> Row:
    origins = {places.get(at, spare + at): at for at in (*places, *row.cells)}
    cells = {place: row.cells[at] for place, at in sorted(origins.items()) if at in row.cells}
    return _MovedRow(row.number, cells, width, row.hidden, origins=origins)
