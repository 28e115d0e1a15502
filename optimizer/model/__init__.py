"""The input of an optimization: frozen, checked on construction, and passed between all layers.

`Project`s make up a `Problem`. Its `Calendar` says what its months and years are called, and its
`Objective` what a schedule is worth. `scoring` builds scores from criteria.
`consistency` checks the whole, `project_list` keeps what problems with the same projects share, and
`json_data` turns a problem into what runs store, and back.
`rule_fields` is how a project's further rules are declared for the files, forms and pages.
"""

from optimizer.model.arrays import OUT, Bools, Floats, Ints, Schedule, ints, to_array, to_schedule
from optimizer.model.budget_rows import (
    AREA_PREFIX,
    FUND_PREFIX,
    MINIMUM_PREFIX,
    TARGET_PREFIX,
    TOTAL,
    RowKind,
    choice_groups,
    deliveries,
    row_kind,
)
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
from optimizer.model.cents import (
    WHOLE,
    RunningLoad,
    apportioned,
    inflated,
    months_before,
    price_levels,
    share_of,
)
from optimizer.model.consistency import MAX_PROJECTS
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.graph import topological_order
from optimizer.model.json_data import (
    SETTING_FIELDS,
    problem_from_data,
    problem_to_data,
    project_from_data,
    project_to_data,
    settings_from_data,
    settings_to_data,
)
from optimizer.model.objective import SCORES, Objective, Score, tidy
from optimizer.model.problem import FIRST_YEARS, LONGEST_CURRENCY, STEPS, Budgets, Problem
from optimizer.model.project import (
    AT_ITS_START,
    HIGHEST_RATE,
    LOWEST_RATE,
    MAX_AMOUNT,
    MAX_CENTS,
    MAX_MONTHS,
    MAX_YEARS,
    OVERRIDES,
    PROJECT_FIELDS,
    RULE_FIELDS,
    Dependency,
    Override,
    Project,
    Share,
    project_of,
)
from optimizer.model.rule_fields import Kind, Mark, RuleField
from optimizer.model.scoring import STANDARD_COLUMNS, Criterion, cells_of, column_title, label_key, numbers_in, unscored

__all__ = [
    "AREA_PREFIX",
    "AT_ITS_START",
    "FIRST_YEARS",
    "FUND_PREFIX",
    "HIGHEST_RATE",
    "LONGEST_CURRENCY",
    "LOWEST_RATE",
    "MAX_AMOUNT",
    "MAX_CENTS",
    "MAX_MONTHS",
    "MAX_PROJECTS",
    "MAX_YEARS",
    "MINIMUM_PREFIX",
    "MONTHS_PER_YEAR",
    "OUT",
    "OVERRIDES",
    "PROJECT_FIELDS",
    "RULE_FIELDS",
    "SCORES",
    "SETTING_FIELDS",
    "STANDARD_COLUMNS",
    "STEPS",
    "TARGET_PREFIX",
    "TOTAL",
    "WHOLE",
    "Bools",
    "Budgets",
    "Calendar",
    "Criterion",
    "Dependency",
    "Fault",
    "Floats",
    "Ints",
    "Kind",
    "Mark",
    "Objective",
    "Override",
    "Problem",
    "ProblemError",
    "Project",
    "RowKind",
    "RuleField",
    "RunningLoad",
    "Schedule",
    "Score",
    "Share",
    "apportioned",
    "cells_of",
    "choice_groups",
    "column_title",
    "deliveries",
    "inflated",
    "ints",
    "label_key",
    "months_before",
    "numbers_in",
    "price_levels",
    "problem_from_data",
    "problem_to_data",
    "project_from_data",
    "project_of",
    "project_to_data",
    "row_kind",
    "settings_from_data",
    "settings_to_data",
    "share_of",
    "tidy",
    "to_array",
    "to_schedule",
    "topological_order",
    "unscored",
]
