"""The month in which a file's years begin. It matters only where fiscal years stand beside months or dates."""

from collections import Counter
from dataclasses import replace

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import Series
from portfolios.spreadsheets.errors import Choice, Question
from portfolios.spreadsheets.values.fiscal_years import FiscalYears
from portfolios.spreadsheets.values.periods import MONTH, period_of

_WHICH_MONTH = Template(
    "fiscal_years.which_month",
    "“{periods}” are fiscal years, and the file also has months or dates. In which month does a fiscal year begin?",
)
_MONTH = Template("fiscal_years.month", "{month:month names}")

_USUAL_STARTS = (7, 4, 10, 1)


def place_periods(layout: Layout, rows: list[Row], starts: int | None, *, named_by_start: bool) -> Question | None:
    """Put the periods of the costs into years that begin in the month `starts`, or ask for that month."""
    costs = layout.costs
    if costs and not starts and any(period.is_fiscal for period in costs.periods.values()):
        months = [period.begins.month for period in costs.periods.values() if period.months == MONTH and period.dated]
        if layout.header.is_export and months:
            starts = months[0]
        elif question := _question(layout, costs, months, rows):
            return question
    layout.fiscal = FiscalYears(starts or 1, named_by_start)
    if costs:
        layout.costs = replace(costs, periods={at: layout.fiscal.placed(each) for at, each in costs.periods.items()})
    return None


def _question(layout: Layout, costs: Series, months: list[int], rows: list[Row]) -> Question | None:
    if months[:1] == [1] and not any(period.names_both_years for period in costs.periods.values()):
        return None  # they run from January
    periods = (period_of(cell, day_first=True) for cell in layout.cells(rows, "start", "requested_start", "deadline"))
    dates = Counter(period.begins.month for period in periods if period and period.months == MONTH)
    if not months and not dates and not layout.cells(rows, "blocked_months"):
        return None
    likely = months[:1] or sorted(_USUAL_STARTS, key=lambda month: -dates[month])
    choices = (Choice(_MONTH(month=[each]), {"year_starts": each}) for each in dict.fromkeys([*likely, *_USUAL_STARTS]))
    return Question(_WHICH_MONTH(periods=costs.name), option="year_starts", choices=tuple(choices))
