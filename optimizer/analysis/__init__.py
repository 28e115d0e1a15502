"""Questions that take other budgets, several solves or many trials.

Before a solve, `budgets` makes, scales and adds up budgets, and `overrides` keeps long work in place. After it,
`proof_assumptions` says what the proof takes as given, and `baseline` fits another plan for comparison.
`changes` gives the account of a plan in money, `worth` its value in the score's own words, and `council_table` the
table to adopt. `frontier` solves at several shares of the budgets, and `simulate` tries overruns and delays.
"""

from optimizer.analysis.baseline import OBJECTIVE_FIELDS, fitted_budgets, fitted_to_horizon, judged_like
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
from optimizer.analysis.changes import (
    CHANGE_KINDS,
    CHANGE_NAMES,
    Account,
    Change,
    GroupAccount,
    Tally,
    YearAccount,
    account,
    has_schedule,
)
from optimizer.analysis.concerns import Concern, Remedy, concerns
from optimizer.analysis.council_table import Amounts, CouncilTable, amounts_note, council_table, grouping, groupings
from optimizer.analysis.frontier import (
    CUT_PERCENT,
    CUT_PERCENTS,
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
from optimizer.analysis.practical import CALM, from_ranks, is_papers_model, papers_model, practical, with_cut
from optimizer.analysis.proof_assumptions import broken_rules, proof_assumptions, relaxed_limits
from optimizer.analysis.simulate import SHARED_VARIANCE, Assumptions, Exposure, Outlook, simulate
from optimizer.analysis.trade import displacement, displacement_inquiry, standings
from optimizer.analysis.worth import Worth

__all__ = [
    "AVAILABLE_EXPLAINED",
    "CALM",
    "CHANGE_KINDS",
    "CHANGE_NAMES",
    "CUT_PERCENT",
    "CUT_PERCENTS",
    "DEFAULT_PERCENTS",
    "OBJECTIVE_FIELDS",
    "SHARED_VARIANCE",
    "Account",
    "Amounts",
    "Assumptions",
    "Change",
    "Concern",
    "CouncilTable",
    "Cut",
    "Exposure",
    "Figures",
    "GroupAccount",
    "Outlook",
    "Point",
    "Remedy",
    "Saving",
    "Tally",
    "Worth",
    "YearAccount",
    "account",
    "amounts_note",
    "available",
    "available_by_row",
    "break_even",
    "broken_rules",
    "concerns",
    "council_table",
    "cut",
    "default_budgets",
    "displacement",
    "displacement_inquiry",
    "fitted_budgets",
    "fitted_to_horizon",
    "from_ranks",
    "frontier",
    "grouping",
    "groupings",
    "has_schedule",
    "is_papers_model",
    "judged_like",
    "keep_in_place",
    "less_reserve",
    "overall_budget",
    "papers_model",
    "plannable_percent",
    "point_settings",
    "practical",
    "proof_assumptions",
    "raised_budgets",
    "reduced_yearly",
    "relaxed_limits",
    "saving",
    "scaled",
    "simulate",
    "stand_in",
    "standings",
    "sum_of",
    "total_budget",
    "with_cut",
    "without_overrides",
]
