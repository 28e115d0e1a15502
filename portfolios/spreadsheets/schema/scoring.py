"""The Scoring sheet: a row for each criterion."""

from optimizer import Problem
from portfolios.spreadsheets.cells import Value, text_of
from portfolios.spreadsheets.values.lists import join_list

SHEET_NAME = "Scoring"
COLUMN, WEIGHT, WORST, BEST, POINTS = HEADER = ("Column", "Weight", "Worst", "Best", "Points")


def scoring_rows(problem: Problem) -> list[list[Value]]:
    rows: list[list[Value]] = [[*HEADER]]
    for each in problem.criteria:
        points = join_list(f"{label}={text_of(figure)}" for label, figure in each.points.items())
        rows.append([each.column, each.weight, each.worst, each.best, points or None])
    return rows
