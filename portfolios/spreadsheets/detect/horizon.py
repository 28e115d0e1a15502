"""Which years a plan covers."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from optimizer.messages import words
from optimizer.model import FIRST_YEARS, MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.headers import kept_name
from portfolios.spreadsheets.detect.layout import Layout, quoted
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.values.periods import period_of

USUAL_YEARS = 5


def check_options(options: ReadOptions) -> None:
    limits = {
        "first_year": ("The first year", FIRST_YEARS),
        "years": ("The horizon in years", range(1, MAX_YEARS + 1)),
        "duration": ("The duration in months", range(1, MAX_MONTHS + 1)),
    }
    for option, (name, allowed) in limits.items():
        if (value := getattr(options, option)) is not None and value not in allowed:
            raise refusal(f"{name} must be from {allowed[0]} to {allowed[-1]}, not {value}.", option)
    if options.decimal not in ("", ".", ","):
        raise refusal("The decimal mark must be a point or a comma.", "decimal")


def choose_first_year(layout: Layout, rows: list[Row], chosen: int | None, usual: int | None) -> int:
    if layout.costs and layout.costs.dated:
        if chosen:
            _set_aside_earlier_columns(layout, chosen)
        return chosen or layout.costs.first_year()
    if year := chosen or usual:
        return year
    if years := _years_in(layout, rows, "start"):
        return min(years)
    year = date.today().year + 1
    layout.notes.append(f"No column that is read names a year, so the plan begins in {year}.")
    return year


def _set_aside_earlier_columns(layout: Layout, first_year: int) -> None:
    """What was spent before the plan begins is history: shown, but not planned."""
    assert layout.costs
    periods = {at: period for at, period in layout.costs.periods.items() if period.year >= first_year}
    if not periods:
        raise refusal(f"All the costs lie before {first_year}. Choose an earlier first year.", "first_year")
    if earlier := {at: layout.header.names[at] for at in layout.costs.periods if at not in periods}:
        layout.costs = replace(layout.costs, periods=periods)
        layout.kept |= {at: kept_name(name) for at, name in earlier.items()}
        layout.notes.append(
            f"The plan begins in {first_year}, so the costs under {quoted([*earlier.values()])} do not count."
        )


def years_covered(layout: Layout, rows: list[Row], first_year: int) -> int | None:
    """The years for which the file has columns, or up to its last end date; None if it has neither."""
    if layout.costs:
        return layout.costs.last_year() + 1 - first_year * layout.costs.dated
    if "finish" not in layout.columns or not (years := _years_in(layout, rows, "start", "finish")):
        return None
    return min(max(max(years) + 1 - first_year, 1), MAX_YEARS)


def _years_in(layout: Layout, rows: list[Row], *fields: str) -> list[int]:
    cells = {row.cells.get(layout.columns.get(name, -1)) for name in fields for row in rows}
    return [period.year for cell in cells if cell and (period := period_of(cell, True)) and period.dated]


def period_notes(layout: Layout, first_year: int) -> Iterator[str]:
    """A gap in the periods often is a header with a slip in it."""
    if not layout.costs or layout.header.is_export:
        return
    periods = layout.costs.periods.values()
    for length in (1, 12):
        firsts = {period.month_in(first_year) for period in periods if period.months == length}
        covered = firsts | {period.month_in(first_year) for period in periods if length == 12}
        if gaps := [
            month for month in range(min(firsts, default=0), max(firsts, default=0), length) if month not in covered
        ]:
            labels = (words.month_label(first_year, month)[4 * (length == 12) :] for month in gaps)
            yield f"There is no column for {words.listing(labels)}."
    months = sorted(period.first for period in periods if period.months == 1)
    if layout.costs.yearly and months and months[0] % 12 and len(months) % 12 == 0:
        yield (
            f"The months make up years that begin in {words.MONTH_NAMES[months[0] % 12]}, but a yearly column is read "
            "as January to December. Check the totals, or give the costs by month only or by year only."
        )
    at, period = next(iter(layout.costs.periods.items()))
    if (
        period.months == 12
        and period.dated
        and str(period.year + 1)[2:] in layout.header.names[at].replace(str(period.year), "")
    ):
        yield f"Fiscal years count as the year in which they begin: “{layout.header.names[at]}” is {period.year}."
