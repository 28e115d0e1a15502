"""Each concern arises when it should, and its remedy ends it."""

from dataclasses import replace

import pytest

from optimizer import Problem, Project, Settings, solve
from optimizer.analysis import CUT_PERCENT, concerns, displacement, standings, with_cut
from optimizer.model import Share
from optimizer.synthetic import synthetic_city


def plan_of(rows, budget, **settings):
    projects = [Project(number=str(number), **row) for number, row in enumerate(rows, 1)]
    return Problem(projects=projects, first_year=2027, years=len(budget), budgets={"CAPEX": budget}, **settings)


def codes(plan, source=None):
    return {concern.code: concern for concern in concerns(plan, solve(plan).schedule, source)}


SPREAD_OUT = [{"risk": 2.5 * n, "costs": (100,), "start": 2 * n} for n in range(1, 7)]
CASES = {
    "rank_as_score": plan_of([{"risk": n, "costs": (100,)} for n in range(1, 6)], [200]),
    "advanced": plan_of(SPREAD_OUT, [500]),
    "free_rows": plan_of([{"risk": 5}, {"risk": 9, "costs": (100,)}], [100]),
    "lone_credits": plan_of(
        [
            {"description": "Pool", "risk": 1.5, "costs": (100,), "start": 1},
            {"description": "Pool", "costs": (-80,), "start": 1},
            {"description": "Bridge", "risk": 9, "costs": (100,), "start": 1},
        ],
        [50],
    ),
    "begun_work": plan_of(
        [
            {"risk": 1.5, "costs": (100,), "start": 1, "extra": {"Gasto ya ejecutado": "10,50"}},
            {"risk": 9, "costs": (100,), "start": 1, "extra": {"Gasto ya ejecutado": "0,00"}},
        ],
        [100],
    ),
    "long_dropped": plan_of([{"risk": 5, "costs": (10,) * 12}], [120]),
    "idle_money": plan_of([{"risk": 5 + n, "costs": (10,) * 12} for n in range(2)], [120, 120]),
    "pile_up": plan_of(SPREAD_OUT, [600]),
    "spill": plan_of([{"costs": (10,) * 6, "start": 1, "override": "in"}], [30]),
}


@pytest.mark.parametrize("code", CASES)
def test_the_remedy_ends_the_concern(code):
    plan, source = CASES[code], replace(CASES[code], budgets={})
    assert code not in codes(codes(plan, source)[code].remedy.apply(plan), source)


def test_a_last_year_that_only_overlong_work_could_use_is_named():
    rows = [{"risk": 5.5 + n, "costs": (10,) * 24} for n in range(3)]
    found = codes(plan_of(rows, [120] * 3, score="priority", step=12))["idle_money"]
    assert found.message == (
        "Money stays unspent, 1.20 of CAPEX in 2029, because the work that is left out would end after the horizon."
    )


def test_the_room_under_a_cap_counts_only_as_far_as_the_wider_budget_has_money():
    rows = [{"area": "North", "risk": 1.5, "costs": (2,)}, {"area": "South", "risk": 9, "costs": (95,)}]
    plan = replace(plan_of(rows, [100]), budgets={"CAPEX": [100], "Area: North": [80]})
    assert "idle_money" not in {concern.code for concern in concerns(plan, (None, 1))}
    richer = replace(plan, budgets={"CAPEX": [500], "Area: North": [80]})
    assert "idle_money" in {concern.code for concern in concerns(richer, (None, 1))}


def test_equal_scores_matter_only_when_something_had_to_go():
    rows = [{"risk": 1, "costs": (100,)}] * 2
    assert codes(plan_of(rows, [100]))["no_scores"].remedy.apply is None
    assert codes(plan_of(rows, [200])) == {}


def test_idle_money_names_the_budget_the_year_and_the_amount():
    assert codes(replace(CASES["idle_money"], currency="$", units=1_000_000))["idle_money"].message == (
        "Money stays unspent, $1.20\N{NO-BREAK SPACE}M of CAPEX in 2028, "
        "while a project that would fit in it is left out."
    )


def test_money_is_not_idle_beside_work_that_is_too_large_or_forced_out():
    rows = [{"risk": 5, "costs": (500,)}, {"risk": 7, "costs": (10,), "override": "out"}]
    assert codes(plan_of(rows, [100])) == {}


def test_a_left_out_project_stands_against_the_last_one_funded_and_would_displace_it():
    rows = [{"risk": risk, "costs": (100 * cost,)} for risk, cost in [(90, 50), (80, 60), (40, 20), (30, 30)]]
    plan = plan_of(rows, [10_000], score="priority")
    plan = plan.rescheduled(solve(plan, Settings(method="ranked")).schedule)
    assert list(map(str, standings(plan))) == [
        "",
        "By score it is number 2 of 4, with 80. The last one funded in 2027, project 4, is number 4, with 30. "
        "That one costs 30 and fits, where this one needs 60.",
        "",
        "",
    ]
    assert displacement(plan, "2").schedule == (None, 1, None, 1)


