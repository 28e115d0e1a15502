import pickle
from dataclasses import FrozenInstanceError, dataclass, replace

import numpy as np
import pytest
from hypothesis import given

from optimizer import Problem, ProblemError, Project, Settings, solve
from optimizer.model import OUT, project_of
from optimizer.model.cents import RunningLoad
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


@given(seeds)
def test_running_loads_sum_as_the_months_do(seed):
    rng = np.random.default_rng(seed)
    load = rng.integers(-9, 10, (6, 7)) * (rng.random((6, 7)) < 0.5)
    first, last, running = np.array([1, 4, 9]), np.array([3, 8, 12]), RunningLoad(load)
    for start in range(1, 13):
        by_month = np.pad(load, ((0, 0), (start, 12)))
        expected = [by_month[:, begin : end + 1].sum(axis=1) for begin, end in zip(first, last, strict=True)]
        assert (expected == running.between(np.arange(6), np.full(6, start), first, last).T).all()
    assert not running.between(np.arange(6), np.full(6, OUT), first, last).any()
    assert (running.lowest() == load.cumsum(axis=1).min(axis=1)).all()


def test_a_project_made_quickly_is_the_same_frozen_and_checked():
    values = {"number": "7", "costs": (0,), "start": 2, "extra": {"Ward": "3"}}
    project = project_of(values)
    assert (type(project), project, hash(project)) == (Project, Project(**values), hash(Project(**values)))
    assert pickle.loads(pickle.dumps(project.moved_to(5))) == replace(project, start=5)
    with pytest.raises(FrozenInstanceError):
        project.moved_to(5).start = 1
    with pytest.raises(ProblemError):
        project_of(values | {"start": 0})


def test_a_programs_own_kind_of_project_stays_so_when_moved():
    @dataclass(frozen=True, kw_only=True)
    class Owned(Project):
        owner: str

    assert Owned(number="1", owner="Parks").moved_to(3) == Owned(number="1", owner="Parks", start=3)
