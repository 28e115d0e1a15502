"""Finding the header of a table, under any titles and on one row or two."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from portfolios.spreadsheets.cells import Cell, Row, fold, text_of, words_of
from portfolios.spreadsheets.detect.guesses import HINT_WORDS, PAST_WORDS, known_column
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, Column
from portfolios.spreadsheets.values.amounts import readings
from portfolios.spreadsheets.values.periods import MONTH, MONTHS, YEAR, Period, is_day_first, months_until, period_of

_QUARTER = re.compile("[qt][1-4]")
_EXPORT_HEADERS = {fold(column.header) for column in COLUMNS if column.exported == "always"} | {fold(FINISH)}


@dataclass(frozen=True)
class Header:
    row: Row
    cells: dict[int, Cell]
    """Those of `row`, completed from the row above where the header has two."""

    @cached_property
    def names(self) -> dict[int, str]:
        """By column; no two are the same."""
        names: dict[int, str] = {}
        seen: Counter[str] = Counter()
        for column, cell in sorted(self.cells.items()):
            name = f"{cell:%Y-%m}" if isinstance(cell, date) else " ".join(text_of(cell)[:500].split())
            while seen[name]:
                seen[name] += 1
                name = f"{name} ({seen[name]})"
            seen[name] = 1
            names[column] = name
        return names

    def column_called(self, name: str) -> int | None:
        """The column with exactly that name, or else the first whose name differs only in case and punctuation."""
        alike = [at for at, each in self.names.items() if fold(each) == fold(name)]
        return next((at for at in alike if self.names[at] == name), next(iter(alike), None))

    @cached_property
    def day_first(self) -> bool | None:
        return is_day_first(self.cells.values())

    @cached_property
    def periods(self) -> dict[int, Period]:
        periods = {}
        month = 0
        for column, cell in sorted(_with_years_restored(self.cells).items()):
            if period := period_of(cell, self.day_first):
                periods[column] = period
            elif named := MONTHS.get(fold(text_of(cell))):  # no year: the months simply follow each other
                month += months_until(named, after=month)
                periods[column] = Period(month - 1, MONTH, dated=False)
        shift = -min((period.first for period in periods.values()), default=0)  # where the count begins at `Year 0`
        undated = {at: period for at, period in periods.items() if shift > 0 and not period.dated}
        return periods | {at: replace(period, first=period.first + shift) for at, period in undated.items()}

    @cached_property
    def is_export(self) -> bool:
        """In our own exports nothing is guessed, so that a kept column never turns into something else."""
        return set(map(fold, self.names.values())) >= _EXPORT_HEADERS

    @cached_property
    def score(self) -> float:
        """How much this looks like the header of a plan."""
        if len(self.cells) < 2:
            return -1
        texts = [cell for cell in self.cells.values() if isinstance(cell, str) and not readings(cell)]
        known: set[Column] = {column for text in texts if (column := known_column(text))}
        hinted = sum(len(text) < 50 and not HINT_WORDS.isdisjoint(words_of(text)) for text in texts)
        spans = {(period.first, period.months, period.dated) for period in self.periods.values()}
        # A row of data may hold dates, or amounts that look like years, but hardly ones that follow each other.
        chained = sum(2 if dated else 1 for first, months, dated in spans if (first + months, months, dated) in spans)
        figures = len(self.cells) - len(texts) - sum(self.cells[at] not in texts for at in self.periods)
        return 3 * len(known) + hinted + chained + len(set(texts)) / 10 - figures


def find_header(rows: list[Row]) -> Header | None:
    """The likeliest header among the first rows of a sheet; of equals, the first."""
    headers = (header_at(row, above) for above, row in zip([None, *rows], rows, strict=False))
    return max(headers, key=lambda header: header.score, default=None)


def header_at(row: Row, above: Row | None) -> Header:
    alone = Header(row, row.cells)
    if not above or above.number != row.number - 1 or not (joined := _joined(above.cells, row.cells)):
        return alone
    return max(alone, Header(row, joined), key=lambda header: header.score)


def _joined(upper: dict[int, Cell], lower: dict[int, Cell]) -> dict[int, Cell] | None:
    """A year over its months, or `Cost` over its years. None unless the lower row needs the upper one."""
    cells = upper | lower
    repeats = Counter(map(text_of, lower.values()))
    over: Cell = ""
    last_month, needed = 0, False
    for column in sorted(cells):
        if column in upper:
            over, last_month = upper[column], 0
        if column not in lower or over == "":
            continue
        name, period = text_of(lower[column]), period_of(over)
        year = period if period and period.months == YEAR else None
        is_repeated = repeats[name] > 1
        names_a_series = not period and is_repeated and len(upper) > 1
        if year and (month := MONTHS.get(fold(name))):
            last_month += months_until(month, after=last_month)
            is_named_by_one_year = year.dated and year.is_fiscal and not year.names_both_years
            cells[column] = f"{name} FY{year.year}" if is_named_by_one_year else _month_header(year, last_month)
        elif year and (_QUARTER.fullmatch(fold(name)) or fold(name) == "total" or is_repeated):
            cells[column] = f"{name} {text_of(over)}"
        elif period_of(lower[column]) and (names_a_series or _marks_as_past(over, upper, column)):
            cells[column] = f"{text_of(over)} {name}"
        needed = needed or cells[column] != lower[column]
    # Or the names stand in the upper row, merged down, and the lower one has only the periods.
    only_periods = len(lower) > 1 and all(period_of(cell) or fold(text_of(cell)) == "total" for cell in lower.values())
    upper_has_periods = any(period_of(upper[column]) for column in upper.keys() & lower.keys())
    return cells if needed or (only_periods and not upper_has_periods) else None


def _month_header(year: Period, nth: int) -> str:
    month = replace(year, first=year.first + nth - 1)
    return month.begins.iso if year.dated else f"Month {month.first + 1}"


def _marks_as_past(label: Cell, upper: dict[int, Cell], column: int) -> bool:
    """`Actual` over a year says that it is no part of the plan. A title, or the row's last label, does not."""
    found = words_of(text_of(label))
    is_past = len(found) < 4 and not PAST_WORDS.isdisjoint(found)
    return is_past and column < max(upper) and label != upper.get(0)


def _with_years_restored(cells: dict[int, Cell]) -> dict[int, Cell]:
    """Typed into Excel, `Jan-27` becomes 27 January of the current year. The same month twice gives that away."""
    dates = {column: cell for column, cell in cells.items() if isinstance(cell, date)}
    days = {cell.day for cell in dates.values()}
    if (
        len(dates) < 3
        or len({cell.year for cell in dates.values()}) > 1
        or min(days) < 20
        or max(days) - min(days) >= len(days)
    ):
        return cells
    repeated = len({cell.month for cell in dates.values()}) < len(dates)
    confirmed = str(2000 + min(days)) in map(text_of, cells.values()) and len(days) == 1
    return cells | {at: date(2000 + cell.day, cell.month, 1) for at, cell in dates.items() if repeated or confirmed}
