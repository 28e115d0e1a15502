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
