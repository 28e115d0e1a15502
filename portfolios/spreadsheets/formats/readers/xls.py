"""Excel 97-2003 workbooks."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from portfolios.spreadsheets.cells import Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.number_formats import PLAIN, NumberFormat, built_in, number_format
from portfolios.spreadsheets.formats.sheet import Sheet

# xls cannot mark a value as missing. xlwt, known by its author record, saves every formula as empty text.
_XLWT_SIGNATURE = b"\x5c\x00\x70\x00None "


def xls_sheets(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal(messages.PASSWORD())
    try:
        book = xlrd.open_workbook(file_contents=data, ragged_rows=True, formatting_info=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with assertions and errors of every kind
        raise refusal(messages.UNREADABLE_XLS()) from error
    formats = {index: _format(book, style.format_key) for index, style in enumerate(book.xf_list)}
    return [XlsSheet(sheet, formats, never_calculated=_XLWT_SIGNATURE in data) for sheet in book.sheets()]


def _format(book: Any, key: int) -> NumberFormat:
    code = getattr(book.format_map.get(key), "format_str", None)
    return number_format(code) if code else built_in(key)


class XlsSheet(Sheet):
    def __init__(self, native: Any, formats: dict[int, NumberFormat], *, never_calculated: bool) -> None:
        self._native, self._formats, self._never_calculated = native, formats, never_calculated
        self.name, self.hidden = clean(native.name), bool(native.visibility)
        self.merges = tuple((column, top + 1, bottom) for top, bottom, column, _ in native.merged_cells)

    def stream(self) -> Iterator[Row]:
        hidden = {index + 1 for index, row in self._native.rowinfo_map.items() if row.hidden}
        for number, row in enumerate(self._native.get_rows(), 1):
            if cells := {at: value for at, cell in enumerate(row) if (value := self._value(at, cell)) != ""}:
                yield Row(number, cells, hidden=number in hidden)

    def count_rows(self, most: int) -> int:
        return int(self._native.nrows)

    def _value(self, column: int, cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and self._never_calculated:
            return unsaved("…")
        if isinstance(cell.value, str):
            return clean(cell.value)
        shown_as = self._formats.get(cell.xf_index, PLAIN)
        if shown_as.is_scaled:
            self.note_scaled(column, cell.value)
        return shown_as.cell(cell.value, in_1904=bool(self._native.book.datemode))
