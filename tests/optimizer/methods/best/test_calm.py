from functools import partial

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from optimizer import Problem, Project, Settings, solve
from optimizer.analysis import CALM, practical, with_cut
from optimizer.evaluation import reasons
from optimizer.methods.best import Parameters, run, run_best
from optimizer.methods.best.clock import unhurried
from optimizer.methods.best.search.minimal_change import calm_space, undo_changes
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space
from optimizer.model import to_array, to_schedule
from optimizer.rules import build_model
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


def test_most_changes_of_a_cut_are_taken_back_before_any_search():
    plan = with_cut(synthetic_plan(projects=150, seed=5), 10)
    model, eager = build_model(plan), solve(plan, Settings(gap=0.002, time_limit=120))
    first = Incumbent(Space.of(model), eager.evaluation.starts)
    calm = Incumbent(calm_space(model, first, 0.99 * eager.value), first.starts)
    undo_changes(calm, model.current, unhurried)
    assert moves(plan, to_schedule(calm.starts)) < moves(plan, eager.schedule) / 2
    assert model.value_of(calm.starts) >= 0.99 * eager.value


def test_a_cut_delays_what_it_would_drop_if_that_fits():
    rows = [{"number": str(n), "risk": 1, "costs": (100,), "start": 1} for n in (1, 2)]
    projects, budgets = [Project(**row) for row in rows], {"CAPEX": [100, 100]}
    model = build_model(Problem(projects=projects, first_year=2027, years=2, budgets=budgets, only_cuts=True))
    dropped = to_array([1, None])
    at_once = run_best(model, Settings(calm=0.9), began=0, required=dropped, should_stop=lambda: True)
    assert sorted(at_once.starts) == [1, 13]


def test_a_cut_under_a_pace_limit_changes_few_projects():
    plan = with_cut(practical(synthetic_plan(projects=800, seed=2, dependent=0.6, mandatory=0.1, correlated=True)), 10)
    calm = solve(plan, Settings(calm=CALM, gap=0.002, time_limit=120))
    assert moves(plan, calm.schedule) < 80  # the first of its two runs changes several hundred
    assert calm.gap <= CALM * 1.0001
    assert not any("could start" in str(reason) for reason in reasons(plan, calm.schedule))


def test_a_cut_does_not_give_up_while_it_changes_hundreds_too_many(monkeypatch):
    """With this seed its first moves find nothing. The time limit is out of reach, so it must not count as patience."""
    monkeypatch.setattr(run, "Parameters", partial(Parameters, idle_work_per_second=0))
    plan = with_cut(practical(synthetic_plan(projects=2349, seed=406, dependent=0.6, mandatory=0, correlated=True)), 10)
    assert moves(plan, solve(plan, Settings(calm=CALM, seed=2, time_limit=120)).schedule) < 150
