"""The input of an optimization: frozen, checked on construction, and passed between all layers.

`Project`s make up a `Problem`. Its `Calendar` says what its months and years are called, and its
`Objective` what a schedule is worth. `json_data` turns a problem into what runs store, and back.
`rule_fields` is how a project's further rules are declared for the files, forms and pages.
"""

from optimizer.model.arrays import OUT, Bools, Floats, Ints, Schedule, ints, to_array, to_schedule
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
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
)
from optimizer.model.objective import Objective, tidy
from optimizer.model.problem import FIRST_YEARS, Budgets, Problem
from optimizer.model.project import (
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

__all__ = [
    "FIRST_YEARS",
    "MAX_AMOUNT",
    "MAX_MONTHS",
    "MAX_PROJECTS",
    "MAX_YEARS",
    "MONTHS_PER_YEAR",
    "OUT",
    "OVERRIDES",
    "PROJECT_FIELDS",
    "RULE_FIELDS",
    "SETTING_FIELDS",
    "Bools",
    "Budgets",
    "Calendar",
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
    "ints",
    "problem_from_data",
    "problem_to_data",
    "project_from_data",
    "project_to_data",
    "tidy",
    "to_array",
    "to_schedule",
    "topological_order",
]
