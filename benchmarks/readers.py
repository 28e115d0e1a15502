"""Whether our readers agree with calamine, cell by cell, on every workbook in a folder.

python -m benchmarks.readers FOLDER [--show 3]

It needs python-calamine. What differs by design is counted apart, under its reason.
"""

import argparse
import io
import math
import re
import resource
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from datetime import date, datetime, time, timedelta
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from portfolios.spreadsheets import SpreadsheetError
from portfolios.spreadsheets.cells import Cell, Unreadable, clean, column_letters
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.formats.sheet import damage_reported

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
MEMORY_CAP = 2**31
SAME, DIFFERENT = "Cells that agree", "Cells that disagree"

Place = tuple[str, int, int]
Content = tuple[dict[str, bool], dict[Place, object]]
"""Whether each sheet is hidden, and every cell."""


def ours(data: bytes) -> Content | None:
    try:
        with damage_reported():
            sheets = open_sheets(data)
            rows = [(sheet.name, row) for sheet in sheets for row in sheet.stream()]
    except SpreadsheetError:
        return None
    cells = {(name, row.number, column): cell for name, row in rows for column, cell in row.cells.items()}
    return {sheet.name: sheet.hidden for sheet in sheets}, cells


def calamines(data: bytes) -> Content | None:
    hidden, cells = {}, {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for sheet in (each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
            hidden[name := clean(sheet.name)] = sheet.visible != SheetVisibleEnum.Visible
            for number, row in enumerate(book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False), 1):
                values = (clean(cell) if isinstance(cell, str) else cell for cell in row)
                cells |= {(name, number, column): cell for column, cell in enumerate(values) if cell != ""}
    except CalamineError:
        return None
    return hidden, cells


def calamines_apart(data: bytes) -> Content | None:
    """In a process of its own, since a stray cell makes calamine ask for more memory than there is, and abort."""
    cap = (resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    with ProcessPoolExecutor(1, initializer=resource.setrlimit, initargs=cap) as process:
        try:
            return process.submit(calamines, data).result()
        except (BrokenExecutor, MemoryError):
            return None


def seconds(clock: str) -> float:
    parts = reversed(clock.removeprefix("-").split(":"))
    return (-1 if clock.startswith("-") else 1) * sum(float(part) * 60**power for power, part in enumerate(parts))


def verdict(our: Cell | None, their: object) -> str:
    if isinstance(our, Unreadable) and (not their or their == our.shown):
        return "Errors and unsaved formulas, which calamine gives as blank, 0 or text"
    if isinstance(our, str) and our.isdecimal() and type(their) in (int, float) and int(our) == their:
        return "Ids whose format pads them with zeros, which we keep"
    if isinstance(our, str) and re.fullmatch(r"-?\d+:\d\d:\d\d", our) and isinstance(their, time | timedelta):
        length = their.total_seconds() if isinstance(their, timedelta) else seconds(their.isoformat())
        return SAME if abs(seconds(our) - length) <= 0.5 else DIFFERENT
    if isinstance(our, date) and isinstance(their, datetime):
        their = their.date()
    if isinstance(our, float) and isinstance(their, float):
        return SAME if math.isclose(our, their, rel_tol=1e-15) else DIFFERENT
    return SAME if our == their and isinstance(our, bool) == isinstance(their, bool) else DIFFERENT


def findings(data: bytes) -> Iterator[tuple[str, str]]:
    """What to count, and for a disagreement its details."""
    our, their = ours(data), calamines_apart(data)
    if our is None or their is None:
        who = "both" if our is their else "us alone" if our is None else "calamine alone"
        yield f"Workbooks refused by {who}", "" if our is their else f"refused by {who}"
        return
    yield "Workbooks compared", ""
    if our[0] != their[0]:
        yield "Workbooks whose sheets or hidden sheets differ", f"sheets {our[0]}, calamine {their[0]}"
    for place in sorted(our[1].keys() | their[1].keys()):
        mine, other = our[1].get(place), their[1].get(place)
        if (kind := verdict(mine, other)) == DIFFERENT:
            yield kind, f"{place[0]}!{column_letters(place[2])}{place[1]} {mine!r:.70}, calamine {other!r:.70}"
        else:
            yield kind, ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--show", type=int, default=3, help="disagreements to list for each workbook")
    arguments = parser.parse_args()
    counts: Counter[str] = Counter()
    for path in sorted(path for path in arguments.folder.rglob("*") if path.suffix.lower() in SUFFIXES):
        found = list(findings(path.read_bytes()))
        counts.update(kind for kind, _ in found)
        details = [detail for _, detail in found if detail]
        for detail in details[: arguments.show]:
            print(f"{path.name} ({len(details)}): {detail}")
    print("\n| Measure | Count |\n|---|---|")
    for kind, count in sorted(counts.items()):
        print(f"| {kind} | {count:,} |")


if __name__ == "__main__":
    main()
