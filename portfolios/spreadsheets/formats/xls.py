"""Excel 97-2003 workbooks."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from portfolios.spreadsheets.cells import Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats.sheet import SAVE_AS, Sheet

# xls cannot mark a value as missing. xlwt, known by its author record, saves every formula as empty text.
_XLWT_SIGNATURE = b"\x5c\x00\x70\x00None "


def xls_sheets(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal("The workbook is protected by a password. Save a copy without one.")
    try:
        book = xlrd.open_workbook(file_contents=data, ragged_rows=True, formatting_info=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with assertions and errors of every kind
        raise refusal(f"The file is damaged, protected by a password, or not a spreadsheet. {SAVE_AS}") from error
    return [XlsSheet(sheet, never_calculated=_XLWT_SIGNATURE in data) for sheet in book.sheets()]


class XlsSheet(Sheet):
    def __init__(self, native: Any, *, never_calculated: bool) -> None:
        self._native, self._never_calculated = native, never_calculated
        self.name, self.hidden = clean(native.name), bool(native.visibility)
        self.merges = tuple((column, top + 1, bottom) for top, bottom, column, _ in native.merged_cells)

    def stream(self) -> Iterator[Row]:
        for number, row in enumerate(self._native.get_rows(), 1):
            if cells := {column: value for column, cell in enumerate(row) if (value := self._value(cell)) != ""}:
                yield Row(number, cells)

    def count_rows(self, most: int) -> int:
        return int(self._native.nrows)

    def _value(self, cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_950_000:
            return xlrd.xldate_as_datetime(cell.value, self._native.book.datemode).date()
        book = self._native.book
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and self._never_calculated:
            return unsaved("…")
        if isinstance(cell.value, str):
            return clean(cell.value)
        code = getattr(book.format_map.get(book.xf_list[cell.xf_index].format_key), "format_str", None) or ""
        is_padded_id = len(code) > 1 and not code.strip("0") and cell.value.is_integer()
        return str(int(cell.value)).zfill(len(code)) if is_padded_id else cell.value
