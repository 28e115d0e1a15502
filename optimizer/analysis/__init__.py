"""Questions that take other budgets, several solves or many trials.

Before a solve, `budgets` makes, scales and adds up budgets, and `overrides` keeps long work in place. After it,
`proof_assumptions` says what the proof takes as given, and `baseline` fits another plan for comparison.
`frontier` solves at several shares of the budgets, and `simulate` tries overruns and delays.
"""

from optimizer.analysis.baseline import fitted_budgets, fitted_to_horizon
from optimizer.analysis.budgets import (
    AVAILABLE_EXPLAINED,
    available,
    available_by_row,
    default_budgets,
    less_reserve,
    overall_budget,
    plannable_percent,
    reduced_yearly,
    scaled,
    sum_of,
    total_budget,
)
from optimizer.analysis.frontier import (
    CUT_PERCENT,
    DEFAULT_PERCENTS,
    Cut,
    Figures,
    Point,
    Saving,
    break_even,
    cut,
    frontier,
    point_settings,
    raised_budgets,
    saving,
    stand_in,
)
from optimizer.analysis.overrides import keep_in_place, without_overrides
from optimizer.analysis.proof_assumptions import broken_rules, proof_assumptions, relaxed_limits
from optimizer.analysis.simulate import SHARED_VARIANCE, Assumptions, Exposure, Outlook, simulate

__all__ = [
    "AVAILABLE_EXPLAINED",
    "CUT_PERCENT",
    "DEFAULT_PERCENTS",
    "SHARED_VARIANCE",
    "Assumptions",
    "Cut",
    "Exposure",
    "Figures",
    "Outlook",
    "Point",
    "Saving",
    "available",
    "available_by_row",
    "break_even",
    "broken_rules",
    "cut",
    "default_budgets",
    "fitted_budgets",
    "fitted_to_horizon",
    "frontier",
    "keep_in_place",
    "less_reserve",
    "overall_budget",
    "plannable_percent",
    "point_settings",
    "proof_assumptions",
    "raised_budgets",
    "reduced_yearly",
    "relaxed_limits",
    "saving",
    "scaled",
    "simulate",
    "stand_in",
    "sum_of",
    "total_budget",
    "without_overrides",
]
