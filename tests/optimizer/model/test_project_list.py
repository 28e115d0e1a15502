import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from optimizer import Problem, ProblemError, Project, Settings, solve
from optimizer.model.json_data import problem_from_data, problem_to_data
from tests.optimizer.plans import random_plan, seeds, with_money_rules

PLAN = Problem(projects=[Project(number="1", costs=(1,) * 18, start=1)], first_year=2027, years=1)


def derived(problem):
    everyone = np.arange(len(problem.projects))
    arrays = (problem.durations, problem.risks, problem.total_costs, problem.requested_starts, problem.cost_table)
    return (
        [each.tolist() for each in (*arrays, problem.spending(everyone, np.ones_like(everyone)))],
        {name: members.tolist() for name, members in problem.classes.items()},
        (problem.position, problem.families, problem.schedule),
    )


@given(seeds)
def test_what_a_moved_plan_inherits_is_what_it_would_work_out(seed):
    problem = with_money_rules(random_plan(seed), seed)
    derived(problem)
    moved = problem.rescheduled(solve(problem, Settings(method="ratio")).schedule)
    assert derived(moved) == derived(problem_from_data(problem_to_data(moved)))


def test_other_budgets_and_starts_share_the_cost_table():
    table = PLAN.cost_table
    assert replace(PLAN, budgets={"TOTAL": [5]}).rescheduled([3]).cost_table is table


def test_a_longer_horizon_sees_more_of_the_costs():
    assert (PLAN.cost_table.sum(), replace(PLAN, years=2).cost_table.sum()) == (12, 18)


def test_other_projects_are_checked_anew():
    with pytest.raises(ProblemError, match="used 2 times"):
        replace(PLAN, projects=PLAN.projects * 2)


def test_nothing_that_was_worked_out_is_pickled():
    problem = problem_from_data(problem_to_data(PLAN))
    before = pickle.dumps(problem)
    derived(problem)
    assert pickle.dumps(problem) == before
    assert pickle.loads(before) == problem


def test_the_projects_that_have_a_field_set_stay_the_same_when_they_move():
    rows = [{"deadline": 0, "resources": ("B", "A")}, {"lead_time": 3, "start": 5}, {"resources": ("A",)}]
    plan = Problem(projects=[Project(number=str(at), **row) for at, row in enumerate(rows)], first_year=2027)
    for each in plan, plan.rescheduled([2, None, 7]):
        assert [each.having(name).tolist() for name in ("deadline", "lead_time", "override")] == [[0], [1], []]
        assert {name: list(members) for name, members in each.grouped_by("resources").items()} == {
            "A": [0, 2],
            "B": [0],
        }


def test_a_moved_project_is_as_if_it_had_been_made_so():
    project = Project(number="1", start=5, costs=(7,), extra={"Ward": "2"}, selected=False)
    assert project.moved_to(9).matches(replace(project, start=9, selected=True, requested_start=5))
    assert project.moved_to(9).moved_to(None) == replace(project, start=9)
    with pytest.raises(ProblemError, match="before the plan's first month"):
        project.moved_to(0)
