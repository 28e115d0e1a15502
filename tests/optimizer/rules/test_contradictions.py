import numpy as np
from hypothesis import given

from optimizer import Dependency, Problem, Project, evaluate
from optimizer.model.arrays import to_array, to_schedule
from optimizer.rules.jobs import build_model
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


def model_of(*projects):
    return build_model(Problem(projects=projects, first_year=2027, years=1))


def starts_of(model, index):
    return np.flatnonzero(model.allowed[model.job_of[index]]).tolist()


@given(seeds)
def test_no_valid_schedule_is_lost(seed):
    plan = random_plan(seed, projects=3, further=True)
    model, schedules = build_model(plan), brute.schedules(plan)
    assert not (schedules and model.conflicts)
    for schedule in schedules:
        assert model.allowed[model.job_of, to_array(schedule)].all()


@given(seeds)
def test_the_first_allowed_starts_break_only_limits_and_reported_conflicts(seed):
    plan = random_plan(seed, projects=12, years=2, further=True)
    model = build_model(plan)
    starts = model.allowed.argmax(axis=1)
    first, second = starts[model.links.before], starts[model.links.after]
    assert model.allowed.any(axis=1).all()
    assert ((second == 0) | (first > 0) & (second >= first + model.links.offset)).all()
    reported = {conflict.rule for conflict in model.conflicts} | {limit.rule for limit in model.limits}
    assert {breach.rule for breach in evaluate(plan, to_schedule(model.project_starts(starts))).breaches} <= reported


def test_what_mandatory_work_needs_is_required_early_enough():
    model = model_of(
        Project(number="1", costs=(1, 1)),
        Project(number="2", depends_on=(Dependency("1"),)),
        Project(number="3", mandatory=True, start=7, depends_on=(Dependency("2", 1),)),
    )
    assert [starts_of(model, index) for index in range(3)] == [[1, 2, 3], [3, 4, 5], [7]]


def test_a_dependency_that_fixed_starts_contradict_is_reported_by_number():
    model = model_of(
        Project(number="A", mandatory=True, start=6),
        Project(number="B", mandatory=True, start=2, depends_on=(Dependency("A"),)),
    )
    assert [(conflict.rule, conflict.projects) for conflict in model.conflicts] == [("dependency", ("B", "A"))]
    assert (starts_of(model, 0), starts_of(model, 1)) == ([6], [2])


def test_a_deadline_before_the_lead_time_is_missed_by_as_little_as_possible():
    model = model_of(Project(number="1", lead_time=6, deadline=3))
    assert [conflict.rule for conflict in model.conflicts] == ["deadline"]
    assert starts_of(model, 0) == [6]


def test_a_together_group_is_one_job_with_the_starts_that_suit_all():
    model = model_of(
        Project(number="1", together_group="T", lead_time=10, risk=1),
        Project(number="2", together_group="T", blocked_months=(12,), risk=2),
    )
    assert model.jobs == 1
    assert starts_of(model, 0) == [0, 10, 11]
    assert model.value[0, 10] == 6
