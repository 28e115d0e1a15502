"""XML Spreadsheet 2003, which many reporting systems write under the name .xls."""

from portfolios.spreadsheets.cells import Cell, Row, Unreadable, clean, unsaved
from portfolios.spreadsheets.formats.markup import (
    Attributes,
    is_true,
    local,
    parse,
    skip_element,
    unprefixed,
    xml_parser,
)
from portfolios.spreadsheets.formats.number_formats import PLAIN, NumberFormat, iso_day, number_format
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS, Sheet, StoredSheet

_NOT_CONTENT = ("Comment", "PhoneticText", "ExcelWorkbook", "PivotCache", "PivotTable", "DataValidation")
_NO_DAY = "1899-12-31"  # stands before a bare time
_NAMED_FORMATS = {
    **dict.fromkeys(["General Date", "Long Date", "Medium Date", "Short Date"], "d/m/y"),
    **dict.fromkeys(["General Number", "Currency", "Euro Currency", "Fixed", "Scientific"], "0"),
    **dict.fromkeys(["Long Time", "Medium Time", "Short Time"], "h:mm"),
    **dict.fromkeys(["Yes/No", "True/False", "On/Off"], "0"),
    "Percent": "0%",
}


def xml_2003_sheets(text: str) -> list[Sheet]:
    content = _Content()
    parse(content.parser, [text.strip()])
    return list(content.sheets)


class _Content:
    """The handlers that turn the document into sheets."""

    def __init__(self) -> None:
        self.parser = xml_parser(self.start, self.end)
        self.sheets: list[StoredSheet] = []
        self.formats: dict[str, NumberFormat] = {}
        self.style = self.kind = ""
        self.row = Row(0, {})
        self.cell: Attributes = {}
        self.pieces: list[str] = []
        self.number = self.column = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), unprefixed(attributes)
        if tag in _NOT_CONTENT:
            skip_element(self.parser)
        elif tag == "Cell":
            self.cell, self.kind, self.pieces = attributes, "", []
            self.column = int(attributes.get("Index", self.column + 1)) - 1
        elif tag in ("Data", "Visible"):
            self.kind, self.pieces = attributes.get("Type", "String"), []
            self.parser.CharacterDataHandler = self.pieces.append
        elif tag == "Row":
            number = int(attributes.get("Index", self.number + 1))
            self.row, self.column = Row(number, {}, hidden=is_true(attributes.get("Hidden"))), 0
            self.number = number + int(attributes.get("Span", 0))
        elif tag == "Worksheet":
            self.sheets.append(StoredSheet(clean(attributes.get("Name", ""))))
            self.number = 0
        elif tag == "Style":
            self.style = attributes.get("ID", "")
            self.formats[self.style] = self.formats.get(attributes.get("Parent", ""), PLAIN)
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self.formats[self.style] = number_format(_NAMED_FORMATS.get(code, code))

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Data":
            self.parser.CharacterDataHandler = None
        elif tag == "Cell":
            if (value := self._value()) != "" and 0 <= self.column < MAX_COLUMNS:
                self.row.cells[self.column] = value
                self.sheets[-1].merge_down(self.column, self.row.number, 1 + int(self.cell.get("MergeDown", 0)))
            self.column += 1 + int(self.cell.get("MergeAcross", 0))
        elif tag == "Row":
            self.sheets[-1].add(self.row)
            self.row = Row(self.number, {})
        elif tag == "Visible":
            self.parser.CharacterDataHandler = None
            self.sheets[-1].hidden = "Hidden" in "".join(self.pieces)

    def _value(self) -> Cell:
        text = clean("".join(self.pieces))
        if not text:
            formula = self.cell.get("Formula")
            return unsaved(formula.removeprefix("=")) if formula and self.kind != "String" else ""
        if self.kind == "Number":
            try:
                number = float(text)
            except ValueError:
                return text
            shown_as = self.formats.get(self.cell.get("StyleID", "Default"), PLAIN)
            if shown_as.is_scaled:
                self.sheets[-1].note_scaled(self.column, number)
            return shown_as.cell(number)
        if self.kind == "DateTime":
            day, _, time = text.partition("T")
            return time[:8].removeprefix("0") if day == _NO_DAY else iso_day(day) or text
        if self.kind == "Boolean":
            return is_true(text)
        return Unreadable(text) if self.kind == "Error" else text
