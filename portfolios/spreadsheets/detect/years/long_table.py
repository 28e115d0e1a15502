"""Tables with a row for each project and period, which name the period in a column."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Cell, Row, text_of, word_set
from portfolios.spreadsheets.detect.guesses import YEAR_WORDS, Candidate
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import Series
from portfolios.spreadsheets.detect.years.horizon import first_credible_year
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS
from portfolios.spreadsheets.values.periods import YEAR, Period, day_of, is_day_first, period_of

_NO_PERIODS = Template("long_table.no_periods", "“{header}” holds no years or months. Choose another column, or none.")

REPORT_WORDS = word_set("report reported reporting snapshot as updated update published publication version stand")
_DATE_WORDS = word_set("date data fecha datum")
_FIRST_KEY = 2 * MAX_COLUMNS  # no column of a sheet


def find_row_periods(layout: Layout, rows: list[Row]) -> Iterator[FileFault]:
    """Make the periods that the rows name the series of the costs."""
    header = layout.header.names[layout.columns["period"]]
    periods = periods_named(layout.cells(rows, "period"))
    if not periods:
        yield FileFault(_NO_PERIODS(header=header), option="columns")
        return
    ordered = sorted(set(periods.values()), key=lambda period: (period.first, period.months))
    keys = {period: key for key, period in enumerate(ordered, _FIRST_KEY)}
    layout.period_keys = {cell: keys[period] for cell, period in periods.items()}
    layout.costs = Series(header, {key: period for period, key in keys.items()}, is_cost=True)
    for name in ("duration", "finish"):
        layout.columns.pop(name, None)


def periods_named(cells: set[Cell]) -> Mapping[Cell, Period]:
    """By the cells of one column. Small numbers count the plan's years if they begin at 1, and else `24` is 2024."""
    small = {cell: int(text_of(cell)) for cell in cells if re.fullmatch("[0-9]{1,2}", text_of(cell))}
    if 2 * len(small) > len(cells):
        if (least := min(small.values())) <= 1:
            return {cell: Period(YEAR * (count - least), YEAR, dated=False) for cell, count in small.items()}
        return {cell: Period.beginning(2000 + year, months=YEAR) for cell, year in small.items()}
    day_first = is_day_first(cells)
    periods = {cell: replace(period, label="") for cell in cells if (period := period_of(cell, day_first))}
    if dated := [period.year for period in periods.values() if period.dated]:
        first = first_credible_year(dated)
        return {cell: period for cell, period in periods.items() if period.dated and period.year >= first}
    return periods


def is_period(column: Candidate) -> bool:
    if not column.words & YEAR_WORDS or column.words & {"min", "max", "offset", "n"}:
        return False
    periods = periods_named(set(column.cells))
    is_whole_years = all(period.months == YEAR for period in periods.values())
    return 10 * len(periods) >= 8 * column.distinct and (is_whole_years or not column.words & REPORT_WORDS)


def is_report_date(column: Candidate) -> bool:
    is_called = column.words & REPORT_WORDS or column.words <= _DATE_WORDS
    return bool(is_called) and all(day_of(cell, day_first=True) for cell in set(column.cells))
