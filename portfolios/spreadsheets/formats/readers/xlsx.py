"""xlsx and xlsm, transitional or strict.

The sheet's XML is streamed here, because each library loses something that matters: openpyxl cannot tell an unsaved
formula from a blank in one pass or open strict files, and calamine blanks error cells and allocates up to a stray one.
"""

import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from portfolios.spreadsheets.cells import Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.addresses import column_called, merged_down
from portfolios.spreadsheets.formats.escapes import unescaped
from portfolios.spreadsheets.formats.markup import (
    Attributes,
    is_true,
    local,
    parse,
    row_markup,
    skip_element,
    xml_parser,
)
from portfolios.spreadsheets.formats.number_formats import PLAIN, NumberFormat, built_in, iso_day, number_format
from portfolios.spreadsheets.formats.package import EXTENSIONS, Package
from portfolios.spreadsheets.formats.sheet import Merge, Sheet

_NOT_CONTENT = EXTENSIONS | {"rPh"}  # a phonetic run spells out how the text before it is said
_DIGITS = "0123456789"
_HAS_VALUE = re.compile(rb"</(?<!></)(?:\w+:)?[vt]>")
_EMPTY_CELL = re.compile(rb'<c r="[A-Z]+[0-9]+"(?: s="[0-9]+")?(?: t="n")? ?(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')


def xlsx_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    """The worksheets, without the sheets that hold a chart, a dialog or macros."""
    package = Package(archive)
    by_name = min((part for part in package.parts if part.endswith("workbook.xml")), key=len, default="")
    part = package.find("/", "officeDocument", ".main+xml") or by_name
    if part.endswith(".bin"):
        raise refusal(messages.BINARY_WORKBOOK())
    book = _Workbook(package, part)
    if "/workbook" not in book.elements:
        raise refusal(messages.OTHER_ARCHIVE())
    links = package.links(part)
    # An old macro module is listed with a blank id.
    listed = [(sheet, links[sheet["id"]]) for sheet in book.elements.get("sheets/sheet", []) if sheet.get("id")]
    return [XlsxSheet(book, sheet, link.part) for sheet, link in listed if link.kind == "worksheet"]


class _Workbook:
    """The parts that all sheets share."""

    def __init__(self, package: Package, part: str) -> None:
        self.package, self._part = package, part
        self.elements = package.elements(part)
        self._in_1904 = self._is_set("workbook/workbookPr", "date1904")
        # Excel can leave the flag on a workbook that it has calculated, but then it also saves its order of work.
        has_chain = package.find(part, "calcChain", ".calcChain+xml")
        self._never_calculated = self._is_set("workbook/calcPr", "fullCalcOnLoad") and not has_chain

    def _is_set(self, element: str, flag: str) -> bool:
        return any(is_true(found.get(flag)) for found in self.elements.get(element, []))

    @cached_property
    def formats(self) -> dict[str, NumberFormat]:
        """By style, for those that change what a number means."""
        styles = self.package.elements(self.package.find(self._part, "styles", ".styles+xml"))
        codes = {int(found["numFmtId"]): found.get("formatCode", "") for found in styles.get("numFmts/numFmt", [])}
        used = (int(found.get("numFmtId") or 0) for found in styles.get("cellXfs/xf", []))
        formats = (number_format(codes[each]) if codes.get(each) else built_in(each) for each in used)
        return {str(style): each for style, each in enumerate(formats) if each != PLAIN}

    @cached_property
    def strings(self) -> list[str]:
        strings: list[str] = []
        runs: list[str] = []
        pieces: list[str] = []

        def start(tag: str, _: Attributes) -> None:
            tag = local(tag)
            if tag == "t":
                parser.CharacterDataHandler = pieces.append
            elif tag in _NOT_CONTENT:
                skip_element(parser)

        def end(tag: str) -> None:
            tag = local(tag)
            if tag == "t":
                parser.CharacterDataHandler = None
                runs.append(unescaped("".join(pieces)))
                pieces.clear()
            elif tag == "si":
                strings.append(clean("".join(runs)))
                runs.clear()

        parser = xml_parser(start, end)
        if part := self.package.find(self._part, "sharedStrings", ".sharedStrings+xml"):
            parse(parser, self.package.chunks(part))
        return strings

    def value(self, kind: str, text: str, formula: str | None, shown_as: NumberFormat | None) -> Cell:
        # Programs that write formulas without working them out leave no value, or a 0 and a flag on the workbook.
        if formula is not None and ((not text and kind != "str") or (text == "0" and self._never_calculated)):
            return unsaved(formula)
        if not text:
            return ""
        if kind == "n":
            try:
                number = int(text) if text.isdigit() else float(text)
            except ValueError:  # some programs leave the type off their text
                return clean(text)
            return shown_as.cell(number, in_1904=self._in_1904) if shown_as else number
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return is_true(text.strip())
        if kind == "d":
            return iso_day(text) or clean(text)
        return Unreadable(text) if kind == "e" else clean(unescaped(text))


