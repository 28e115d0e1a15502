"""The Budgets sheet: a column for each year, and a row for each classification, each area and the whole plan."""

from optimizer import Problem
from optimizer.rules import AREA_PREFIX, TOTAL
from portfolios.spreadsheets.cells import Value, fold, label_key, money
from portfolios.spreadsheets.schema.columns import BY_FIELD

SHEET_NAME = "Budgets"
SHEET_NAMES = (fold(SHEET_NAME), "budget", "orcamentos", "orcamento", "presupuestos", "presupuesto")
NO_LIMIT = ("nolimit", "unlimited", "semlimite", "sinlimite")
"""Folded words that mean what a blank does."""


def budget_key(name: str) -> str:
    """The form in which the names of budget rows are compared."""
    prefix, colon, area = name.partition(":")
    return label_key(AREA_PREFIX + area if colon and fold(prefix) == fold(AREA_PREFIX) else name)


def is_area_budget(name: str) -> bool:
    return budget_key(name).startswith(label_key(AREA_PREFIX))


def is_budget_name(label: str) -> bool:
    """Whether a budget row of that name limits more than one class, so that no class may have it."""
    return label_key(label) == label_key(TOTAL) or is_area_budget(label)


def budget_rows(problem: Problem) -> list[list[Value]]:
    header: list[Value] = [BY_FIELD["classification"].header, *problem.calendar.year_labels]
    rows: list[list[Value]] = [[name, *map(money, row)] for name, row in problem.budgets.items()]
    return [header, *rows]
