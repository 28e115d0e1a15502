"""The input of an optimization: frozen, checked on construction, and passed between all layers.

`Project`s make up a `Problem`. Its `Calendar` says what its months and years are called, and its
`Objective` what a schedule is worth. `scoring` builds scores from criteria.
`consistency` checks the whole, and `json_data` turns a problem into what runs store, and back.
`rule_fields` is how a project's further rules are declared for the files, forms and pages.
"""

from optimizer.model.arrays import OUT, Bools, Floats, Ints, Schedule, ints, to_array, to_schedule
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
from optimizer.model.cents import apportioned
from optimizer.model.consistency import MAX_PROJECTS
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.graph import topological_order
from optimizer.model.json_data import (
    PROJECT_FIELDS,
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
    MAX_AMOUNT,
    MAX_MONTHS,
    MAX_YEARS,
    OVERRIDES,
    RULE_FIELDS,
    Dependency,
    Override,
    Project,
)
from optimizer.model.rule_fields import Kind, Mark, RuleField
from optimizer.model.scoring import STANDARD_COLUMNS, Criterion, cells_of, label_key, numbers_in, unscored

__all__ = [
    "AT_ITS_START",
    "FIRST_YEARS",
    "LONGEST_CURRENCY",
    "MAX_AMOUNT",
    "MAX_MONTHS",
    "MAX_PROJECTS",
    "MAX_YEARS",
    "MONTHS_PER_YEAR",
    "OUT",
    "OVERRIDES",
    "PROJECT_FIELDS",
    "RULE_FIELDS",
    "SCORES",
    "SETTING_FIELDS",
    "STANDARD_COLUMNS",
    "STEPS",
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
    "RuleField",
    "Schedule",
    "Score",
    "apportioned",
    "cells_of",
    "ints",
    "label_key",
    "numbers_in",
    "problem_from_data",
    "problem_to_data",
    "project_from_data",
    "project_to_data",
    "settings_from_data",
    "settings_to_data",
    "tidy",
    "to_array",
    "to_schedule",
    "topological_order",
    "unscored",
]
