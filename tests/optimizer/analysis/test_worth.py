from dataclasses import replace

import pytest

from optimizer import Criterion, Problem, Project, evaluate
from optimizer.analysis import Worth, from_ranks, judged_like
from optimizer.model import SCORES

PROJECTS = [
    Project(number="1", risk=3, costs=(100,), start=1, extra={"Need": "9"}),
    Project(number="2", risk=1, costs=(100,) * 12, start=13, extra={"Need": "2"}),
]
RISKS = Problem(projects=PROJECTS, first_year=2027, years=2)
PRIORITIES = replace(RISKS, score="priority", projects=[replace(p, costs=(100,), start=1) for p in PROJECTS])


def said(problem, value, **others):
    return " ".join(map(str, Worth(problem).verdict(value, **others)))


@pytest.mark.parametrize("score", SCORES)
def test_every_score_has_its_words(score):
    assert str(Worth(replace(RISKS, score=score)).explanation).startswith("Value")


def test_a_priority_value_is_a_share_of_what_unlimited_budgets_give():
    worth, judged = Worth(PRIORITIES), evaluate(PRIORITIES, [1, None])
    assert (worth.text(judged.value), worth.curve(judged.cumulative_risk)[-1]) == ("75.0%", 75)
    assert said(PRIORITIES, judged.value, source=PRIORITIES) == (
        "The value is 75.0% of what unlimited budgets would give. "
        "That is 25.0 points less than the initial plan, at 100.0%."
    )
    assert (Worth(RISKS).text(1234.5), str(Worth(RISKS).score_name), str(worth.score_name)) == (
        "1,234.50",
        "Risk",
        "Priority",
    )


@pytest.mark.parametrize(
    ("ranked", "ratio", "others", "ending"),
    [
        (80, 100, {}, "80.00, which is 20% less. Going down the list by value for money does as well as this plan."),
        (99.99, 100, {}, "is 100.00. Going down the list, by score or by value for money, does as well as this plan."),
        (100, 110, {"method": "ranked"}, "for money does better: 110.00, which is 10% more."),
        (100.4, 100.4, {"is_calm": True}, "0.4% more. This plan gives that up to change fewer projects."),
        (50, 50, {"is_calm": True}, "which is 50% less."),
    ],
)  # fmt: skip
def test_a_simple_sort_gets_its_due(ranked, ratio, others, ending):
    assert said(RISKS, 100, baselines={"ranked": ranked, "ratio": ratio}, **others).endswith(ending)


@pytest.mark.parametrize(
    "plan",
    [
        replace(RISKS, score="priority"),
        replace(RISKS, no_spill=True, benefit_years=10),
        replace(RISKS, criteria=[Criterion(column="Need")]),
        from_ranks(RISKS),
    ],
)
def test_another_objective_alone_is_no_gain(plan):
    assert evaluate(judged_like(plan, RISKS)).value == evaluate(plan).value != evaluate(RISKS).value


def test_ranks_are_listed_as_they_were_given():
    ranked = from_ranks(RISKS)
    assert ([*map(Worth(ranked).listed, ranked.projects)], str(Worth(ranked).listed_name)) == ([3, 1], "Rank")


def test_nothing_to_gain_divides_by_nothing():
    empty = replace(PRIORITIES, projects=[])
    assert said(empty, 0, source=empty, baselines={"ranked": 0}).endswith("The value of the initial plan is 0.0%.")


def test_shares_differ_by_the_points_between_the_figures_shown():
    whole = evaluate(PRIORITIES).value
    assert said(PRIORITIES, 0.5004 * whole, baselines={"ranked": 0.4996 * whole, "ratio": 0.4016 * whole}).endswith(
        "gives 40.2%, which is 9.8 points less. Going down the list by score does as well as this plan."
    )


def test_a_large_value_has_no_decimals():
    assert [*map(Worth(RISKS).text, (9_999.5, 3_889_380.61))] == ["9,999.50", "3,889,381"]
