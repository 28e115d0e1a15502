import pytest

from optimizer import Problem, Project
from optimizer.analysis import proposed_criterion, rank_changes, scorable_columns


def with_cells(header, cells):
    return [Project(number=str(place), extra={header: cell}) for place, cell in enumerate(cells)]


def with_scores(*scores):
    return Problem(projects=[Project(number=str(n), risk=score) for n, score in enumerate(scores)], first_year=2027)


@pytest.mark.parametrize(
    ("header", "cells", "points"),
    [
        ("Condition", ["1", "4", "-"], [25, 100, None]),
        ("Priority ranking", ["1", "2", "4"], [100, 75, 25]),
        ("Return", ["-1", "2"], [25, 100]),
        ("Need", ["High", "very low", "low", "HIGH", "Other", ""], [80, 10, 20, 80, 50, None]),
        ("Grant", ["Yes", "No"], [100, 0]),
    ],
)
def test_a_proposal_suits_the_column(header, cells, points):
    projects = with_cells(header, cells)
    assert proposed_criterion(header, projects).points_of(projects) == points


def test_only_columns_that_tell_projects_apart_are_offered():
    cells = [{"Name": f"Item {n}", "Size": str(n), "Kind": "ab"[n % 2], "List": "main"} for n in range(50)]
    assert scorable_columns([Project(number=row["Size"], extra=row) for row in cells]) == {"Size": True, "Kind": False}


def test_a_tie_that_splits_is_no_move_but_passing_another_is():
    changes = rank_changes(with_scores(9, 5, 5, 2, 1), with_scores(9, 5, 6, 1, 2))
    assert [(one.project.number, str(one.before), str(one.after), one.is_clear) for one in changes] == [
        ("0", "1", "1", False),
        ("2", "2–3", "2", False),
        ("1", "2–3", "3", False),
        ("4", "5", "4", True),
        ("3", "4", "5", True),
    ]
