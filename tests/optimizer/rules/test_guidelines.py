"""What the limits on moves give way to, and what they do not."""

import pytest

from optimizer import Dependency, Problem, Project, Settings, evaluate, solve
from optimizer.rules import build_model


def solved(*projects, method="best", **settings):
    plan = Problem(projects=projects, first_year=2027, years=3, **settings)
    return solve(plan, Settings(method=method, gap=0))


@pytest.mark.parametrize("method", ["best", "kcrgh", "ranked", "ratio"])
def test_a_deadline_lifts_the_limit_on_advancing_for_all_that_it_needs(method):
    first = Project(number="1", risk=1, costs=(1, 1), start=25)
    second = Project(number="2", risk=1, costs=(1,), start=30, deadline=3, depends_on=(Dependency("1"),))
    result = solved(first, second, Project(number="3", risk=1, start=30), max_advance=12, method=method)
    assert result.schedule[:2] == (1, 3)
    assert result.schedule[2] >= 18
    assert not result.evaluation.breaches


def test_a_limit_that_a_deadline_can_keep_stays():
    assert solved(Project(number="1", risk=1, start=30, deadline=24), max_advance=12).schedule == (18,)


def test_forcing_a_project_in_lifts_nothing():
    late = Project(number="1", risk=1, costs=(1,) * 12, lead_time=30, override="in")
    result = solved(late, no_spill=True)
    assert result.schedule == (None,)
    assert "is forced in, but it has its earliest start in Jun 2029 and has to end inside" in result.warnings[0]


def test_what_is_forced_in_is_not_parked_after_the_horizon():
    forced = Project(number="1", costs=(100,) * 24, override="in")
    result = solved(forced, no_spill=True, budgets={"CAPEX": [0, 1200, 1200]})
    assert (result.schedule, result.evaluation.spend_after_horizon) == ((13,), {"CAPEX": 0})


def test_long_work_keeps_its_requested_finish_and_counts():
    dated, undated = (
        Project(number="1", risk=1, costs=(1,) * 30, start=20),
        Project(number="2", risk=1, costs=(1,) * 40),
    )
    result = solved(dated, undated, no_spill=True, benefit_years=2, max_advance=0)
    assert (result.schedule, result.value) == ((20, 1), (60 - 49) + (60 - 40))


def test_repeated_runs_do_not_drift():
    plan = Problem(projects=[Project(number="1", risk=1, start=30)], first_year=2027, max_advance=12)
    for _ in range(3):
        plan = plan.rescheduled(solve(plan).schedule)
    assert (plan.schedule, plan.projects[0].requested) == ((18,), 30)
    assert evaluate(plan, [17]).breaches[0].message == (
        "Project 1 may start at most 12 months before its requested Jun 2029, but starts in May 2028."
    )


def test_a_milestone_stays_where_it_is_but_does_not_hold_its_project_in_the_plan():
    work = Project(number="work", risk=1, costs=(100,), start=5)
    opening = Project(number="opening", risk=9, start=9, depends_on=(Dependency("work"),))
    assert solved(work, opening, score="priority").schedule == (1, 9)
    assert solved(work, opening, score="priority", budgets={"CAPEX": [0, 100, 0]}).schedule[0] == 13
    result = solved(work, opening, score="priority", budgets={"CAPEX": [0, 0, 0]})
    assert (result.schedule, result.evaluation.breaches) == ((None, None), ())


def test_a_cut_adds_only_a_cheaper_alternative_and_what_is_forced_in():
    projects = [
        Project(number="replace", risk=9, costs=(100,), start=5),
        Project(number="repair", risk=5, costs=(40,), alternative_to="replace"),
        Project(number="wish", risk=9, costs=(1,)),
        Project(number="survey", costs=(1,)),
        Project(number="order", costs=(1,), override="in", depends_on=(Dependency("survey"),)),
    ]
    assert solved(*projects, only_cuts=True, budgets={"CAPEX": [50, 0, 0]}).schedule == (None, 5, None, 1, 2)


@pytest.mark.parametrize(("mandatory", "months"), [(2, [1, 13, 25]), (3, list(range(1, 37)))])
def test_a_yearly_plan_is_searched_with_a_row_a_year_unless_required_work_may_exceed_the_pace(mandatory, months):
    projects = [Project(number=str(n), risk=1, costs=(1,) * 12, start=1, mandatory=n < mandatory) for n in range(5)]
    [pace] = build_model(Problem(projects=projects, first_year=2027, years=3, step=12, max_active=2)).limits
    assert pace.first.tolist() == months
