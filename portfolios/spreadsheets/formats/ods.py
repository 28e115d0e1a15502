"""OpenDocument spreadsheets, streamed so that error cells stay errors and repeated blanks cost nothing."""

import zipfile
from collections.abc import Iterator
from datetime import date

from optimizer.model import MAX_PROJECTS
from portfolios.spreadsheets.cells import MAX_TEXT, Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats.sheet import CHUNK_BYTES, MAX_COLUMNS, Sheet, row_markup, xml_parser

Attributes = dict[str, str]
_CELLS = ("table:table-cell", "table:covered-table-cell")
_WHITESPACE = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_NOT_CONTENT = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_MAX_REPEATED_CELLS = 5_000_000  # a few bytes can ask for billions


def ods_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    if "META-INF/manifest.xml" in archive.namelist():
        with archive.open("META-INF/manifest.xml") as manifest:
            if b"encryption-data" in manifest.read(CHUNK_BYTES):
                raise refusal("The workbook is protected by a password. Save a copy without one.")
    # All sheets share one part, so they are read together; one that is too long is refused first, unparsed.
    rows = 0
    for row in row_markup(_chunks(archive), b"</table:table-row>"):
        rows = rows * (b"</table:table>" not in row) + (b"value-type" in row)
        if rows > MAX_PROJECTS + 1:
            raise refusal(f"A sheet has more rows than the limit of {MAX_PROJECTS:,} projects. Split the plan.")
    content, parser = _Content(), xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.text
    for chunk in _chunks(archive):
        parser.Parse(chunk)
    parser.Parse(b"", True)
    return list(content.sheets)


def _chunks(archive: zipfile.ZipFile) -> Iterator[bytes]:
    with archive.open("content.xml") as file:
        while chunk := file.read(CHUNK_BYTES):
            yield chunk


class OdsSheet(Sheet):
    def __init__(self, name: str) -> None:
        self.name = name
        self.runs: list[tuple[Row, int]] = []
        """Each row, and how many times it repeats."""

    def stream(self) -> Iterator[Row]:
        for row, times in self.runs:
            for offset in range(times):
                yield Row(row.number + offset, dict(row.cells)) if offset else row

    def count_rows(self, most: int) -> int:
        return sum(times for _, times in self.runs)


class _Content:
    """The handlers that turn content.xml into sheets."""

    def __init__(self) -> None:
        self.sheets: list[OdsSheet] = []
        self.cells: dict[int, Cell] = {}
        self.cell: Attributes = {}
        self.pieces: list[str] = []
        self.number = self.column = self.repeats = self.outside = self.repeated = 0
        self.in_paragraph = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self.outside or tag in _NOT_CONTENT:
            self.outside += 1
        elif tag in _CELLS:
            self.cell, self.pieces = attributes, []
        elif tag == "text:p":
            self.in_paragraph = True
            self.pieces.append("\n")
        elif tag in _WHITESPACE:
            self.pieces.append(_WHITESPACE[tag] * min(int(attributes.get("text:c", 1)), MAX_TEXT))
        elif tag == "table:table-row":
            self.cells, self.column, self.repeats = {}, 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self.sheets.append(OdsSheet(clean(attributes.get("table:name", ""))))
            self.number = 1

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.outside:
            self.pieces.append(text)

    def end(self, tag: str) -> None:
        if self.outside:
            self.outside -= 1
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag in _CELLS:
            after = self.column + int(self.cell.get("table:number-columns-repeated", 1))
            if (value := self._value()) != "":
                self.repeated += (after - self.column) * self.repeats - 1
                if self.repeated > _MAX_REPEATED_CELLS:
                    raise refusal("The file repeats its values over millions of cells. Copy the plan into a new one.")
                self.cells.update(dict.fromkeys(range(self.column, min(after, MAX_COLUMNS)), value))
                if (spanned := int(self.cell.get("table:number-rows-spanned", 1))) > 1:
                    self.sheets[-1].merges += ((self.column, self.number, self.number + spanned - 1),)
            self.column = after
        elif tag == "table:table-row":
            if self.cells:
                self.sheets[-1].runs.append((Row(self.number, self.cells), self.repeats))
            self.number += self.repeats

    def _value(self) -> Cell:
        cell, text = self.cell, clean("".join(self.pieces))
        kind, formula = cell.get("office:value-type"), cell.get("table:formula")
        if cell.get("calcext:value-type") == "error" or (formula and text.startswith(("#", "Err:"))):
            return Unreadable(text)
        if "office:value" in cell:
            is_padded_id = text.startswith("0") and text.isdigit()
            return text if is_padded_id and float(text) == float(cell["office:value"]) else float(cell["office:value"])
        if kind == "date":
            return date.fromisoformat(cell["office:date-value"][:10])
        if kind == "boolean":
            return cell.get("office:boolean-value") == "true"
        if formula and kind != "string" and not self.pieces:
            return unsaved(formula.partition("=")[2])
        return text or clean(cell.get("office:string-value", ""))
