"""Funds, inflation, floors and alternatives in worked examples, and how their faults and reasons read."""

import pytest

from optimizer import Dependency, Problem, ProblemError, Project, Settings, Share, evaluate, solve
from optimizer.evaluation import conflicts, notices, reasons

GRANT_THEN_BOND = (Share("Grant", 60), Share("Bond"))


def plan_of(*projects, years=2, **settings):
    return Problem(projects=projects, first_year=2027, years=years, **settings)


def job(number, cost, **fields):
    return Project(**{"number": number, "risk": 1, "costs": (100 * cost,), "start": 1} | fields)


def test_spend_is_inflated_by_its_year_and_rounded_once():
    plan = plan_of(Project(number="1", costs=(25,) * 4 + (0,) * 10 + (100,), start=11), inflation=3)
    judged = evaluate(plan)
    assert (judged.yearly_spend, judged.spend_after_horizon) == ({"CAPEX": [50, 52]}, {"CAPEX": 106})
    assert judged.monthly_spend["CAPEX"][10:14] == [25, 25, 26, 26]


def test_work_that_slips_costs_more_and_may_no_longer_fit():
    budgets = {"CAPEX": [0, 10_200]}
    assert solve(plan_of(job("1", 100), budgets=budgets, inflation=2)).schedule == (13,)
    assert solve(plan_of(job("1", 100), budgets=budgets, inflation=3)).schedule == (None,)


def test_funds_are_drawn_in_the_order_written_until_one_runs_out():
    projects = [job(number, 100, funding_shares=GRANT_THEN_BOND) for number in "12"]
    assert evaluate(plan_of(*projects, budgets={"Fund: Grant": [8000, 0]})).funding == [
        ("1", "Bond", 2027, 4000),
        ("1", "Grant", 2027, 6000),
        ("2", "Bond", 2027, 8000),
        ("2", "Grant", 2027, 2000),
    ]


def test_missing_money_is_reported_once_however_many_sets_of_funds_lack_it():
    plan = plan_of(
        job("1", 100, funding_shares=GRANT_THEN_BOND), budgets={"Fund: Grant": [5500, 0], "Fund: Bond": [3000, 0]}
    )
    assert [(breach.message, breach.overspend) for breach in evaluate(plan).breaches] == [
        ("The funds Bond and Grant together are 15 overdrawn in 2027.", 1500)
    ]


def test_a_fund_is_a_reason_and_one_without_a_row_a_notice():
    plan = plan_of(job("1", 100, start=13, funding_shares=GRANT_THEN_BOND), budgets={"Fund: Bond": [3000, 4000]})
    assert str(reasons(plan)[0]) == "starting in Jan 2027 needs 10 more in 2027 than the fund Bond has left"
    assert list(map(str, notices(plan))) == ["The fund Grant has no budget row, so it has no limit."]


@pytest.mark.parametrize("method", ["best", "kcrgh", "ranked", "ratio"])
def test_a_minimum_and_a_target_bring_in_work_of_less_value(method):
    projects = [job("best", 200, risk=9), job("north", 100, area="North"), job("pipe", 100, extra={"km": "4"})]
    budgets = {"CAPEX": [20_000, 0], "Min: Area: North": [5000, None], "Target: km": [None, 300]}
    result = solve(plan_of(*projects, budgets=budgets), Settings(method=method))
    assert ([bool(start) for start in result.schedule], result.evaluation.breaches) == ([False, True, True], ())
    assert result.evaluation.yearly_spend["Target: km"] == [400, 400]


def test_a_minimum_out_of_reach_is_missed_by_the_least_and_is_no_overspend():
    plan = plan_of(job("1", 30, risk=0), job("2", 90), budgets={"CAPEX": [5000, 0], "Min: CAPEX": [20_000, None]})
    result = solve(plan)
    assert (result.schedule, result.evaluation.overspend) == ((1, None), 0)
    assert [(breach.message, breach.shortfall) for breach in result.evaluation.shortfalls] == [
        ("CAPEX 2027 is 170 under its minimum.", 17_000)
    ]
    assert (
        conflicts(plan)[0].message == "CAPEX 2027 is 80 under its minimum, even with all the work that the rules allow."
    )


