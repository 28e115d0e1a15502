"""Which years a plan covers."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import pairwise

from optimizer.messages import Message, Template
from optimizer.model import MAX_MONTHS, MAX_YEARS, Calendar
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import Series
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.values.periods import MONTH, YEAR, Period, period_of
from portfolios.spreadsheets.wording import quoted

_NEXT_YEAR = Template("horizon.next_year", "No column that is read names a year, so the plan begins in {year}.")
_ALL_EARLIER = Template("horizon.all_earlier", "All the costs lie before {year}. Choose an earlier first year.")
_SOME_EARLIER = Template(
    "horizon.some_earlier", "The plan begins in {year}, so the costs under {headers:list} do not count."
)
_GAPS = Template("horizon.gaps", "There is no column for {periods:list}.")
_MIXED_YEARS = Template(
    "horizon.mixed_years",
    "The months make up years that begin in {month:month names}, but a yearly column is read as January to "
    "December. Check the totals, or give the costs by month only or by year only.",
)
_FISCAL_YEARS = Template(
    "horizon.fiscal_years", "Fiscal years count as the year in which they begin: “{header}” is {year}."
)

USUAL_YEARS = 5
_STRAY_GAP = 15  # years without a date


def choose_calendar(layout: Layout, rows: list[Row], chosen: int | None, usual: int | None) -> Calendar:
    """When the plan begins: in the `chosen` year, or else as the file says, or else in the `usual` one."""
    in_year = partial(Calendar, year_starts=layout.fiscal.starts)
    if layout.costs and layout.costs.dated:
        calendar = in_year(chosen or layout.costs.first_year(layout.fiscal.starts))
        _set_aside_earlier_columns(layout, layout.costs, calendar)
        return calendar
    if year := chosen or usual:
        return in_year(year)
    if starts := _dates_in(layout, rows, "start") or _dates_in(layout, rows, "requested_start"):
        return in_year(first_credible_year([start.first_year(layout.fiscal.starts) for start in starts]))
    year = date.today().year + 1
    layout.notes.append(_NEXT_YEAR(year=year))
    return in_year(year)


def first_credible_year(years: list[int]) -> int:
    """The earliest, but for a few that lie far before all the rest."""
    ordered = sorted(years)
    few = ordered[: max(1, len(ordered) // 20) + 1] if len(ordered) > 2 else []
    return max((after for before, after in pairwise(few) if after - before > _STRAY_GAP), default=ordered[0])


def earliest_start(layout: Layout, rows: list[Row], calendar: Calendar) -> int:
    """The month before which a start is a stray date, and not work that is under way."""
    years = [start.first_year(calendar.year_starts) for start in _dates_in(layout, rows, "start")]
    first = min(first_credible_year(years or [calendar.first_year]), calendar.first_year)
    return max(calendar.month_at(first, calendar.year_starts), -MAX_MONTHS)


def own_calendar(layout: Layout, usual: int | None) -> Calendar | None:
    """That of the plan for which the file was written, if it is known. Lead times count its months."""
    year = usual
    if layout.costs:
        # Columns such as `Month 1` move with the plan, and the lead times with them.
        year = layout.costs.first_year(layout.fiscal.starts) if layout.costs.dated else None
    return Calendar(year, year_starts=layout.fiscal.starts) if year else None


def _set_aside_earlier_columns(layout: Layout, costs: Series, calendar: Calendar) -> None:
    """What was spent before the plan begins is history: shown, but not planned."""
    periods = {at: period for at, period in costs.periods.items() if period.month_in(calendar) >= 1}
    if not periods:
        raise refusal(_ALL_EARLIER(year=calendar.year_label(0)), "first_year")
    if layout.header.is_export and "start" in layout.columns:
        return  # there the Start says when the money is spent, and the columns only how much
    layout.earlier = {at: period for at, period in costs.periods.items() if at not in periods}
    layout.costs = replace(costs, periods=periods)
    if earlier := {at: name for at, name in layout.header.names.items() if at in layout.earlier}:
        layout.kept |= {at: kept_name(name) for at, name in earlier.items()}
        layout.notes.append(_SOME_EARLIER(year=calendar.year_label(0), headers=quoted(earlier.values())))


def years_covered(layout: Layout, rows: list[Row], calendar: Calendar) -> int | None:
    """The years for which the file has columns, or up to its last end date; None if it has neither."""
    if layout.costs:
        return max(layout.costs.last().year_in(calendar) + 1, 1)
    dates = _dates_in(layout, rows, "start", "finish") if "finish" in layout.columns else []
    if not dates:
        return None
    years = (each.year_in(calendar) for each in dates)
    last_year = max((year for year in years if year < 2 * MAX_YEARS), default=0)  # a later one is its row's fault
    return min(max(last_year + 1, 1), MAX_YEARS)


def is_yearly(layout: Layout, rows: list[Row]) -> bool:
    periods = [*(layout.costs.periods.values() if layout.costs else ()), *_dates_in(layout, rows, "start")]
    return all(period.months == YEAR for period in periods)


def _dates_in(layout: Layout, rows: list[Row], *fields: str) -> list[Period]:
    periods = (period_of(cell, day_first=True) for cell in layout.cells(rows, *fields))
    return [layout.fiscal.placed(period) for period in periods if period and period.dated]


def period_notes(layout: Layout, calendar: Calendar) -> Iterator[Message]:
    if layout.costs and not layout.header.is_export:
        if not layout.is_long:
            yield from _gap_notes(list(layout.costs.periods.values()), calendar)
        yield from _fiscal_notes(layout, layout.costs, calendar)


def _gap_notes(periods: list[Period], calendar: Calendar) -> Iterator[Message]:
    """A gap in the periods often is a header with a slip in it."""
    months = {period.month_in(calendar) for period in periods if period.months == MONTH}
    if gaps := _missing_between(months):
        yield _GAPS(periods=map(calendar.month_label, gaps))
    years = {period.year_in(calendar) for period in periods if period.months == YEAR}
    begun = {period.month_in(calendar) for period in periods}  # also by a month or a quarter
    if gaps := [year for year in _missing_between(years) if calendar.first_month(year) not in begun]:
        yield _GAPS(periods=map(calendar.year_label, gaps))


def _missing_between(numbers: set[int]) -> list[int]:
    return [number for number in range(min(numbers, default=0), max(numbers, default=0)) if number not in numbers]


def _fiscal_notes(layout: Layout, costs: Series, calendar: Calendar) -> Iterator[Message]:
    months = [period.month_in(calendar) for period in costs.periods.values() if period.months == MONTH]
    if costs.yearly and months and len(months) % YEAR == 0:
        begins = calendar.month_of_year(min(months))
        if begins != calendar.year_starts:
            yield _MIXED_YEARS(month=[begins])
    at, period = next(iter(costs.periods.items()))
    header = layout.header.names.get(at, costs.name)
    if period.names_both_years and calendar.year_starts == 1:
        yield _FISCAL_YEARS(header=header, year=period.year)
