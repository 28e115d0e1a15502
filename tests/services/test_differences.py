"""What the history says of a change in cost."""

import pytest

from optimizer import Problem, Project
from portfolios.services.differences import differences


def plan(costs, start):
    return Problem(projects=[Project(number="1", costs=costs, start=start)], first_year=2027, years=2, currency="$")


@pytest.mark.parametrize(
    ("start", "costs", "before", "after"),
    [
        (11, (100, 100, 500), "$4 over 3 months\n2028: $2", "$7 over 3 months\n2028: $5"),
        (1, (100, 100, 500), "$4 over 3 months", "$7 over 3 months"),
        (1, (200, 100, 100), "$4 over 3 months\n2 × $1; $2", "$4 over 3 months\n$2; 2 × $1"),
        (None, (100,) * 13, "$4 over 3 months\nYear 1: $4\nYear 2: $0", "$13 over 13 months\nYear 1: $12\nYear 2: $1"),
    ],
)
def test_the_total_leads_and_only_what_changed_follows(start, costs, before, after):
    assert list(differences(plan((100, 100, 200), start), plan(costs, start))) == [("1", "Cost", before, after)]
