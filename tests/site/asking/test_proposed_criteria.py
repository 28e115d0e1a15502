import pytest

from optimizer import Project
from portfolios.forms.asking.proposed_criteria import proposed_criterion, scorable_columns


def with_cells(header, cells):
    return [Project(number=str(place), extra={header: cell}) for place, cell in enumerate(cells)]


@pytest.mark.parametrize(
    ("header", "cells", "points"),
    [
        ("Condition", ["1", "4", "-"], [25, 100, None]),
        ("Priority ranking", ["1", "2", "4"], [100, 75, 25]),
        ("Return", ["-1", "2"], [25, 100]),
        ("Need", ["High", "medium", "low", "HIGH", "Other", ""], [100, 60, 20, 100, 40, None]),
        ("Grant", ["Yes", "No"], [100, 0]),
    ],
)
def test_a_proposal_suits_the_column(header, cells, points):
    projects = with_cells(header, cells)
    assert proposed_criterion(header, projects).points_of(projects) == points


def test_only_columns_that_tell_projects_apart_are_offered():
    cells = [{"Name": f"Item {n}", "Size": str(n), "Kind": "ab"[n % 2], "List": "main"} for n in range(50)]
    assert scorable_columns([Project(number=row["Size"], extra=row) for row in cells]) == {"Size": True, "Kind": False}
