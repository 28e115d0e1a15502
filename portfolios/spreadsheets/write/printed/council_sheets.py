"""The table that a council adopts and the unfunded list. Each is a sheet, so that every page repeats its header."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from optimizer import Problem, Project
from optimizer.analysis import Amounts, CouncilTable, Worth, amounts_note, council_table
from optimizer.messages import Template, Text
from optimizer.messages import gettext as _
from optimizer.model import column_title
from portfolios.spreadsheets.cells import Value, money, shortened
from portfolios.spreadsheets.write.printed.printed_sheet import MUTED, RULE, formats_for, text_height
from portfolios.spreadsheets.write.tables import ACCENT, Book

_BAND = "#E8EEF5"
_NUMBER, _DESCRIPTION, _DATE, _GROUP, _WHY = 18, 46, 11, 26, 60
_LONGEST_TEXT = 300
_YEARS_ON_A_PAGE = 15

_FUNDED = Template("council.funded", "Funded projects, {span}.")
_UNFUNDED = Template("council.unfunded", "Unfunded projects, the next in line first.")
_SUBTOTAL = Template("council.subtotal", "Subtotal, {group}")
_LEFT = Template("council.left_in_fund", "Left in {fund}")

_Figures = tuple[str, str, Sequence[int | None], int | None]
"""One of `_LOOKS`, a label, cents by year, and their total."""
_Line = tuple[str, list[Value]]
"""One of `_LOOKS`, and the cells."""
_Column = tuple[str, int | None]
"""Its title, and its width if it holds text."""


def add_council_sheets(book: Book, problem: Problem, *, title: str, by: str, reasons: Sequence[str] | None) -> None:
    table = council_table(problem, by)
    _funded(book, problem, table, title)
    if table.unfunded:
        _unfunded(book, problem, table, title, reasons)


def _funded(book: Book, problem: Problem, table: CouncilTable, title: str) -> None:
    has_later, rows = table.has_later, [row for group in table.groups for row in group.rows]
    # Where all work starts as a year opens, the years say when, and the page is better spent on larger print.
    dates = [_("Start"), _("Finish")] if any(row.start.month != problem.year_starts for row in rows) else []
    blanks: list[Value] = [None] * (1 + len(dates))

    def figures(amounts: Amounts, *, zero: int | None = 0) -> list[Value]:
        *by_period, total = amounts.columns(has_later)
        return [*(money(cents or zero) for cents in by_period), money(total)]

    lines: list[_Line] = []
    for group in table.groups:
        if table.by:
            lines.append(("group", [shortened(str(group.name), _LONGEST_TEXT)]))
        for project, start, finish, amounts in group.rows:
            when = [start.label, finish.label] if dates else []
            lines.append(("row", [*_named(project), *when, *figures(amounts, zero=None), *_payers(table, project)]))
        if table.by:
            label = str(_SUBTOTAL(group=shortened(str(group.name))))
            lines.append(("subtotal", [label, *blanks, *figures(group.subtotal)]))
    lines.append(("total", [_("Total"), *blanks, *figures(table.total)]))
    for look, label, yearly, total in [*_against_budget(table), *_sources(table)]:
        lines.append((look, [label, *blanks, *map(money, [*yearly, total])]))
    periods = [*table.years, *[_("In the horizon"), _("Later")] * has_later, _("Total")]
    columns = [*_name_columns(problem), *((name, _DATE) for name in dates)]
    columns += [*((period, None) for period in periods), *[(_("Paid from"), _GROUP)] * bool(table.funding)]
    sheet = _Listing(book, _("Council table"), columns, lines)
    sheet.write(title, _FUNDED(span=problem.calendar.span_label), *amounts_note(problem.currency, problem.units))
    sheet.set_up_pages(across=-(-problem.years // _YEARS_ON_A_PAGE))


def _against_budget(table: CouncilTable) -> Iterator[_Figures]:
    if any(cents is not None for cents in (*table.budget, table.total_budget)):
        pairs = zip((*table.budget, table.total_budget), (*table.total.yearly, sum(table.total.yearly)), strict=True)
        *unspent, in_all = (None if cents is None else cents - spent for cents, spent in pairs)
        yield "row", _("Budget"), table.budget, table.total_budget
        yield "row", _("Budget less spend"), unspent, in_all


def _sources(table: CouncilTable) -> Iterator[_Figures]:
    if not (funding := table.funding):
        return
    yield "group", _("Sources of funds"), [], None
    for fund in funding.funds:
        name = shortened(fund.name)
        yield "row", name, fund.drawn, fund.total_drawn
        if any(cents is not None for cents in (*fund.budget, fund.total_budget)):
            yield "aside", str(_LEFT(fund=name)), fund.left, fund.total_left
    if any(funding.no_fund):
        yield "row", _("No fund"), funding.no_fund, sum(funding.no_fund)
    yield "total", _("All sources"), funding.spend, sum(funding.spend)


def _payers(table: CouncilTable, project: Project) -> list[Value]:
    """The Funding sheet has the amounts."""
    funds = table.funding.by_project.get(project.number) if table.funding else None
    return [shortened("; ".join(funds), _LONGEST_TEXT)] if funds else []


def _unfunded(book: Book, problem: Problem, table: CouncilTable, title: str, reasons: Sequence[str] | None) -> None:
    worth, lines = Worth(problem), list[_Line]()
    for project, position, group, cost in table.unfunded:
        grouped = [shortened(str(group), _LONGEST_TEXT)] if table.by else []
        why = [reasons[position]] if reasons else []
        lines.append(("row", [*_named(project), *grouped, worth.listed(project), money(cost), *why]))
    lines.append(("total", [_("Total"), None, *[None] * bool(table.by), None, money(table.unfunded_cost)]))
    columns = _name_columns(problem)
    columns += [
        *[(str(column_title(table.by)), _GROUP)] * bool(table.by),
        (str(worth.listed_name), None),
        (_("Cost"), None),
    ]
    sheet = _Listing(book, _("Unfunded"), [*columns, *[(_("Why"), _WHY)] * bool(reasons)], lines)
    sheet.write(title, _UNFUNDED(), *amounts_note(problem.currency, problem.units))
    sheet.set_up_pages(across=1)


def _name_columns(problem: Problem) -> list[_Column]:
    longest = max((len(project.number) for project in problem.projects), default=0)
    return [(_("Project"), min(_NUMBER, max(9, longest + 4))), (_("Description"), _DESCRIPTION)]


def _named(project: Project) -> list[Value]:
    return [shortened(project.number, _LONGEST_TEXT), shortened(project.description, _LONGEST_TEXT)]


_LOOKS: dict[str, dict[str, object]] = {
    "row": {"bottom": 1, "bottom_color": RULE},
    "aside": {"bottom": 1, "bottom_color": RULE, "font_color": MUTED, "italic": True},
    "group": {"bold": True, "font_color": ACCENT, "bg_color": _BAND},
    "subtotal": {"bold": True, "top": 1},
    "total": {"bold": True, "top": 1, "bottom": 6},
}
_HEADER_ROW = 2


class _Listing:
    """One long table under a title, in landscape."""

    def __init__(self, book: Book, name: str, columns: Sequence[_Column], lines: Sequence[_Line]) -> None:
        self.book, self.sheet, self.columns, self.lines = book, book.add_sheet(name), columns, lines
        self.formats = formats_for(cells for _look, cells in lines)

    def write(self, title: str, *subtitle: Text) -> None:
        book, sheet = self.book, self.sheet
        book.put(sheet, 0, 0, title, book.style(font_size=16, bold=True, font_color=ACCENT))
        book.put(sheet, 1, 0, " ".join(map(str, subtitle)), book.style(font_color=MUTED, valign="top"))
        for row, height in enumerate((26, 22, 20)):
            sheet.set_row(row, height)
        for column, (name, width) in enumerate(self.columns):
            sheet.set_column(column, column, width or self._figures_width(column))
            heading = book.heading("left", indent=self._indent(column)) if width else book.heading("right")
            book.put(sheet, _HEADER_ROW, column, name, heading)
        for row, (look, cells) in enumerate(self.lines, _HEADER_ROW + 1):
            self._line(row, look, cells)

    def set_up_pages(self, *, across: int) -> None:
        self.sheet.hide_gridlines(2)
        self.sheet.freeze_panes(_HEADER_ROW + 1, 0)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(across, 0)
        self.sheet.repeat_rows(1, _HEADER_ROW)
        if across > 1:
            self.sheet.repeat_columns(0, 1)

    def _line(self, row: int, look: str, cells: list[Value]) -> None:
        wraps, height = look == "row" and cells[1] is not None, text_height("", 1)
        for column, (_title, width) in enumerate(self.columns):
            value = cells[column] if column < len(cells) else None
            style = self.book.style(
                num_format=self.formats.get(type(value), "General"),
                valign="top",
                text_wrap=wraps and bool(width),
                align="left" if width else "right",
                indent=self._indent(column),
                **_LOOKS[look],
            )
            if value in (None, ""):
                self.sheet.write_blank(row, column, None, style)
            self.book.put(self.sheet, row, column, value, style)
            if wraps and width and isinstance(value, str):
                height = max(height, text_height(value, width))
        self.sheet.set_row(row, height + (8 if look == "subtotal" else 0))

    def _indent(self, column: int) -> int:
        """Keeps text clear of the column to its left."""
        return int(column > 0 and bool(self.columns[column][1]))

    def _figures_width(self, column: int) -> int:
        figures = (cells[column] for _look, cells in self.lines if column < len(cells))
        largest = max((abs(float(figure)) for figure in figures if isinstance(figure, Decimal | float)), default=0)
        decimals = 2 if "." in self.formats[Decimal] else 0
        return max(10, len(self.columns[column][0]) + 2, len(f"-{largest:,.{decimals}f}") + 2)
