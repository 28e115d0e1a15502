"""xlsx and xlsm, transitional or strict.

The sheet's XML is streamed here, because each library loses something that matters: openpyxl cannot tell an unsaved
formula from a blank in one pass or open strict files, and calamine blanks error cells and allocates up to a stray one.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache, cached_property
from itertools import islice

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries

from portfolios.spreadsheets.cells import Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.formats.sheet import CHUNK_BYTES, Merge, Sheet, row_markup, xml_parser

Attributes = dict[str, str]
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_HAS_VALUE = re.compile(rb"</(?<!></)(?:\w+:)?[vt]>")
_EMPTY_CELL = re.compile(rb'<c r="[A-Z]+[0-9]+"(?: s="[0-9]+")?(?: t="n")? ?(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')


def xlsx_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    book = _Workbook(archive)
    listed = [(found, book.parts.get(_local(found).get("id", ""))) for tag, found in book.elements if tag == "sheet"]
    return [XlsxSheet(book, found, part[1]) for found, part in listed if part and part[0] == "worksheet"]


def _local(attributes: Attributes) -> Attributes:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


def _text(text: str) -> str:
    return clean(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


class _Workbook:
    """The parts that all sheets share."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        path = min((name for name in self.names if name.endswith("workbook.xml")), key=len)
        folder, name = posixpath.split(path)
        self.parts = {
            link["Id"]: (link["Type"].rpartition("/")[2], posixpath.normpath(posixpath.join(folder, link["Target"])))
            for tag, link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }
        self.elements = self._elements(path)
        properties = dict(self.elements)
        in_1904 = properties.get("workbookPr", {}).get("date1904") in ("1", "true")
        self.epoch = date(1904, 1, 1) if in_1904 else date(1899, 12, 30)
        self.never_calculated = properties.get("calcPr", {}).get("fullCalcOnLoad") in ("1", "true")

    def chunks(self, path: str) -> Iterator[bytes]:
        with self.archive.open(self.names[path.lstrip("/").lower()]) as file:
            while chunk := file.read(CHUNK_BYTES):
                yield chunk

    def _part(self, kind: str) -> str:
        return next(
            (path for found, path in self.parts.values() if found == kind and path.lstrip("/").lower() in self.names),
            "",
        )

    def _elements(self, path: str) -> list[tuple[str, Attributes]]:
        elements: list[tuple[str, Attributes]] = []
        parser = xml_parser()
        parser.StartElementHandler = lambda tag, attributes: elements.append((tag.rpartition(":")[2], attributes))
        for chunk in self.chunks(path) if path else ():
            parser.Parse(chunk)
        return elements

    @cached_property
    def formats(self) -> dict[str, int]:
        """For the styles that change what a number means: 0 for a date, else the width of an id such as 007."""
        elements = self._elements(self._part("styles"))
        tags = [tag for tag, _ in elements]
        first = tags.index("cellXfs") + 1 if "cellXfs" in tags else len(tags)
        custom = {int(found["numFmtId"]): found["formatCode"] for tag, found in elements[:first] if tag == "numFmt"}
        styles = [int(found.get("numFmtId", 0)) for tag, found in elements[first:] if tag == "xf"]
        codes = {str(style): custom.get(code) or BUILTIN_FORMATS.get(code, "") for style, code in enumerate(styles)}
        dates = {style: 0 for style, code in codes.items() if is_date_format(code)}
        return dates | {style: len(code) for style, code in codes.items() if re.fullmatch("00+", code)}

    @cached_property
    def strings(self) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []
        phonetic = False
        parser = xml_parser()

        def start(tag: str, _: Attributes) -> None:
            nonlocal phonetic
            tag = tag.rpartition(":")[2]
            phonetic = phonetic or tag == "rPh"
            if tag == "t" and not phonetic:
                parser.CharacterDataHandler = pieces.append

        def end(tag: str) -> None:
            nonlocal phonetic
            parser.CharacterDataHandler = None
            if tag.rpartition(":")[2] == "si":
                strings.append(_text("".join(pieces)))
                pieces.clear()
                phonetic = False

        parser.StartElementHandler, parser.EndElementHandler = start, end
        for chunk in self.chunks(path) if (path := self._part("sharedStrings")) else ():
            parser.Parse(chunk)
        return strings

    def value(self, cell: Attributes, text: str, formula: str | None) -> Cell:
        kind = cell.get("t", "n")
        # Programs that write formulas without working them out leave no value, or a 0 and a flag on the workbook.
        if formula is not None and ((not text and kind != "str") or (text == "0" and self.never_calculated)):
            return unsaved(formula)
        if not text:
            return ""
        if kind == "n":
            number = int(text) if text.isdigit() else float(text)
            width = self.formats.get(cell.get("s", "0"))
            if width == 0 and 1 <= number < 2_950_000:
                return self.epoch + timedelta(int(number))
            return text.zfill(width) if width and text.isdigit() else number
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "d" and text[4:5] == "-":
            return date.fromisoformat(text[:10])
        return Unreadable(text) if kind == "e" else _text(text)


