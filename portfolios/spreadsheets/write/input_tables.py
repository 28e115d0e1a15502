"""The sheets that are read back beside the projects."""

from optimizer import Problem
from portfolios.spreadsheets.cells import Value
from portfolios.spreadsheets.schema import budgets, scoring, settings


def input_tables(problem: Problem) -> dict[str, list[list[Value]]]:
    """By the name of their sheet."""
    tables = {budgets.SHEET_NAME: budgets.budget_rows(problem), settings.SHEET_NAME: settings.setting_rows(problem)}
    if problem.criteria:
        tables[scoring.SHEET_NAME] = scoring.scoring_rows(problem)
    return tables
