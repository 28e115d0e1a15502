from hypothesis import assume, given, settings
from hypothesis import strategies as st

from optimizer import Problem, Project, Settings, solve
from optimizer.synthetic.utility import synthetic_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


def moves(plan, schedule):
    return sum(old != new for old, new in zip(plan.schedule, schedule, strict=True))


@settings(max_examples=80)
@given(seeds, st.sampled_from([0, 0.05, 0.3, 1]), st.booleans())
def test_it_moves_as_few_as_brute_force(seed, share, further):
    plan = random_plan(seed, projects=3, further=further)
    values = {s: brute.value(plan, s) for s in brute.schedules(plan) if not brute.overspend(plan, s)}
    assume(values)
    good_enough = [schedule for schedule, value in values.items() if value >= (1 - share) * max(values.values()) - 1e-9]
    result = solve(plan, Settings(gap=0, calm=share))
    assert result.schedule in good_enough
    assert moves(plan, result.schedule) == min(moves(plan, schedule) for schedule in good_enough)
    assert result.bound == max(values.values())


def test_a_large_plan_trades_a_little_value_for_many_starts():
    plan = synthetic_plan(projects=1200, seed=2)
    free = solve(plan, Settings(gap=0.001, time_limit=120))
    calm = solve(plan, Settings(gap=0.001, time_limit=120, calm=0.01))
    assert not calm.evaluation.breaches
    assert 0.99 * free.value <= calm.value < free.value <= calm.bound
    assert moves(plan, calm.schedule) < 0.75 * moves(plan, free.schedule)


def test_a_project_of_no_value_may_keep_its_place():
    plan = Problem(projects=[Project(number="1", costs=(5,), start=4)], first_year=2027)
    assert solve(plan).schedule == (None,)
    assert solve(plan, Settings(calm=0.005)).schedule == (4,)
