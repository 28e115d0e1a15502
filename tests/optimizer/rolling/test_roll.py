"""Each rule of a roll, in a worked example. The plans begin in January 2027."""

from dataclasses import replace

import pytest

from optimizer import Dependency, Problem, ProblemError, Project, Settings, Share, evaluate, solve
from optimizer.rolling import Actual, reconciliation, roll


def project(number, start=1, costs=(100,), **fields):
    return Project(number=number, start=start, costs=tuple(costs), **{"risk": 1} | fields)


def plan(*projects, **settings):
    return Problem(projects=[*projects, project("other", 20)], **{"first_year": 2027, "years": 3} | settings)


def left(rolled):
    return {each.number: each for each in rolled.problem.projects}


def said(rolled, *parts):
    return any(all(part in str(note) for part in parts) for note in rolled.notes)


def after(number, months=0):
    return (Dependency(number, months),)


def test_every_date_keeps_its_calendar_meaning():
    moved = project("a", 20, requested_start=16, lead_time=15, deadline=30, override="pinned", blocked_months=(1,))
    old = plan(moved, project("late", 40), year_starts=7, freeze_before=18, only_cuts=True)
    new = roll(old).problem
    now = new.projects[0]
    for name in ("start", "requested", "lead_time", "deadline"):
        assert new.date(getattr(now, name)) == old.date(getattr(moved, name))
    assert (now.override, now.blocked_months) == ("pinned", (1,))
    assert (new.calendar.span_label, new.freeze_before, new.only_cuts) == ("2028/29–2030/31", 6, False)
    assert (old.schedule[1], new.schedule[1]) == (None, 28)


def test_what_has_passed_asks_for_the_first_month():
    old = plan(project("a", 5, lead_time=3, mandatory=True), project("out", 5, selected=False), project("any", None))
    rolled = roll(old, {"a": Actual("not started")})
    found = [(each.start, each.requested, each.lead_time, each.mandatory) for each in rolled.problem.projects[:3]]
    assert found == [(1, 1, 0, True), (1, 1, 0, False), (None, None, 0, False)]
    assert rolled.problem.schedule[:3] == (1, None, None)
    assert said(rolled, "Jan 2028", "project a")


@pytest.mark.parametrize(
    ("actual", "costs"),
    [
        (None, (100, 300)),
        (Actual("under way", 200), (200, 600)),
        (Actual("under way", 2000), (0, 0)),
        (Actual("under way", 2000, remaining=40), (10, 30)),
        (Actual("under way", 600, finish=15), (133, 133, 134)),
    ],
)
def test_work_under_way_is_mandatory_with_what_remains(actual, costs):
    old = plan(project("a", 11, (200, 400, 100, 300), override="in"))
    now = left(roll(old, {"a": actual} if actual else {}))["a"]
    assert (now.costs, now.start, now.mandatory, now.override) == (costs, 1, True, "")


def test_work_that_outlasts_its_plan_or_begins_early():
    old = plan(project("slow", 2, (100, 100)), project("early", 30, (100, 300)))
    now = left(roll(old, {"slow": Actual("under way", 150), "early": Actual("under way", 200)}))
    assert [(now[number].start, now[number].costs) for number in ("slow", "early")] == [(1, (50,)), (1, (50, 150))]


def test_spending_that_follows_a_larger_credit_is_kept():
    old = plan(project("credit first", 12, (-6204, 1267, 4611)))
    assert left(roll(old, {}))["credit first"].costs == (1267, 4611)
    assert left(roll(old, {"credit first": Actual("under way", -6204)}))["credit first"].costs == (1267, 4611)


def test_pauses_income_and_recoveries_keep_their_months():
    old = plan(project("pause", 12, (5, 0, 0, 7)), project("income", 12, (-5, -7)), project("net", 12, (50, 40, -10)))
    now = left(roll(old, {"income": Actual("under way", -2), "net": Actual("under way", 30)}))
    assert (now["pause"].start, now["pause"].costs) == (3, (7,))
    assert (now["income"].costs, now["net"].costs) == ((-10,), (60, -10))


def test_prices_and_risks_move_on_but_a_new_estimate_stands():
    old = plan(project("a", 14, (1000,) * 3, risk=10, risk_growth=5), project("b", 12, (10, 10)), inflation=3)
    rolled = roll(old, {"b": Actual("under way", 10, remaining=500)})
    assert (left(rolled)["a"].costs, left(rolled)["a"].risk, left(rolled)["b"].costs) == ((1030,) * 3, 10.5, (500,))
    assert [cents for _, cents in reconciliation(rolled.entries)] == [3120, -10, 490, 93, 3693]


def test_what_is_left_of_a_lag_becomes_the_earliest_start():
    old = plan(project("a", 8), project("b", 18, depends_on=after("a", 9)))
    for actuals, earliest in ({}, 6), ({"a": Actual("done", 90, finish=11)}, 9):
        now = left(roll(old, actuals))["b"]
        assert (now.lead_time, now.depends_on) == (earliest, ())


