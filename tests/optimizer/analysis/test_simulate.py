import math
from statistics import NormalDist

import pytest
from hypothesis import given

from optimizer import Dependency, Problem, Project, evaluate
from optimizer.analysis.questions.simulate import Assumptions, simulate
from optimizer.synthetic.utility import synthetic_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


@given(seeds)
def test_without_uncertainty_it_agrees_with_the_evaluator(seed):
    plan = random_plan(seed, projects=6, years=2, further=True)
    outlook = simulate(plan, Assumptions(overrun=0, spread=0, delay_chance=0, trials=3))
    assert outlook.p10 == outlook.p90 == pytest.approx(evaluate(plan).cumulative_risk)
    exceeded = {(e.name, e.year - 2027): e.median - e.budget for e in outlook.exposures if e.chance}
    assert exceeded == brute.overspend(plan, plan.schedule)


def test_one_project_follows_the_stated_distribution():
    plan = Problem(
        projects=[Project(number="1", costs=(10**6,), start=1)],
        first_year=2027,
        years=1,
        budgets={"CAPEX": [12 * 10**5]},
    )
    variance = math.log(1 + (0.2 / 1.1) ** 2)
    expected = 1 - NormalDist(math.log(1.1) - variance / 2, math.sqrt(variance)).cdf(math.log(1.2))
    (exposure,) = simulate(plan, Assumptions(overrun=0.1, spread=0.2, delay_chance=0, trials=20_000)).exposures
    assert exposure.chance == pytest.approx(expected, abs=0.01)


def test_a_delay_moves_spend_and_holds_up_dependents():
    projects = [
        Project(number="1", costs=(100,), start=12),
        Project(number="2", risk=1, start=13, depends_on=(Dependency("1"),)),
    ]
    plan = Problem(projects=projects, first_year=2027, years=2, budgets={"CAPEX": [100, 0]})
    outlook = simulate(plan, Assumptions(overrun=0, spread=0, delay_chance=0.4, longest_delay=1, trials=4000))
    assert [exposure.chance for exposure in outlook.exposures] == pytest.approx([0, 0.4], abs=0.03)
    # On time only if neither slips: 36% of trials, so the median is a month late.
    assert (outlook.p90[13], outlook.p50[13], outlook.p10[14]) == (1, 0, 1)


def test_a_seed_repeats():
    plan = synthetic_plan(projects=50)
    assert (
        simulate(plan, Assumptions(seed=1))
        == simulate(plan, Assumptions(seed=1))
        != simulate(plan, Assumptions(seed=2))
    )


def test_an_empty_plan_has_a_flat_outlook():
    assert (
        simulate(Problem(projects=[], first_year=2027, years=1, budgets={"CAPEX": [1]}), Assumptions()).p90 == [0] * 12
    )