class XlsxSheet(Sheet):
    def __init__(self, book: _Workbook, attributes: Attributes, path: str) -> None:
        self._book, self._path = book, path
        self.name, self.hidden = _text(attributes["name"]), attributes.get("state", "visible") != "visible"

    def count_rows(self, most: int) -> int:
        rows = row_markup(self._book.chunks(self._path), b"row>")
        return sum(islice((1 for row in rows if _HAS_VALUE.search(row)), most + 1))

    def stream(self) -> Iterator[Row]:
        rows: list[Row] = []
        merges: list[Merge] = []
        cells: dict[int, Cell] = {}
        cell: Attributes = {}
        pieces: list[str] = []
        formula: list[str] | None = None
        number, column, phonetic, hidden = 0, -1, False, False
        local = cache(lambda tag: tag.rpartition(":")[2])
        parser, value_of = xml_parser(), self._book.value

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, column, number, formula, phonetic, hidden
            tag = local(tag)
            if tag == "c":
                cell, formula, phonetic = attributes, None, False
                address = attributes.get("r")
                column = column_index_from_string(address.rstrip("0123456789")) - 1 if address else column + 1
                pieces.clear()
            elif tag == "v" or (tag == "t" and not phonetic):
                parser.CharacterDataHandler = pieces.append
            elif tag == "row":
                number, column = int(attributes.get("r", number + 1)), -1
                hidden = attributes.get("hidden") in ("1", "true")
            elif tag == "f":
                formula = []
                parser.CharacterDataHandler = formula.append
            elif tag == "rPh":
                phonetic = True
            elif tag == "mergeCell":
                left, top, _, bottom = range_boundaries(attributes["ref"])
                if left and top and bottom and bottom > top:
                    merges.append((left - 1, top, bottom))

        def end(tag: str) -> None:
            nonlocal cells
            tag = local(tag)
            if tag == "c":
                value = value_of(cell, "".join(pieces), None if formula is None else "".join(formula))
                if value != "":
                    cells[column] = value
            elif tag != "row":
                parser.CharacterDataHandler = None
            elif cells:
                rows.append(Row(number, cells, hidden=hidden))
                cells = {}

        parser.StartElementHandler, parser.EndElementHandler = start, end
        for chunk in self._book.chunks(self._path):
            # Formatting alone can fill a million rows. Dropping those unparsed is safe where all cells have addresses.
            addressed = chunk.count(b"<c") == chunk.count(b'<c r="') and chunk.count(b"<row") == chunk.count(
                b'<row r="'
            )
            parser.Parse(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk)) if addressed else chunk)
            yield from rows
            rows.clear()
        parser.Parse(b"", True)
        self.merges = tuple(merges)