def test_a_kept_column_and_all_years_are_caps():
    projects = [job(str(number), 100, risk=number, extra={"Ward": "12"}) for number in (1, 2, 3)]
    plan = plan_of(*projects, budgets={"Ward: 12": [10_000, None]}, all_years={"TOTAL": 20_000})
    assert solve(plan).schedule == (None, 13, 1)


@pytest.mark.parametrize("method", ["best", "kcrgh", "ranked", "ratio"])
def test_a_mandatory_family_is_done_in_one_way_and_its_dependent_waits_for_that(method):
    projects = [
        job("replace", 100, risk=9, mandatory=True, start=3),
        Project(number="repair", risk=2, costs=(1000,) * 4, alternative_to="replace"),
        job("next", 0, costs=(), depends_on=(Dependency("replace"),)),
    ]
    plan = plan_of(*projects, budgets={"CAPEX": [5000, 0]})
    result = solve(plan, Settings(method=method, k=1))
    assert (result.schedule, result.evaluation.breaches) == ((None, 3, 7), ())
    assert plan.rescheduled(result.schedule).schedule == result.schedule
    assert list(map(str, reasons(plan, result.schedule)))[::2] == [
        "is done in another way, as project repair",
        "waits for project repair",
    ]


def test_a_deadline_that_no_way_can_meet_takes_the_one_that_ends_first():
    slow = Project(number="slow", risk=9, costs=(1,) * 9, deadline=2)
    result = solve(plan_of(slow, Project(number="quick", costs=(1,) * 3, alternative_to="slow")))
    assert (result.schedule, [breach.rule for breach in result.evaluation.breaches]) == ((None, 1), ["deadline"])


def test_among_equal_present_values_a_project_stays_or_else_starts_earliest():
    projects = [job("1", 100, start=13), job("2", 100, start=2), job("3", 0, costs=(), start=None)]
    projects.append(job("loss", 1, risk=-5, may_be_negative=True))
    plan = plan_of(*projects, score="npv", budgets={"CAPEX": [10_000, 10_000]})
    assert solve(plan).schedule == (13, 2, 1, None)


def test_a_loss_that_is_required_comes_late_and_has_a_true_gap():
    loss = job("1", 1, risk=-108, may_be_negative=True, override="in")
    result = solve(plan_of(loss, score="npv", discount=8, step=12))
    assert (result.schedule, result.value, result.bound, result.gap) == ((13,), -100, -100, 0)


@pytest.mark.parametrize(
    ("fields", "settings", "message"),
    [
        ({"funding_shares": (Share("A", 60), Share("B", 30))}, {}, "can pay only 90% of it"),
        ({"funding_shares": (Share("A"), Share("A"))}, {}, "named twice"),
        ({"fund_costs": {"A": (1,)}}, {}, "must add up to the cost"),
        ({"fund_costs": {"A": (10**18 + 10_000,), "B": (-(10**18),)}}, {}, "must be under 10¹³"),
        ({"alternative_to": "1"}, {}, "an alternative to itself"),
        ({"alternative_to": "9"}, {}, "no project has that number"),
        ({"risk": -1, "may_be_negative": True}, {}, "only a net present value"),
        ({"extra": {"km": "long"}}, {"budgets": {"Target: km": [1, 1]}}, "project 1 has “long”"),
        ({}, {"budgets": {"Min: Fund: A": [1, 1]}}, "cannot be a minimum"),
        ({"funding_shares": GRANT_THEN_BOND}, {"all_years": {"Fund: Bond": 5}}, "need fixed shares"),
        (
            {"funding_shares": tuple(map(Share, "ABCDEFGHI"))},
            {"budgets": {f"Fund: {fund}": [1, 1] for fund in "ABCDEFGHI"}},
            "the limit is 8",
        ),
    ],
)
def test_bad_input(fields, settings, message):
    with pytest.raises(ProblemError, match=message):
        plan_of(job("1", 100, **fields), **settings)
