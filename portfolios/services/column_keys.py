"""How addresses and the project grid's drafts name a year, a month and one of the user's own columns."""

from optimizer.model import Calendar
from portfolios.services.costing import months_of

OWN = "x:"
"""Comes before the column's header."""


def periods_by_key(calendar: Calendar) -> dict[str, range]:
    """The horizon's years and months. The keys are dates, so they keep their meaning if the horizon changes."""
    years = {f"y:{label}": months_of(year) for year, label in enumerate(calendar.year_labels)}
    return years | {f"m:{calendar.iso_month(at)}": range(at, at + 1) for at in range(1, calendar.months + 1)}
