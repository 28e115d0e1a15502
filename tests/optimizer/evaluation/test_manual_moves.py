import random
from dataclasses import replace

from hypothesis import given

from optimizer import Dependency, Problem, Project, evaluate
from optimizer.evaluation.manual_moves import fitting_starts, moved_along
from optimizer.model.arrays import ints, to_array, to_schedule
from optimizer.rules import constraints_of
from tests.optimizer.plans import random_plan, seeds


def plan(*rows):
    projects = [Project(number=str(number), costs=(1, 1), **row) for number, row in enumerate(rows, 1)]
    return Problem(projects=projects, first_year=2027, years=1)


def after(number, start, lag=0, **fields):
    return {"start": start, "depends_on": (Dependency(str(number), lag),), **fields}


def along(problem, start):
    return moved_along(problem, ints([start, *to_array(problem.schedule)[1:]]), 0).tolist()


def test_dependents_move_as_little_as_they_can_and_out_when_no_month_remains():
    chain = plan({"start": 1}, after(1, 3), after(2, 8, lag=1), {"start": 2})
    assert along(chain, 1) == [1, 3, 8, 2]
    assert along(chain, 3) == [3, 5, 8, 2]
    assert along(chain, 6) == [6, 8, 11, 2]
    assert along(chain, 8) == [8, 10, 0, 2]
    assert along(chain, 0) == [0, 0, 0, 2]


def test_dependents_keep_their_own_rules():
    held = [after(1, 3, mandatory=True), after(1, 3, override="pinned"), after(1, 3, deadline=5)]
    assert along(plan({"start": 1}, *held, after(1, 3, blocked_months=(7,))), 4) == [4, 3, 3, 3, 8]


def test_a_together_group_moves_as_one_with_all_that_waits_for_it():
    group, other = {"together_group": "T"}, {"together_group": "U"}
    problem = plan({"start": 4, **group}, {"start": 4, **group}, after(2, 6, **other), {"start": 6, **other})
    assert along(problem, 7) == [7, 7, 9, 9]
    assert along(problem, 2) == [2, 2, 6, 6]


def test_a_project_does_not_fit_where_it_overspends_itself_or_adds_to_others_that_do():
    rows = [Project(number="1", costs=(5,), start=3), Project(number="2", costs=(5,), start=13)]
    problem = Problem(projects=rows, first_year=2027, years=3, budgets={"CAPEX": [4, 4, 5]})
    assert fitting_starts(problem, ints([3, 13]), 0) == list(range(25, 37))


def test_a_chain_may_be_thousands_deep():
    chain = plan({"start": 1}, *(after(number, 1, lag=-2) for number in range(1, 1500)))
    assert set(along(chain, 2)) == {2}


@given(seeds)
def test_moving_along_breaks_no_window_and_leaves_nothing_more_to_offer(seed):
    problem, rng = random_plan(seed, projects=7, further=True), random.Random(seed)
    starts, index = ints(rng.randint(0, 12) for _ in range(7)), rng.randrange(7)
    moved = moved_along(problem, starts, index)

    def outside_windows(schedule):
        windows = constraints_of(problem).windows
        return {breach for window in windows for breach in window.breaches(problem, schedule)}

    assert moved[index] == starts[index]
    assert outside_windows(moved) <= outside_windows(starts)
    assert moved_along(problem, moved, index).tolist() == moved.tolist()


@given(seeds)
def test_the_fitting_starts_of_a_valid_schedule_are_those_that_keep_it_valid(seed):
    problem, rng = random_plan(seed, projects=4, years=2, further=True), random.Random(seed)
    free = {"mandatory": False, "override": "", "deadline": None, "selected": False}
    problem = replace(problem, projects=[replace(project, **free) for project in problem.projects])
    starts = to_array(problem.schedule)
    for index in rng.choices(range(4), k=6):
        tried = {month: ints([*starts[:index], month, *starts[index + 1 :]]) for month in range(1, 25)}
        valid = [month for month, moved in tried.items() if not evaluate(problem, to_schedule(moved)).breaches]
        assert fitting_starts(problem, starts, index) == valid
        starts = tried[rng.choice(valid)] if valid else starts