class XlsxSheet(Sheet):
    def __init__(self, book: _Workbook, attributes: Attributes, part: str) -> None:
        self._book, self._part = book, part
        self.name = clean(unescaped(attributes["name"]))
        self.hidden = attributes.get("state") in ("hidden", "veryHidden")

    def count_rows(self, most: int) -> int:
        rows = row_markup(self._book.package.chunks(self._part), b"row>")
        return sum(islice((1 for row in rows if _HAS_VALUE.search(row)), most + 1))

    def stream(self) -> Iterator[Row]:
        rows: list[Row] = []
        merges: list[Merge] = []
        cells: dict[int, Cell] = {}
        cell: Attributes = {}
        pieces: list[str] = []
        formula: list[str] | None = None
        number, column, is_numbered, hidden = 0, -1, True, False
        value_of, formats = self._book.value, self._book.formats

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal cell, column, number, formula, is_numbered, hidden
            tag = local(tag)
            if tag == "c":
                cell, formula = attributes, None
                pieces.clear()
                if address := attributes.get("r"):
                    letters = address.rstrip(_DIGITS)
                    column = column_called(letters)
                    if not is_numbered:
                        number = int(address[len(letters) :] or number)
                else:
                    column += 1
            elif tag == "t" or (tag == "v" and not pieces):
                parser.CharacterDataHandler = pieces.append
            elif tag == "row":
                number, column = int(attributes.get("r") or number + 1), -1
                is_numbered, hidden = "r" in attributes, is_true(attributes.get("hidden"))
            elif tag == "f":
                formula = []
                parser.CharacterDataHandler = formula.append
            elif tag == "is":  # some programs write the text twice, as a value and inline
                pieces.clear()
            elif tag in _NOT_CONTENT:
                skip_element(parser)
            elif tag == "mergeCell" and (merge := merged_down(attributes["ref"])):
                merges.append(merge)

        def end(tag: str) -> None:
            nonlocal cells
            tag = local(tag)
            if tag == "c":
                shown_as = formats.get(cell.get("s") or "0")
                written = None if formula is None else "".join(formula)
                if (value := value_of(cell.get("t") or "n", "".join(pieces), written, shown_as)) != "":
                    cells[column] = value
                    if shown_as and shown_as.is_scaled:
                        self.note_scaled(column, value)
            elif tag != "row":
                parser.CharacterDataHandler = None
            elif cells:
                rows.append(Row(number, cells, hidden=hidden))
                cells = {}

        parser = xml_parser(start, end)
        for chunk in self._book.package.chunks(self._part):
            parser.Parse(_without_blanks(chunk))
            yield from rows
            rows.clear()
        parser.Parse(b"", True)
        yield from rows
        self.merges = tuple(merges)


def _without_blanks(chunk: bytes) -> bytes:
    """Formatting alone can fill a million rows. Dropping those unparsed is safe where all cells have addresses."""
    if chunk.count(b"<c") != chunk.count(b'<c r="') or chunk.count(b"<row") != chunk.count(b'<row r="'):
        return chunk
    return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk))
