"""Ids that are made of two columns, and ids that repeat because a project has several rows."""

from collections.abc import Iterable

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Cell, Row, fold, shortened, text_of
from portfolios.spreadsheets.detect.guesses import NUMBER_WORDS, Candidate
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.layout import Layout

JOINER = " + "
SHEET = "Sheet"
"""As a part of an id: the name of the row's sheet."""

_NUMBERED_BY_SHEET = Template(
    "ids.numbered_by_sheet",
    "Different projects on different sheets share a number, so each number now begins with its sheet: “{example}”.",
)

IDS_PER_NAME = 0.7  # far fewer would be the ids of wards or funds


def join_id_columns(layout: Layout, rows: list[Row], name: str) -> None:
    """Where `name` is `Programme + Id`, add a column of that name with cells such as `Air-1`."""
    header, parts = layout.header, [part.strip() for part in name.split("+")]
    if len(parts) < 2 or name in header.names.values():
        return
    columns = [header.column_called(part) for part in parts]
    if any(
        at is None and not (layout.stacked and fold(part) == fold(SHEET))
        for part, at in zip(parts, columns, strict=True)
    ):
        return
    joined = max(*header.cells, *(max(row.cells) for row in rows)) + 1
    for row in rows:
        cells = [row.source.sheet if at is None and row.source else row.cells.get(at or 0) for at in columns]
        if None not in cells:
            row.cells[joined] = "-".join(map(text_of, cells))
    layout.header = Header(header.row, header.cells | {joined: name})
    layout.joined[joined] = max((at for at in columns if at is not None), default=0)
    layout.numbered_by_sheet = len(columns) == 2 and columns[0] is None


def number_by_sheet(layout: Layout, rows: list[Row]) -> None:
    """Where sheets use one id for projects of different names, put the sheet before every id: `Parks-1`."""
    at, described = layout.columns.get("number"), layout.columns.get("description")
    if not layout.stacked or at is None or described is None or at == described:
        return
    numbered = [(row.source.sheet, row) for row in rows if row.source and at in row.cells]
    first_on_sheet = {(sheet, row.cells[at]): row for sheet, row in reversed(numbered)}
    is_shared = len(first_on_sheet) > len({number for _, number in first_on_sheet})
    if is_shared and not names_agree(list(first_on_sheet.values()), at, described):
        for sheet, row in numbered:
            row.cells[at] = f"{sheet}-{text_of(row.cells[at])}"
        layout.numbered_by_sheet = True
        layout.notes.append(_NUMBERED_BY_SHEET(example=shortened(text_of(numbered[0][1].cells[at]))))


def placeholders(ids: Iterable[Cell]) -> set[Cell]:
    """Such as `TBD`, among ids that have digits."""
    distinct = set(ids)
    wordy = {each for each in distinct if not any(map(str.isdigit, text_of(each)))}
    return wordy if 10 * len(wordy) < len(distinct) else set()


def repeated_id(layout: Layout, rows: list[Row]) -> int | None:
    """A column of ids that come again, each time with the same project name. Of several, the one that joins most."""
    columns = [Candidate(at, name, rows) for at, name in layout.header.names.items()]
    described = layout.columns.get("description")
    names = [each for each in columns if each.column == described or each.is_plain_name]
    ids = [each for each in columns if each.words & NUMBER_WORDS and each.column != described and each.filled > 0.5]
    fitting = [
        each
        for each in ids
        if any(
            name.is_text
            and (each.is_plain_id or each.distinct >= IDS_PER_NAME * name.distinct)
            and names_agree(rows, each.column, name.column)
            for name in names
        )
    ]
    return min(fitting, key=lambda each: each.distinct).column if fitting else None


def names_agree(rows: list[Row], ids: int, names: int) -> bool:
    """Whether ids repeat, and most rows that repeat an id repeat its name too, or leave that blank."""
    numbers = [row.cells[ids] for row in rows if ids in row.cells]
    if len(set(numbers)) == len(numbers):
        return False
    ignored = placeholders(numbers)
    seen: dict[Cell, set[Cell | None]] = {}
    repeats = agreeing = 0
    for row in rows:
        if (number := row.cells.get(ids)) is not None and number not in ignored:
            repeats += number in seen
            agreeing += row.cells.get(names) in seen.get(number, ())
            seen.setdefault(number, {None}).add(row.cells.get(names))
    return 2 * agreeing > repeats
