from dataclasses import replace

import pytest

from optimizer import Criterion, Problem, ProblemError, Project
from optimizer.evaluation import notices
from optimizer.model import numbers_in

CRITERIA = [
    Criterion(column="Safety", weight=50, worst=1, best=5),
    Criterion(column="Likelihood * Consequence", weight=30, worst=0, best=25),
    Criterion(column="Category", weight=20, points={"Legislated": 100, "Repair": 60}),
]


def plan_of(*rows, criteria=CRITERIA):
    headers = ("Safety", "Likelihood", "Consequence", "Category")
    projects = [Project(number=str(n), extra=dict(zip(headers, row, strict=True))) for n, row in enumerate(rows, 1)]
    return Problem(projects=projects, first_year=2027, criteria=criteria)


def test_the_score_is_the_weighted_mean_of_clamped_points():
    plan = plan_of(("5", "5", "5", "Legislated"), ("3", "2", "5", " repair"), ("9", "-1", "4", "Repair"))
    assert plan.risks.tolist() == [100, 25 + 12 + 12, 50 + 0 + 12]


def test_the_best_may_be_the_lower_and_a_bare_number_counts_as_it_is():
    criteria = [Criterion(column="safety", worst=5, best=1), Criterion(column="Likelihood", weight=3)]
    assert plan_of(("2", "7", "", ""), criteria=criteria).risks.tolist() == [(75 + 21) / 4]


def test_scores_follow_a_weight_and_a_cell():
    plan = plan_of(("5", "0", "0", "Repair"))
    assert replace(plan, criteria=[replace(CRITERIA[0], weight=20), CRITERIA[2]]).risks.tolist() == [80]
    edited = replace(plan.projects[0], extra=plan.projects[0].extra | {"Safety": "1"})
    assert replace(plan, projects=[edited]).risks.tolist() == [12]


def test_blanks_and_unknown_labels_give_no_points_and_one_warning():
    plan = plan_of(("5", "5", "5", "Growth"), ("", "5", "5", "Repair"), ("5", "5", "5", "Legislated"))
    assert plan.risks.tolist() == [80, 42, 100]
    assert list(map(str, notices(plan))) == [
        "A blank or an unknown label counts as 0 points, in Safety and Category (“Growth”): projects 1 and 2."
    ]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,234", "2.5", "45%", "$ 7", "1e3"], [1234, 2.5, 45, 7, 1000]),
        (["1.234", "2,5", "1 234,5"], [1234, 2.5, 1234.5]),
        (["0,125", "-3"], [0.125, -3]),
        (["C01", "high", "", "1-2", "."], [None] * 5),
    ],
)
def test_a_column_shows_its_own_decimal_mark(cells, numbers):
    assert numbers_in(cells) == numbers


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"weight": -1}, "0 or more"),
        ({"weight": 0}, "weight 0"),
        ({"worst": 1}, "both"),
        ({"worst": 2, "best": 2}, "differ"),
    ],
)
def test_bad_criteria(fields, message):
    with pytest.raises(ProblemError, match=message):
        plan_of(criteria=[Criterion(column="Safety", **fields)])