def test_a_standing_gives_costs_with_inflation():
    rows = [{"risk": risk, "costs": (100 * cost,), "start": 13} for risk, cost in [(80, 60), (30, 30)]]
    plan = replace(plan_of(rows, [0, 7000], score="priority"), inflation=10, max_advance=0).rescheduled([None, 13])
    assert str(standings(plan)[0]).endswith("That one costs 33 and fits, where this one needs 66.")


def test_a_standing_says_when_the_score_is_on_the_line_or_the_project_larger_than_the_budget():
    rows = [{"risk": 1, "costs": (6000,), "start": 1}, {"risk": 1, "costs": (7000,)}, {"risk": 9, "costs": (20_000,)}]
    on_the_line, too_large = map(str, standings(plan_of(rows, [10_000], score="priority"))[1:])
    assert "runs out at its score of 1. The plan funds 1 of the 2 projects with that score" in on_the_line
    assert too_large.startswith("At 200 it needs more than the whole CAPEX budget allows")


def overcommitted(plan):
    return [one.message for one in concerns(plan, plan.schedule) if one.code == "overcommitted"]


@pytest.mark.parametrize(
    ("row", "paid", "inside", "later"),
    [
        ("CAPEX", {}, 100, 110),
        ("Fund: Bond", {"funding_shares": (Share("Rates", 70), Share("Bond", 30))}, 30, 33),
        ("Fund: Bond", {"fund_costs": {"Rates": (8000, 5000), "Bond": (2000, 5000)}}, 20, 55),
    ],
)
def test_a_limit_for_all_years_has_to_cover_what_falls_after_the_horizon(row, paid, inside, later):
    work = {"risk": 1, "costs": (10_000, 10_000), **paid}
    plan = plan_of([{**work, "start": 12}, work], [None], inflation=10)
    assert overcommitted(replace(plan, all_years={row: 100 * (inside + later)})) == []
    (said,) = overcommitted(replace(plan, all_years={row: 100 * (inside + later - 1)}))
    assert said.endswith(f"has left: {later} from “{row}” against {later - 1}.")


def test_the_citys_bond_covers_all_its_requests_even_after_a_cut():
    city = synthetic_city()
    assert overcommitted(city) == overcommitted(with_cut(city, CUT_PERCENT)) == []


def test_a_standing_does_not_blame_the_cost_of_a_project_that_would_fit():
    rows = [{"risk": 80, "costs": (6000,)}, {"risk": 30, "costs": (3000,), "start": 1}]
    short, enough = (str(standings(plan_of(rows, [budget], score="priority"))[0]) for budget in (8999, 9000))
    assert short == f"{enough} That one costs 30 and fits, where this one needs 60."


@pytest.mark.parametrize(("only_cuts", "found"), [(False, ["idle_money"]), (True, [])])
def test_in_a_cut_money_is_not_idle_beside_work_of_a_later_year(only_cuts, found):
    rows = [{"risk": 5, "costs": (100,), "start": 13}, {"risk": 7, "costs": (10,), "start": 13}]
    plan = plan_of(rows, [100, 10], only_cuts=only_cuts, max_advance=0)
    assert [concern.code for concern in concerns(plan, [None, 13])] == found


def test_a_standing_says_how_many_share_the_place():
    rows = [{"risk": 3, "costs": (6000,)}] * 3 + [{"risk": 1, "costs": (3000,), "start": 1}]
    assert str(standings(plan_of(rows, [7000], score="priority"))[0]).startswith(
        "By score it shares place 1 of 4 with 2 others, at 3. The last one funded in 2027, project 4, has 1."
    )


def test_funding_a_dropped_project_does_not_bring_it_forward():
    rows = [{"risk": 5, "costs": (100,), "start": 13, "selected": False}, {"risk": 1, "costs": (100,), "start": 13}]
    assert displacement(plan_of(rows, [100, 100]), "1").schedule == (13, None)


@pytest.mark.parametrize(
    ("header", "is_raised"),
    [("Spent to date", True), ("Valor executado", True), ("To be spent", False), ("Unspent", False), ("Ward", False)],
)
def test_only_a_column_of_past_spending_says_that_work_has_begun(header, is_raised):
    rows = [{"risk": risk, "costs": (100,), "start": 1, "extra": {header: "7"}} for risk in (1.5, 9)]
    assert ("begun_work" in codes(plan_of(rows, [100]))) == is_raised


@pytest.mark.parametrize(("priority", "costs", "is_raised"), [(9, (150,), True), (2, (150,), False), (9, (90,), False)])
def test_a_high_priority_that_can_never_fit_is_named(priority, costs, is_raised):
    rows = [{"risk": priority, "costs": costs}, {"risk": 5.5, "costs": (10,)}]
    found = codes(plan_of(rows, [100, 100], score="priority"))
    assert ("too_large" in found) == is_raised
    assert not is_raised or found["too_large"].message.endswith("whenever it starts: project 1.")
