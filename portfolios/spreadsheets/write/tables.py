"""Tables as csv or xlsx, in which users' text stays text."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from portfolios.spreadsheets.cells import MAX_TEXT, RECENT_CELLS, Value
from portfolios.spreadsheets.formats.escapes import guarded

ACCENT = "#1F4E79"
MONEY = "#,##0.00"
_SURROGATE = re.compile("[\ud800-\udfff]")
_WIDTH_SAMPLE = 200
_COLUMNS_ON_A_PAGE = 18


def table_csv(rows: Iterable[Sequence[Value]], figures: Iterable[Iterable[str]] | None = None) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents.

    `figures` go on each row with cells that need neither a guard nor quotation marks, which is far quicker.
    """
    file, safe = io.BytesIO(), lru_cache(RECENT_CELLS)(lambda text: guarded(text.replace("\0", "")))
    file.write(codecs.BOM_UTF8)
    line_of = csv.writer(SimpleNamespace(write=str)).writerow  # it returns what `write` does
    lines = (line_of([safe(cell) if type(cell) is str else cell for cell in row]) for row in rows)
    if figures is not None:
        lines = (f"{line[:-2]},{','.join(more)}\r\n" for line, more in zip(lines, figures, strict=True))
    file.writelines(line.encode(errors="replace") for line in lines)
    return file.getvalue()


def tables_xlsx(tables: Mapping[str, Iterable[Sequence[Value]]]) -> bytes:
    """One sheet for each table, whose first row is its header."""
    file = io.BytesIO()
    with workbook(file) as book:
        for name, rows in tables.items():
            book.add_table(name, list(rows))
    return file.getvalue()


class _AllDigits(float):
    """XlsxWriter keeps 16 digits, and a float may need 17 to come back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


class Book:
    """An XlsxWriter workbook with the house style."""

    def __init__(self, native: Any) -> None:
        self.native = native
        self._styles: dict[tuple[tuple[str, object], ...], Any] = {}

    def style(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.native.add_format(properties)
        return self._styles[key]

    def heading(self, align: str, indent: int = 0) -> Any:
        return self.style(bold=True, font_color="white", bg_color=ACCENT, align=align, indent=indent, valign="vcenter")

    def add_sheet(self, name: str) -> Any:
        name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:31].strip("' ") or "Sheet"
        if name.lower() in (sheet.name.lower() for sheet in self.native.worksheets()):
            name = f"{name[:27]} {len(self.native.worksheets()) + 1}"
        sheet = self.native.add_worksheet(name)
        sheet.set_paper(9)
        sheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: Value, style: Any = None) -> None:
        if isinstance(value, str):
            if text := _SURROGATE.sub("?", value)[:MAX_TEXT]:
                sheet.write_string(row, column, text, style)
        elif value is not None:
            sheet.write_number(row, column, _AllDigits(value) if isinstance(value, float) else value, style)

    def add_table(self, name: str, rows: Sequence[Sequence[Value]]) -> Any:
        """A sheet with a frozen header, filters, number formats and fitting widths."""
        sheet = self.add_sheet(name)
        header, *body = rows or [[]]
        styles = {
            str: self.style(num_format="@"),
            Decimal: self.style(num_format=MONEY),
            int: self.style(num_format="0"),
        }
        for column, title in enumerate(header):
            sample = [row[column] for row in body[:_WIDTH_SAMPLE] if column < len(row) and row[column] is not None]
            widths = [len(f"{cell:,.2f}") + 3 if isinstance(cell, Decimal) else len(str(cell)) + 1 for cell in sample]
            has_text = any(isinstance(cell, str) for cell in sample)
            # The indent keeps a header clear of its filter button.
            self.put(sheet, 0, column, title, self.heading("left") if has_text else self.heading("right", indent=2))
            sheet.set_column(column, column, min(60, max([len(str(title)) + 4, 10 if has_text else 14, *widths])))
        for index, row in enumerate(body, 1):
            for column, value in enumerate(row):
                if value is not None:
                    self.put(sheet, index, column, value, styles.get(type(value)))
        sheet.set_row(0, 22)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(body), max(len(header) - 1, 0))
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(-(-len(header) // _COLUMNS_ON_A_PAGE), 0)
        sheet.repeat_rows(0)
        return sheet


@contextmanager
def workbook(file: io.BytesIO) -> Iterator[Book]:
    # Imported here, since reading and csv start faster without XlsxWriter.
    from portfolios.spreadsheets.write.exact_text import ExactTextWorkbook

    with ExactTextWorkbook(file, {"in_memory": True, "nan_inf_to_errors": True, "use_zip64": True}) as native:
        yield Book(native)
