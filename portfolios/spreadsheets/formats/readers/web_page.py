"""The tables of a web page, which is what many an "Export to Excel" button saves as .xls."""

import re
from html.parser import HTMLParser

from portfolios.spreadsheets.cells import Row, clean
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.readers.text import text_cell
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS, Repeats, Sheet, StoredSheet

_ROW_GROUPS = ("thead", "tbody", "tfoot")
_LINES = ("br", "p", "div", "li")
_WITHOUT_END = ("br", "col", "hr", "img", "input", "link", "meta", "wbr")
_INVISIBLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_SPACES = re.compile(r"[ \t\r\n\f]+")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def web_page_sheets(text: str) -> list[Sheet]:
    """A sheet for each table that holds something. A table inside another is a sheet of its own."""
    page = _Page()
    try:
        page.feed(text + "<br>")  # the parser holds text back until a tag follows
    except AssertionError as error:  # its way to reject a declaration
        raise ValueError(error) from error
    for table in page.open_tables:
        table.end_row()
        table.sheet.notes += (messages.CUT_SHORT(),)
    sheets = [sheet for sheet in page.sheets if sheet.count_rows(1)]
    for number, sheet in enumerate(sheets, 1):
        sheet.name = f"Table {number}"
    return list(sheets)


def _span(value: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", value or "")
    return max(1, int(digits[1])) if digits else 1


class _Table:
    """Lays cells out on a grid. End tags are optional in HTML, so each start also ends what came before."""

    def __init__(self, sheet: StoredSheet, repeats: Repeats) -> None:
        self.sheet, self.repeats = sheet, repeats
        self.row: Row | None = None
        self.pieces: list[str] | None = None
        self.number = self.column = self.width = self.height = 0
        self.covered_until: dict[int, int] = {}
        """By column, the last row that a cell from above reaches."""

    def start_row(self, *, hidden: bool = False) -> None:
        self.end_row()
        self.number, self.column = self.number + 1, 0
        self.row = Row(self.number, {}, hidden=hidden)

    def start_cell(self, width: int, height: int) -> None:
        self.end_cell()
        if self.row is None:
            self.start_row()
        while self.covered_until.get(self.column, 0) >= self.number:
            self.column += 1
        self.pieces, self.width, self.height = [], width, height
        if height > 1:
            self.repeats.add(width * height)
            self.covered_until |= dict.fromkeys(range(self.column, self.column + width), self.number + height - 1)

    def end_cell(self) -> None:
        if self.row is None or self.pieces is None:
            return
        lines = (clean(_SPACES.sub(" ", line)) for line in "".join(self.pieces).split("\n"))
        if (value := text_cell("\n".join(filter(None, lines)))) != "" and self.column < MAX_COLUMNS:
            self.row.cells[self.column] = value
            self.sheet.merge_down(self.column, self.number, self.height)
        self.column, self.pieces = self.column + self.width, None

    def end_row(self) -> None:
        self.end_cell()
        if self.row is not None:
            self.sheet.add(self.row)
        self.row = None


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[StoredSheet] = []
        self.open_tables: list[_Table] = []
        self.repeats = Repeats()
        self.unseen: list[str] = []
        """The element whose text a browser does not show, once for each of its name that is open inside it."""
        self.is_raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        hidden = "hidden" in attributes or bool(_INVISIBLE.search(attributes.get("style") or ""))
        if tag == "table":
            self.sheets.append(StoredSheet("", hidden=hidden))
            self.open_tables.append(_Table(self.sheets[-1], self.repeats))
        elif not self.open_tables:
            return
        elif tag == "tr":
            self.open_tables[-1].start_row(hidden=hidden)
        elif tag in ("td", "th", "caption"):
            self.unseen, self.is_raised = [], False
            self.open_tables[-1].start_cell(_span(attributes.get("colspan")), _span(attributes.get("rowspan")))
        elif tag in _ROW_GROUPS:
            self.open_tables[-1].end_row()
            self.open_tables[-1].covered_until.clear()
        elif self.unseen:
            self.unseen += [tag] * (tag == self.unseen[0])
        elif tag in ("script", "style") or (hidden and tag not in _WITHOUT_END):
            self.unseen = [tag]
        elif tag in _LINES:
            self._write("\n")
        elif tag == "sup":  # or a footnote's number would become a digit of the amount
            self.is_raised = True

    def handle_endtag(self, tag: str) -> None:
        if not self.open_tables:
            return
        if tag == "table":
            self.open_tables.pop().end_row()
        elif tag in ("tr", "caption"):
            self.open_tables[-1].end_row()
        elif tag in ("td", "th"):
            self.open_tables[-1].end_cell()
        elif tag in self.unseen[:1]:
            self.unseen.pop()
        elif tag in _LINES:
            self._write("\n")
        elif tag == "sup":
            self.is_raised = False

    def handle_data(self, data: str) -> None:
        self._write((data.translate(_RAISED) if self.is_raised else data).replace("\n", " "))

    def _write(self, text: str) -> None:
        if self.open_tables and not self.unseen and (pieces := self.open_tables[-1].pieces) is not None:
            pieces.append(text)
