from dataclasses import replace

import pytest
from hypothesis import given, settings

from optimizer import Dependency, Problem, ProblemError, Project, evaluate
from optimizer.analysis import keep_in_place
from optimizer.analysis.money.budgets import default_budgets, reduced_yearly, scaled
from optimizer.evaluation.notices import conflicts, notices, too_long
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


def plan_of(*projects, **options):
    rows = [Project(number=str(number), **fields) for number, fields in enumerate(projects, 1)]
    return Problem(projects=rows, first_year=2027, **{"years": 2} | options)


def messages(plan):
    return [breach.message for breach in evaluate(plan).breaches]


@settings(max_examples=300)
@given(seeds)
def test_it_agrees_with_the_model_written_out_plainly(seed):
    plan = random_plan(seed, projects=6, years=2, further=True)
    judged = evaluate(plan)
    assert judged.value == pytest.approx(brute.value(plan, plan.schedule))
    assert {breach.rule for breach in judged.breaches} == brute.broken_rules(plan, plan.schedule)
    assert judged.overspend == sum(brute.overspend(plan, plan.schedule).values())
    chosen = sum(project.total_cost for project, start in zip(plan.projects, plan.schedule, strict=True) if start)
    assert judged.spend + sum(judged.spend_after_horizon.values()) == chosen
    assert plan.benefit_years or sum(judged.cumulative_risk) == pytest.approx(judged.value)


def test_the_synthetic_benchmark_plan_has_its_published_value():
    assert round(evaluate(synthetic_plan(**BENCHMARK_PLANS["paper"])).value) == 1_823_809


def test_the_papers_dependency_example():
    def after_lag_3(start):
        return plan_of({"costs": (1,), "start": 1}, {"start": start, "depends_on": (Dependency("1", 3),)})

    assert messages(after_lag_3(5)) == []
    assert messages(after_lag_3(4)) == ["Project 2 must wait for project 1 until May 2027, but starts in Apr 2027."]


@pytest.mark.parametrize(
    "row",
    [
        [457_926_056, 435_029_753, 412_133_450, 389_237_147, 366_340_844],
        [1_383_163_881, 1_314_005_686, 1_244_847_492, 1_175_689_298, 1_106_531_104],
    ],
)
def test_the_papers_figure_8(row):
    assert reduced_yearly(100 * row[0], 5, 5) == [100 * amount for amount in row]


def test_a_steep_reduction_stops_at_zero():
    assert reduced_yearly(10_000, 40, 5) == [10_000, 6_000, 2_000, 0, 0]


def test_default_budgets_are_todays_spend_and_scale_down_to_the_cent():
    plan = plan_of({"costs": (101, 200), "start": 12})
    assert default_budgets(plan) == {"CAPEX": [101, 200]}
    assert scaled(replace(plan, budgets={"CAPEX": [101, None]}), 50).budgets == {"CAPEX": (50, None)}


@pytest.mark.parametrize(("months", "benefit_years", "value"), [(23, 0, 1), (24, 0, 0), (24, 2, 24), (25, 2, 0)])
def test_work_counts_only_if_it_ends_inside_the_horizon(months, benefit_years, value):
    assert (
        evaluate(plan_of({"risk": 1, "costs": (1,) * months, "start": 1}, benefit_years=benefit_years)).value == value
    )


SPENDER = {"classification": "OPEX", "area": "North", "costs": (4_120_000,), "start": 13}


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (plan_of(SPENDER, budgets={"OPEX": [0, 0]}), "OPEX 2028 is 41,200 over budget."),
        (plan_of(SPENDER, budgets={"TOTAL": [20_000, 0]}, carry_over=True), "TOTAL up to 2028 is 41,000 over budget."),
        (plan_of(SPENDER, budgets={"Area: North": [None, 50]}), "Area: North 2028 is 41,199.50 over budget."),
        (
            plan_of({"lead_time": 3, "start": 2}),
            "Project 1 has its earliest start in Mar 2027, but starts in Feb 2027.",
        ),
        (plan_of({"deadline": 18}), "Project 1 must finish by Jun 2028, but is left out."),
        (
            plan_of({"blocked_months": (12, 1), "start": 13}),
            "Project 1 may not be active in Dec and Jan, but starts in Jan 2028.",
        ),
        (plan_of({}, {"start": 5, "depends_on": (Dependency("1"),)}), "Project 2 needs project 1, which is left out."),
        (
            plan_of(*[{"exclusive_group": "A", "start": 1}] * 2),
            "Exclusive group A allows one project, but has 2: projects 1 and 2.",
        ),
        (
            plan_of(*[{"resources": ("Crane",), "start": 1}] * 2),
            "Resource Crane can take 1 project at once, but has 2 in Jan 2027: projects 1 and 2.",
        ),
        (
            plan_of({"together_group": "A", "start": 1}, {"together_group": "A"}),
            "The projects of together group A must start together, but 1 starts in Jan 2027 and 2 is left out.",
        ),
    ],
)
def test_broken_rules_in_words(plan, message):
    assert messages(plan) == [message]


@pytest.mark.parametrize(
    ("plan", "numbers"),
    [
        (plan_of(*[{"exclusive_group": "A", "mandatory": True}] * 2), ("1", "2")),
        (plan_of({"deadline": 3, "lead_time": 6}), ("1",)),
        (plan_of({"mandatory": True, "override": "out"}), ("1",)),
        (plan_of({"override": "out"}, {"override": "in", "depends_on": (Dependency("1"),)}), ("2", "1")),
        (plan_of({"override": "pinned", "start": 1, "costs": (5,)}, budgets={"CAPEX": [4, 9]}), ("1",)),
        (plan_of(*[{"resources": ("Crane",), "mandatory": True, "costs": (1, 1, 1)}] * 2), ("1", "2")),
    ],
)
def test_contradictions_are_named_once_before_the_run(plan, numbers):
    assert [conflict.projects for conflict in conflicts(plan)] == [numbers]


def test_long_programmes_are_named_and_can_be_kept():
    long = {"risk": 1, "costs": (1,) * 24, "start": 1}
    plan = plan_of(long, long | {"mandatory": True}, {"risk": 1, "start": 1}, {"risk": 1, "start": 24, "lead_time": 24})
    assert too_long(plan) == ("1", "4")
    assert too_long(keep_in_place(plan, ["1", "4"])) == too_long(replace(plan, benefit_years=1)) == ()


def test_notices_name_income_and_overridden_selections():
    plan = plan_of(
        {"costs": (-5,), "start": 2},
        {"mandatory": True, "selected": False},
        {"mandatory": True, "start": 25},
        {"start": 3},
    )
    assert plan.schedule == (2, 1, None, 3)
    assert [str(notice).rsplit(": ")[-1] for notice in notices(plan)] == [
        "project 1.",
        "project 2.",
        "project 3.",
        "project 4.",
    ]


@pytest.mark.parametrize("schedule", [[], [0], [25]])
def test_a_schedule_must_fit_the_problem(schedule):
    with pytest.raises(ProblemError, match="from 1 to 24"):
        evaluate(plan_of({}), schedule)
