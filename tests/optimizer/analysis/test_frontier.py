from hypothesis import given, settings

from optimizer import Problem, Project, Settings, evaluate
from optimizer.analysis.money.budgets import scaled
from optimizer.analysis.questions.frontier import break_even, frontier, percent_saved, saving
from optimizer.synthetic.utility import synthetic_plan
from tests.optimizer.plans import seeds


@settings(max_examples=15)
@given(seeds)
def test_the_curve_never_falls_even_with_a_random_method(seed):
    plan = synthetic_plan(projects=25, seed=seed, mandatory=0)
    points = list(frontier(plan, Settings(method="kcrgh", k=40, seed=seed), [82, 80, 81, 83, 80]))
    assert [point.percent for point in points] == [80, 81, 82, 83]
    values = [point.result.value for point in points]
    assert values == sorted(values)
    for point in points:
        judged = evaluate(scaled(plan, point.percent), point.result.schedule)
        assert (judged.value, judged.breaches) == (point.result.value, ())


def test_break_even_is_a_real_plan_worth_todays_value_for_less():
    plan = synthetic_plan(projects=80)
    point, today = break_even(plan, Settings(method="kcrgh")), evaluate(plan)
    assert point.percent < 100
    assert point.result.value >= today.value
    assert point.result.evaluation.spend < today.spend


def test_a_saving_is_a_share_of_the_outlay_before_income():
    projects = [Project(number="work", costs=(1000,), start=1), Project(number="grant", costs=(-900,), start=1)]
    assert percent_saved(Problem(projects=projects, first_year=2027), spend=600 - 900) == 40


def test_a_plan_that_overspends_neither_breaks_even_nor_saves():
    needed = Project(number="needed", risk=1, costs=(800,), start=1, mandatory=True)
    idle = Project(number="idle", costs=(200,), start=1)
    plan = Problem(projects=[needed, idle], first_year=2027, years=1, budgets={"CAPEX": [1000]})
    assert break_even(plan, Settings()).percent == 80
    assert break_even(scaled(plan, 50), Settings()) is None
    points = list(frontier(plan, Settings(), [10, 90]))
    assert (saving(plan, points).point.percent, saving(plan, points).percent) == (90, 20)
    assert saving(plan, points[:1]) is None