def test_all_that_waits_for_cancelled_work_is_forced_out_and_named():
    old = plan(
        project("a", 13),
        project("b", 15, depends_on=after("a"), mandatory=True),
        project("c", 17, depends_on=after("b"), deadline=30),
        project("begun", 12, (1, 1), depends_on=after("a", -3)),
    )
    rolled = roll(old, {"a": Actual("cancelled", 7)})
    assert {number: each.override for number, each in left(rolled).items() if each.override} == {"b": "out", "c": "out"}
    assert said(rolled, "Forced out", "projects b and c")
    assert not evaluate(rolled.problem).breaches


FAMILY = (
    project("main", 6, deadline=30),
    project("repair", 6, (10,) * 9, alternative_to="main", selected=False),
    project("next", 20, depends_on=after("main", 4)),
)


def test_an_alternative_that_is_done_takes_its_family_along():
    rolled = roll(plan(*FAMILY), {"main": Actual("done", 100), "repair": Actual("done", 90)})
    assert (list(left(rolled)), left(rolled)["next"].lead_time) == (["next", "other"], 5)
    assert sum(entry.spent for entry in rolled.entries) == 90
    assert said(rolled, "Taken as not started", "project main")


def test_an_alternative_under_way_cannot_be_swapped_again():
    rolled = roll(plan(*FAMILY, budgets={"CAPEX": [999] * 3}), {"repair": Actual("under way", 30)})
    now = left(rolled)
    assert (now["main"].alternative_to, now["main"].override, now["repair"].deadline) == ("repair", "out", 18)
    assert now["next"].depends_on == after("repair", 4)
    result = solve(rolled.problem, Settings())
    assert (result.schedule[:3], result.evaluation.breaches) == ((None, 1, 14), ())


def test_the_alternative_of_cancelled_work_stays_a_choice():
    now = left(roll(plan(*FAMILY), {"main": Actual("cancelled")}))
    assert (now["repair"].alternative_to, now["repair"].deadline) == ("", None)
    assert now["next"].depends_on == after("repair", 4)


def test_groups():
    old = plan(
        project("won", 2, exclusive_group="x", synergy_group="s", synergy_risk=9),
        project("lost", 2, exclusive_group="x", selected=False, synergy_group="t"),
        project("rest", 15, synergy_group="s"),
        project("alone", 15, synergy_group="t", synergy_risk=4),
        *(project(number, 12, (1, 1), together_group="g") for number in ("first", "behind")),
    )
    rolled = roll(old, {"behind": Actual("not started")})
    now = left(rolled)
    assert "lost" not in now
    assert (now["rest"].synergy_risk, now["alone"].synergy_risk) == (9, 0)
    assert (now["first"].together_group, now["behind"].together_group) == ("", "g")
    assert said(rolled, "together group", "project behind")


def test_a_passed_deadline_becomes_as_soon_as_possible():
    old = plan(project("a", 2, (1, 1)), project("b", 4, (1, 1, 1), deadline=10, depends_on=after("a")))
    rolled = roll(replace(old, budgets={"CAPEX": [999] * 3}), dict.fromkeys("ab", Actual("not started")))
    assert said(rolled, "as soon as possible", "project b")
    result = solve(rolled.problem, Settings())
    assert (left(rolled)["b"].deadline, result.schedule[:2], result.evaluation.breaches) == (5, (1, 3), ())


@pytest.mark.parametrize(
    ("carry_over", "spent", "budgets"),
    [(False, 70, (200, 300, 300)), (True, 70, (230, 300, 300)), (True, 350, (0, 250, 300))],
)
def test_the_last_year_repeats_and_what_is_unspent_carries_over(carry_over, spent, budgets):
    old = plan(project("a"), budgets={"CAPEX": [100, 200, 300], "Min: CAPEX": [90, 5, 6]}, carry_over=carry_over)
    rolled = roll(old, {"a": Actual("done", spent)})
    assert rolled.problem.budgets == {"CAPEX": budgets, "Min: CAPEX": (5, 6, 6)}
    assert said(rolled, "2030 repeat those of 2029")


def test_limits_on_all_years_and_targets_fall_by_what_was_spent_and_delivered():
    old = plan(
        project("shares", funding_shares=(Share("Bond", 60), Share("Rates", 40)), extra={"km": "3"}),
        project("fixed", 12, (100, 100), fund_costs={"Bond": (100, 0), "Grant": (0, 100)}, extra={"km": "5"}),
        budgets={"Target: km": [200, None, 900]},
        all_years={"Fund: Bond": 1000, "TOTAL": 100},
    )
    new = roll(old, {"shares": Actual("done", 200), "fixed": Actual("under way", 50)}).problem
    assert new.all_years == {"Fund: Bond": 830, "TOTAL": 0}
    assert new.budgets["Target: km"] == (None, 600, 600)
    assert new.projects[0].fund_costs == {"Grant": (150,)}


def test_without_budgets_the_plans_own_spend_stands_in():
    assert roll(plan(project("a", 30, (7,)))).problem.budgets == {"CAPEX": (100, 7, 7)}


def test_actuals_that_contradict_themselves_are_refused():
    actuals = {"a": Actual("not started", 5), "other": Actual("done", 1, 1, 13), "x": Actual("done")}
    with pytest.raises(ProblemError) as raised:
        roll(plan(project("a")), actuals)
    assert [fault.field for fault in raised.value.faults] == ["spent", "remaining", "finish", "number"]
