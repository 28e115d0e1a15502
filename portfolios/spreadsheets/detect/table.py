"""Choosing the sheet, and the row, that head the table of projects."""

from dataclasses import dataclass
from functools import cached_property

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row, fold
from portfolios.spreadsheets.detect.guesses import Candidate, candidates, likely
from portfolios.spreadsheets.detect.headers import Header, find_header, header_at
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import find_series
from portfolios.spreadsheets.errors import SpreadsheetError, refusal
from portfolios.spreadsheets.formats import Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.schema import budgets, scoring, settings
from portfolios.spreadsheets.values.periods import period_of
from portfolios.spreadsheets.wording import quoted

_NO_SUCH_SHEET = Template("table.no_such_sheet", "There is no sheet called “{sheet}”, only {sheets:list}.")
_EMPTY_FILE = Template("table.empty_file", "The file is empty.")
_OTHER_SHEETS = Template(
    "table.other_sheets", "Only the sheet “{sheet}” was read; {others:list} may hold projects too."
)
_UNREAD_MONEY = Template(
    "table.unread_money",
    "The sheets {sheets:list} hold money too, and were not read.",
    one="The sheet {sheets:list} holds money too, and was not read.",
)
_EMPTY_SHEET = Template("table.empty_sheet", "The sheet “{sheet}” is empty.")
_EMPTY_ROW = Template("table.empty_row", "Row {row} is empty, so it cannot be the header.")

_INPUT_SHEETS = {*budgets.SHEET_NAMES, fold(settings.SHEET_NAME), fold(scoring.SHEET_NAME)}
_PLAUSIBLE_SCORE = 3
_RIVAL_SHARE = 0.9  # of the best header's score


def choose_sheets(sheets: list[Sheet], layout: Layout, options: ReadOptions) -> list[Sheet]:
    """The sheets that were asked for, or else the one with the best header. Those left with money are named."""
    names = options.sheets or [*filter(None, [options.sheet])]
    if names and (len(sheets) > 1 or sheets[0].name):
        seen = {sheet: _glance_if_sound(sheet) for sheet in sheets} if len(sheets) > 1 else {}
        chosen = list(dict.fromkeys(_sheet_called(name, sheets) for name in names))
        rivals: list[Sheet] = []
    else:
        seen = {sheet: _glance(sheet) for sheet in sheets}
        best, rivals = _best_sheet({sheet: each for sheet, each in seen.items() if sheet.head})
        lists = [sheet for sheet in sheets if options.all_sheets and _may_hold_projects(sheet)]
        chosen = [sheet for sheet in sheets if sheet is best or (sheet in lists and seen[sheet].is_like(seen[best]))]
    if rivals := [sheet for sheet in rivals if sheet not in chosen]:
        layout.notes.append(_OTHER_SHEETS(sheet=chosen[0].name, others=quoted(sheet.name for sheet in rivals)))
    others = [sheet for sheet in sheets if sheet not in chosen and fold(sheet.name) not in _INPUT_SHEETS]
    if others and not seen[chosen[0]].header.is_export:
        layout.unread = [sheet.name for sheet in others if seen[sheet].holds_money]
        layout.alike = [sheet.name for sheet in others if not sheet.hidden and seen[sheet].is_like(seen[chosen[0]])]
    if unnamed := [name for name in layout.unread if all(name != sheet.name for sheet in rivals)]:
        layout.notes.append(_UNREAD_MONEY(sheets=quoted(unnamed), count=len(unnamed)))
    return chosen


@dataclass(frozen=True)
class _Glance:
    """What the first rows of a sheet show."""

    header: Header
    rows: list[Row]

    @cached_property
    def columns(self) -> list[Candidate]:
        return candidates(self.header.names, self.rows)

    @property
    def holds_money(self) -> bool:
        periods = {at for series in find_series(self.header, set()) if series.is_cost for at in series.periods}
        return any(any(each.amounts) for each in self.columns if each.column in periods) or bool(
            likely("cost", self.columns)
        )

    @property
    def is_list(self) -> bool:
        return self.holds_money and bool(likely("number", self.columns) or likely("description", self.columns))

    def is_like(self, other: "_Glance") -> bool:
        """Whether it holds money under half of the other's headers, and those are more than years."""
        shared = set(map(fold, self.header.names.values())) & set(map(fold, other.header.names.values()))
        return self.holds_money and not all(map(period_of, shared)) and 2 * len(shared) >= len(other.header.names)


def _glance(sheet: Sheet) -> _Glance:
    header = find_header(sheet.head) or Header(Row(0, {}), {})
    return _Glance(header, [row for row in sheet.head if row.number > header.row.number and len(row.cells) > 1])


def _glance_if_sound(sheet: Sheet) -> _Glance:
    """Damage in a sheet that was not asked for is no reason to refuse the one that was."""
    try:
        return _glance(sheet)
    except SpreadsheetError:
        return _Glance(Header(Row(0, {}), {}), [])


def _may_hold_projects(sheet: Sheet) -> bool:
    return not sheet.hidden and fold(sheet.name) not in _INPUT_SHEETS


def _best_sheet(seen: dict[Sheet, _Glance]) -> tuple[Sheet, list[Sheet]]:
    """With the sheets whose headers are nearly as good."""
    if not seen:
        raise refusal(_EMPTY_FILE())
    filled = {sheet: each.header.score for sheet, each in seen.items() if each.header.row is not sheet.head[-1]}
    visible = {sheet: score for sheet, score in filled.items() if not sheet.hidden and score > _PLAUSIBLE_SCORE}
    best = max(visible or filled or seen, key=lambda sheet: seen[sheet].header.score)
    if len(seen) > 1 and not seen[best].header.is_export:
        rows = len(seen[best].rows) if seen[best].holds_money else 0
        lists = filter(_may_hold_projects, filled)
        longer = [sheet for sheet in lists if rows <= 1 < len(seen[sheet].rows) - rows and seen[sheet].is_list]
        best = max(longer, key=lambda sheet: (len(seen[sheet].rows), filled[sheet]), default=best)
    enough = _RIVAL_SHARE * seen[best].header.score
    return best, [sheet for sheet, score in filled.items() if sheet is not best and score >= enough > 0]


def _sheet_called(name: str, sheets: list[Sheet]) -> Sheet:
    exact = [sheet for sheet in sheets if sheet.name == name]
    alike = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    if not alike:
        raise refusal(_NO_SUCH_SHEET(sheet=name, sheets=quoted(sheet.name for sheet in sheets)), "sheet")
    return (exact or alike)[0]


def choose_header(sheet: Sheet, options: ReadOptions) -> Header:
    if options.header_row is None:
        if header := find_header(sheet.head):
            return header
        raise refusal(_EMPTY_SHEET(sheet=sheet.name), "sheet")
    rows = sheet.around(options.header_row)
    if not rows or rows[-1].number != options.header_row:
        raise refusal(_EMPTY_ROW(row=options.header_row), "header_row")
    return header_at(rows[-1], rows[0] if len(rows) > 1 else None)
