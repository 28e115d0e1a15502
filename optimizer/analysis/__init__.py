"""Questions that take other budgets, several solves or many trials.

`budgets` makes and scales budgets, `frontier` solves at several shares of them,
and `simulate` tries overruns and delays.
"""

from optimizer.analysis.budgets import available, default_budgets, reduced_yearly, scaled
from optimizer.analysis.frontier import (
    CUT_PERCENT,
    DEFAULT_PERCENTS,
    Point,
    break_even,
    frontier,
    is_better,
    percent_saved,
    point_settings,
)
from optimizer.analysis.overrides import keep_in_place, without_overrides
from optimizer.analysis.simulate import SHARED_VARIANCE, Assumptions, Exposure, Outlook, simulate

__all__ = [
    "CUT_PERCENT",
    "DEFAULT_PERCENTS",
    "SHARED_VARIANCE",
    "Assumptions",
    "Exposure",
    "Outlook",
    "Point",
    "available",
    "break_even",
    "default_budgets",
    "frontier",
    "is_better",
    "keep_in_place",
    "percent_saved",
    "point_settings",
    "reduced_yearly",
    "scaled",
    "simulate",
    "without_overrides",
]
