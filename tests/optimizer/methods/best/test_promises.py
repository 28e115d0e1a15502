"""What every run of `best` promises, whatever the plan."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from optimizer import Dependency, Problem, Project, Settings, evaluate, solve
from optimizer.analysis.money.budgets import scaled
from optimizer.evaluation import conflicts, reasons
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds

NO_TIME = Settings(time_limit=1e-9)
ROUGH = Settings(gap=0.005, time_limit=120)


def plan_of(*projects, years=1, **budgets):
    return Problem(projects=projects, first_year=2027, years=years, budgets=budgets)


def rank(evaluation):
    return evaluation.overspend, -evaluation.value


@settings(max_examples=50)
@given(seeds)
def test_even_with_no_time_it_is_no_worse_than_kcrgh(seed):
    plan = random_plan(seed, projects=20, years=3)
    result, heuristic = solve(plan, NO_TIME), solve(plan, Settings(method="kcrgh", k=1))
    assert rank(result.evaluation) <= rank(heuristic.evaluation)
    assert {breach.rule for breach in result.evaluation.breaches} <= {b.rule for b in heuristic.evaluation.breaches}
    assert result.bound >= result.value


def test_even_with_no_time_it_is_no_worse_than_the_source_or_a_hint():
    plan = synthetic_plan(projects=300, dependent=0.6, budget=0.8)
    good = solve(plan, ROUGH)
    assert solve(plan, NO_TIME).value < good.value
    assert solve(plan.rescheduled(good.schedule), NO_TIME).value == good.value
    assert solve(plan, NO_TIME, hints=[good.schedule]).value == good.value


def test_a_hint_that_breaks_a_rule_is_ignored():
    plan = plan_of(Project(number="1", risk=1, lead_time=5), Project(number="2", risk=1, costs=(9,)), CAPEX=[8])
    assert solve(plan, hints=[(1, None), (5, 1)]).schedule == (5, None)


@settings(max_examples=50)
@given(seeds)
def test_every_optional_project_in_the_result_is_there_for_a_reason(seed):
    plan = random_plan(seed, projects=10, years=2)
    result = solve(plan)
    for index, project in enumerate(plan.projects):
        if result.schedule[index]:
            without = evaluate(plan, [*result.schedule[:index], None, *result.schedule[index + 1 :]])
            is_missed = rank(without) > rank(result.evaluation) or without.breaches != result.evaluation.breaches
            assert is_missed, project.number


def free_gains(plan, result):
    why = zip(plan.projects, reasons(plan, result.schedule), strict=True)
    return [project.number for project, reason in why if "without breaking a rule" in str(reason)]


@settings(max_examples=40)
@given(seeds)
def test_no_project_could_start_earlier_for_free_even_with_no_time(seed):
    plan = random_plan(seed, projects=12, years=3, further=True)
    assume(not conflicts(plan))
    assert free_gains(plan, solve(plan, NO_TIME)) == []


@pytest.mark.parametrize(("name", "best_known"), [("utility", 3_916_319), ("tight", 3_339_879), ("chains", 3_467_970)])
def test_full_size_plans_reach_the_default_gap(name, best_known):
    plan = synthetic_plan(**BENCHMARK_PLANS[name])
    result = solve(plan, Settings(time_limit=120))
    assert not brute.broken_rules(plan, result.schedule)
    assert result.stopped_by == "gap"
    assert result.bound >= max(result.value, best_known)
    assert result.gap <= 0.0001
    assert free_gains(plan, result) == []


def test_a_full_size_plan_with_every_rule():
    plan = with_further_rules(synthetic_plan(seed=2, budget=0.8))
    result = solve(plan, ROUGH)
    assert not result.evaluation.breaches
    assert result.gap <= 0.005


def test_thirty_years():
    plan = synthetic_plan(projects=150, mandatory=0)
    plan = replace(plan, years=30, budgets={name: [sum(row) // 10] * 30 for name, row in plan.budgets.items()})
    result = solve(plan, replace(ROUGH, gap=0.02))
    assert not brute.broken_rules(plan, result.schedule)
    assert result.gap <= 0.02


@pytest.mark.parametrize(("lag", "chosen"), [(0, 23), (-1, 4000)])
def test_a_chain_5000_deep(lag, chosen):
    chain = [
        Project(number=str(i), risk=1, costs=(100,), depends_on=(Dependency(str(i - 1), lag),) if i else ())
        for i in range(5000)
    ]
    result = solve(plan_of(*chain, years=2, CAPEX=[200_000, 200_000]), ROUGH)
    assert not result.evaluation.breaches
    assert (result.evaluation.selected, result.gap) == (chosen, 0)


@pytest.mark.parametrize(
    ("plan", "schedule"),
    [
        (plan_of(), ()),
        (plan_of(CAPEX=[5]), ()),
        (plan_of(Project(number="1", costs=(1,)), CAPEX=[5]), (None,)),
        (plan_of(Project(number="1", risk=2, costs=(1,)), CAPEX=[0]), (None,)),
        (plan_of(Project(number="1", risk=2, costs=(1,)), CAPEX=[None]), (1,)),
        (plan_of(Project(number="1", risk=2, costs=(1,)), years=2, CAPEX=[0, None]), (13,)),
    ],
    ids=["empty", "only a budget", "zero risk", "zero budget", "blank budget", "zero then blank"],
)
def test_degenerate_plans(plan, schedule):
    result = solve(plan)
    assert (result.schedule, result.gap, result.stopped_by) == (schedule, 0, "gap")


def test_a_recovery_is_kept_only_where_it_makes_room():
    sale = Project(number="sale", costs=(-50, *[0] * 11, 60))
    work = Project(number="work", risk=1, costs=(100,))
    assert solve(plan_of(sale, work, CAPEX=[100])).schedule == (None, 1)
    assert solve(plan_of(sale, work, CAPEX=[50])).evaluation.selected == 2


@pytest.mark.parametrize("method", ["best", "kcrgh"])
def test_required_work_is_packed_where_placing_it_in_turn_would_overspend(method):
    due = [Project(number=str(i), costs=(cost,), deadline=24) for i, cost in enumerate([4, 4, 6, 6])]
    assert solve(plan_of(*due, years=2, CAPEX=[10, 10]), Settings(method=method)).evaluation.overspend == 0


@pytest.mark.parametrize("method", ["best", "kcrgh"])
def test_a_synergy_does_not_hold_required_work_where_it_overspends(method):
    synergy = {"synergy_group": "S", "synergy_risk": 5, "deadline": 24}
    first = Project(number="1", costs=(6,), start=1, **synergy)
    second = Project(number="2", costs=(6,), start=2, depends_on=(Dependency("1"),), **synergy)
    plan = plan_of(first, second, years=2, CAPEX=[6, 5])
    assert solve(plan, Settings(method=method)).evaluation.overspend == 1


def test_a_double_booking_ranks_below_any_overspend():
    due = [Project(number=str(i), costs=(1,) * 12, deadline=24, resources=("crane",)) for i in range(2)]
    result = solve(plan_of(*due, years=2, CAPEX=[24, 0]))
    assert [(breach.rule, breach.overspend) for breach in result.evaluation.breaches] == [("budget", 12)]


def test_nothing_optional_adds_to_an_overspent_year_and_the_bound_is_for_the_raised_budgets():
    plan = scaled(synthetic_plan(projects=600, mandatory=0.4, dependent=0), 45)
    result = solve(plan, ROUGH)
    mandatory = [project.start if project.mandatory else None for project in plan.projects]
    over = brute.overspend(plan, result.schedule)
    assert over
    assert over == brute.overspend(plan, mandatory)
    raised = {name: [c + over.get((name, year), 0) for year, c in enumerate(row)] for name, row in plan.budgets.items()}
    assert solve(replace(plan, budgets=raised), ROUGH).value <= result.bound


def test_required_work_overspends_in_the_year_where_that_is_worth_most():
    """The same total can lie partly in the second year, and kCRGH happens to fill that placement better."""
    plan = synthetic_plan(projects=260, seed=988, dependent=0.9, mandatory=0.3, budget=0.4)
    opex = solve(plan, Settings(gap=0.1, time_limit=600)).evaluation.yearly_spend["OPEX"]
    assert opex[1] - plan.budgets["OPEX"][1] == 7100
