"""A sheet that is written from top to bottom like a document, and prints as one."""

import textwrap
from collections.abc import Iterable, Sequence
from decimal import Decimal

from optimizer import Project
from optimizer.messages import Text
from portfolios.spreadsheets.cells import Value, shortened
from portfolios.spreadsheets.write.tables import ACCENT, MONEY, Book

_FIRST_WIDTH, _WIDTH = 44, 19
_LINE_POINTS, _GAP_POINTS = 15, 5
_PAGE_POINTS = 1070  # of A4, at the scale that fits the width
_WHOLE = "#,##0"
RULE, MUTED = "#D9DEE4", "#5B6672"


class PrintedSheet:
    def __init__(self, book: Book, name: str, *, columns: int) -> None:
        self.book, self.sheet = book, book.add_sheet(name)
        self.columns = columns
        self.row = 0
        self._heights: list[float] = []
        self._blocks = [0]
        self._has_table = False
        """Whether the last block has one. Until it does, it is a heading and its text, which stay with the table."""
        self._width = _FIRST_WIDTH + (columns - 1) * _WIDTH
        self.sheet.set_column(0, 0, _FIRST_WIDTH)
        self.sheet.set_column(1, self.columns - 1, _WIDTH)
        self.sheet.hide_gridlines(2)

    def title(self, text: str, *subtitle: Text) -> None:
        self._line(text, 32, font_size=20, bold=True, font_color=ACCENT)
        self._line(" ".join(map(str, subtitle)), 24, font_color=MUTED)

    def heading(self, text: str) -> None:
        self._blocks.append(self.row)
        self._has_table = False
        self._line(text, 24, font_size=14, bold=True, font_color=ACCENT)

    def paragraph(self, *sentences: Text, bold: bool = False) -> None:
        text = " ".join(map(str, sentences))
        self._line(text, text_height(text, self._width) + _GAP_POINTS, text_wrap=True, bold=bold)

    def warning(self, sentence: Text) -> None:
        text = str(sentence)
        self._line(text, text_height(text, self._width) + _GAP_POINTS, text_wrap=True, bg_color="#FFF4D6")

    def table(
        self,
        header: Sequence[str],
        rows: Sequence[Sequence[Value]],
        *,
        total: Sequence[Value] = (),
        ends_in_text: bool = False,
    ) -> None:
        """Labels on the left and figures to their right; a last column of text takes the rest of the width."""
        if self._has_table:
            self._blocks.append(self.row)
        self._has_table = True
        last, formats = len(header) - 1, formats_for([*rows, total])
        for row in (header, *rows, *([total] if total else [])):
            height = text_height(str(row[0]), _FIRST_WIDTH)
            for column, value in enumerate(row):
                is_wide = ends_in_text and column == last
                align = "left" if column == 0 or is_wide else "right"
                style = (
                    self.book.heading(align, indent=int(is_wide))
                    if row is header
                    else self.book.style(
                        num_format=formats.get(type(value), "General"),
                        align=align,
                        valign="top",
                        text_wrap=align == "left",
                        indent=int(is_wide),
                        bottom=1,
                        bottom_color=RULE,
                        bold=row is total,
                    )
                )
                if is_wide:
                    self.sheet.merge_range(self.row, column, self.row, self.columns - 1, "", style)
                    height = max(height, text_height(str(value), (self.columns - column) * _WIDTH))
                self.sheet.write_blank(self.row, column, None, style)
                self.book.put(self.sheet, self.row, column, value, style)
            self._advance(height)
        self._advance(_LINE_POINTS)

    def chart(self, chart: object, description: str, left: int) -> None:
        self._blocks.append(self.row)
        self.sheet.insert_chart(self.row, 0, chart, {"x_offset": left, "description": description})

    def skip(self, lines: int) -> None:
        for _ in range(lines):
            self._advance(_LINE_POINTS)

    def finish(self) -> None:
        """Make it the sheet that opens, and break its pages between tables rather than through them."""
        breaks = [0]
        for first, after in zip(self._blocks, [*self._blocks[1:], self.row], strict=True):
            if sum(self._heights[breaks[-1] : after]) > _PAGE_POINTS and first > breaks[-1]:
                breaks.append(first)
        self.sheet.set_h_pagebreaks(breaks[1:])
        self.sheet.print_area(0, 0, self.row, self.columns - 1)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.activate()

    def _line(self, text: str, height: float, **properties: object) -> None:
        style = self.book.style(valign="top", **properties)
        self.sheet.merge_range(self.row, 0, self.row, self.columns - 1, "", style)
        self.book.put(self.sheet, self.row, 0, text, style)
        self._advance(height)

    def _advance(self, height: float) -> None:
        self.sheet.set_row(self.row, height)
        self._heights.append(height)
        self.row += 1


def project_name(project: Project) -> str:
    return f"{shortened(project.number, 40)}  {shortened(project.description, 120)}"


def formats_for(rows: Iterable[Sequence[Value]]) -> dict[type, str]:
    """By type of cell. A table shows decimals only if one of its figures has any."""
    split = {type(cell) for row in rows for cell in row if isinstance(cell, Decimal | float) and cell % 1}
    return {int: _WHOLE, str: "@"} | {kind: MONEY if kind in split else _WHOLE for kind in (Decimal, float)}


def text_height(text: str, width: int) -> float:
    """Spreadsheets do not fit a merged cell to its text, nor every row as they open a file."""
    if 1.35 * len(text) <= width:
        return _LINE_POINTS + 1
    capitals = sum(map(str.isupper, text)) / max(len(text), 1)  # they are wider
    lines = textwrap.wrap(text, int(width / (1 + 0.35 * capitals)))
    return min(_LINE_POINTS * max(1, len(lines)) + 1, 400)
