"""OpenDocument spreadsheets, zipped or flat, streamed so that errors stay errors and repeated blanks cost nothing."""

import re
import zipfile
from collections.abc import Iterable

from portfolios.spreadsheets.cells import ERROR_TEXT, MAX_TEXT, Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.markup import (
    Attributes,
    chunks,
    is_true,
    parse,
    row_markup,
    skip_element,
    xml_parser,
)
from portfolios.spreadsheets.formats.number_formats import Percentage, clock, iso_day
from portfolios.spreadsheets.formats.sheet import (
    MAX_COLUMNS,
    Repeats,
    Sheet,
    StoredSheet,
    check_row_count,
)

_OFFICE, _STYLE, _TABLE, _TEXT, _DRAWING, _SOLID = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "
    for name in ("office", "style", "table", "text", "drawing", "dr3d")
)
_SHEET, _ROW, _GROUP = _TABLE + "table", _TABLE + "table-row", _TABLE + "table-row-group"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_PARAGRAPHS = (_TEXT + "p", _TEXT + "h")
_WHITESPACE = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_NOT_CONTENT = (
    *(_DRAWING, _SOLID, _OFFICE + "annotation", _OFFICE + "master-styles", _TEXT + "note", _TEXT + "ruby-text"),
    *(_TABLE + "shapes", _TABLE + "tracked-changes", _TABLE + "dde-links"),
)
_LIBREOFFICE_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_ERROR_IN_ANY_LANGUAGE = re.compile(rf"{ERROR_TEXT.pattern}|#[^\W\d]+[!?]|#NV|#DIV/0 !|(Fehler|Erro|Err ):5\d\d")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_COPY_OF_LINKED_SHEET = re.compile("'.+'#")


def ods_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in next(chunks(archive, manifest), b""):
        raise refusal(messages.PASSWORD())
    # All sheets share one part, so they are read together; one that is too long is refused first, unparsed.
    rows = 0
    for row in row_markup(chunks(archive, "content.xml"), b"</table:table-row>"):
        rows = rows * (b"</table:table>" not in row) + (b"value-type" in row)
        check_row_count(rows)
    return _Content().read(chunks(archive, "content.xml"))


def flat_ods_sheets(text: str) -> list[Sheet]:
    return _Content().read([text.strip()])


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


class _Content:
    """The handlers that turn the document into sheets."""

    def __init__(self) -> None:
        self.parser = xml_parser(self.start, self.end, namespaces=True)
        self.sheets: list[StoredSheet] = []
        self.style = ""
        self.hiding_styles: set[str] = set()
        self.groups_hidden = [False]
        self.row, self.times = Row(1, {}), 1
        self.cell: Attributes | None = None
        self.pieces: list[str] = []
        self.number = self.column = self.spaces = 0
        self.repeats = Repeats()

    def read(self, document: Iterable[bytes | str]) -> list[Sheet]:
        parse(self.parser, document)
        return list(self.sheets)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag.startswith(_NOT_CONTENT):
            skip_element(self.parser)
        elif self.cell is not None:
            self._start_in_cell(tag, attributes)
        elif tag in _CELLS:
            self.cell, self.pieces, self.spaces = attributes, [], 0
        elif tag == _ROW:
            hidden = self.groups_hidden[-1] or attributes.get(_TABLE + "visibility", "visible") != "visible"
            self.row, self.column = Row(self.number, {}, hidden=hidden), 0
            self.times = _count(attributes, _TABLE + "number-rows-repeated")
        elif tag == _GROUP:
            self.groups_hidden.append(self.groups_hidden[-1] or attributes.get(_TABLE + "display") == "false")
        elif tag == _SHEET:
            self._start_sheet(attributes)
        elif tag == _STYLE + "style":
            self.style = attributes.get(_STYLE + "name", "")
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self.hiding_styles.add(self.style)

    def _start_sheet(self, attributes: Attributes) -> None:
        name, hidden = attributes.get(_TABLE + "name", ""), attributes.get(_TABLE + "style-name") in self.hiding_styles
        if _COPY_OF_LINKED_SHEET.match(name):
            skip_element(self.parser)
        else:
            self.sheets.append(StoredSheet(clean(name), hidden=hidden))
            self.number = 1

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        if tag in _PARAGRAPHS:
            self.pieces.append("\n")
            self.parser.CharacterDataHandler = self.pieces.append
        elif tag in _WHITESPACE:
            count = min(_count(attributes, _TEXT + "c"), MAX_TEXT - self.spaces)
            self.spaces += count
            self.pieces.append(_WHITESPACE[tag] * count)
        elif tag == _SHEET:  # a table inside a cell, which no spreadsheet program shows
            skip_element(self.parser)

    def end(self, tag: str) -> None:
        if tag in _PARAGRAPHS:
            self.parser.CharacterDataHandler = None
        elif tag in _CELLS and self.cell is not None:
            self._end_cell(self.cell)
            self.cell = None
        elif tag == _ROW:
            self.sheets[-1].add(self.row, self.times)
            self.number += self.times
        elif tag == _GROUP and self.cell is None:
            self.groups_hidden.pop()

    def _end_cell(self, cell: Attributes) -> None:
        after = self.column + _count(cell, _TABLE + "number-columns-repeated")
        if (value := _value(cell, "".join(self.pieces))) != "":
            self.repeats.add((after - self.column) * self.times - 1)
            self.row.cells.update(dict.fromkeys(range(self.column, min(after, MAX_COLUMNS)), value))
            self.sheets[-1].merge_down(self.column, self.number, _count(cell, _TABLE + "number-rows-spanned"))
        self.column = after


def _value(cell: Attributes, paragraphs: str) -> Cell:
    shown, kind, formula = clean(paragraphs), cell.get(_OFFICE + "value-type"), cell.get(_TABLE + "formula")
    # The standard has no type for errors. LibreOffice and Excel add one; in other files only the text tells.
    if "error" in (kind, cell.get(_LIBREOFFICE_TYPE)):
        return Unreadable(shown)
    if formula and _LIBREOFFICE_TYPE not in cell and _ERROR_IN_ANY_LANGUAGE.fullmatch(shown):
        return Unreadable(shown)
    if kind == "date":
        return iso_day(cell.get(_OFFICE + "date-value", "")) or shown
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return clock((-1 if parts[1] else 1) * (((24 * days + hours) * 60 + minutes) * 60 + seconds))
    if kind == "boolean":
        return is_true(cell.get(_OFFICE + "boolean-value", "").lower())
    if kind != "string" and (stored := cell.get(_OFFICE + "value")):
        number = float(stored)
        if kind == "percentage":
            return Percentage(number)
        is_padded_id = len(shown) > 1 and shown.startswith("0") and shown.isdecimal() and float(shown) == number
        return shown if is_padded_id else number
    if formula and kind != "string" and not paragraphs:
        return unsaved(formula.partition("=")[2])
    return clean(cell.get(_OFFICE + "string-value", "")) or shown
