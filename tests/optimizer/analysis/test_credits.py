"""Rows of credit that part from the spending which they correct."""

import random
from dataclasses import replace

import pytest

from optimizer import Problem, Project, Settings, solve
from optimizer.analysis import with_credits_covered
from optimizer.analysis.findings.credits import lone_credits
from optimizer.model import to_array


def plan_of(*rows, **settings):
    projects = [
        Project(number=str(number), description=name, risk=1, costs=(cents,), start=start)
        for number, (name, cents, start) in enumerate(rows, 1)
    ]
    return Problem(projects=projects, first_year=2027, years=3, **settings)


def below_zero(plan, schedule):
    return {project.description: cents for project, cents in lone_credits(plan, to_array(schedule))}


POOL = plan_of(("Pool", 100, 1), ("Pool", 30, 1), ("Pool", -80, 1), ("Bridge", 50, 1))


@pytest.mark.parametrize(
    ("schedule", "found"),
    [
        ([1, 1, 1, None], {}),
        ([1, None, 1, 1], {}),
        ([None, 1, 1, 1], {"Pool": 50}),
        ([13, 1, 1, 1], {"Pool": 50}),
        ([13, 25, 1, 1], {"Pool": 80}),
        ([13, 13, 13, 1], {}),
        ([None, None, None, 1], {}),
    ],
)
def test_a_project_goes_below_zero_when_its_spending_is_dropped_or_moved(schedule, found):
    assert below_zero(POOL, schedule) == found


def test_a_year_that_was_asked_for_below_zero_is_no_concern_nor_is_moving_it_whole():
    plan = plan_of(("Pool", 100, 1), ("Pool", -80, 13))
    assert below_zero(plan, [1, 13]) == below_zero(plan, [13, 25]) == {}
    assert below_zero(plan, [None, 13]) == {"Pool": 80}


def test_it_is_still_found_in_a_plan_that_was_made_from_the_one_that_parted_them():
    parted = POOL.rescheduled([None, 1, 1, 1])
    assert below_zero(parted, parted.schedule) == {"Pool": 50}
    assert with_credits_covered(parted).schedule == (1, 1, 1, 1)


def test_no_more_is_pinned_than_it_takes():
    plan = plan_of(("Pool", 900, 1), ("Pool", 90, 1), ("Pool", -80, 1), ("Bridge", 50, 1))
    assert [project.override for project in with_credits_covered(plan).projects] == ["", "pinned", "", ""]


def test_what_the_planner_forced_out_stays_out():
    plan = replace(POOL, projects=[replace(POOL.projects[0], override="out"), *POOL.projects[1:]])
    assert [project.override for project in with_credits_covered(plan).projects] == ["out", "pinned", "", ""]


@pytest.mark.parametrize("seed", range(20))
def test_once_they_are_covered_no_schedule_parts_them(seed):
    rng = random.Random(seed)
    rows = [(rng.choice("ABC"), rng.randint(-60, 100) or 1, rng.choice([1, 13, 25])) for _ in range(12)]
    plan = with_credits_covered(plan_of(*rows, budgets={"CAPEX": [rng.randint(0, 150) for _ in range(3)]}))
    assert not below_zero(plan, solve(plan, Settings(method="ratio")).schedule)
