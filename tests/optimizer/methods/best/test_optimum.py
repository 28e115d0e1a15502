"""Against brute force, and against published optima."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.orlib import read_problems
from optimizer import Dependency, Problem, Project, Settings, evaluate, solve
from optimizer.methods.best import Parameters
from portfolios.spreadsheets import read_budgets, read_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds, tuned

EXACT = Settings(gap=0, time_limit=60)


def check_against_brute_force(plan):
    best = brute.optimum(plan)
    assume(best)
    overspend, value = best
    steps = []
    result = solve(plan, EXACT, on_progress=steps.append)
    assert brute.broken_rules(plan, result.schedule) <= {"budget"}
    assert sum(brute.overspend(plan, result.schedule).values()) == overspend
    assert result.value == pytest.approx(value) == brute.value(plan, result.schedule)
    assert (result.bound, result.stopped_by) == (result.value, "gap")
    assert all(step.bound >= value - 1e-6 for step in steps)


@settings(max_examples=30)
@given(seeds, st.booleans())
def test_it_proves_the_optimum_of_one_year_plans(seed, further):
    check_against_brute_force(random_plan(seed, further=further))


@settings(max_examples=30)
@given(seeds, st.booleans())
def test_it_proves_the_optimum_of_two_year_plans(seed, further):
    check_against_brute_force(random_plan(seed, projects=3, years=2, further=further))


@settings(max_examples=20)
@given(seeds)
def test_branching_and_neighbourhoods_agree_with_the_direct_proof(seed):
    plan = random_plan(seed, projects=14, years=3, further=True)
    direct = solve(plan, EXACT)
    searched, schedule = tuned(
        plan, EXACT, Parameters(few_options=-1, patience=1, opening_work=2_000_000, round_work=2_000_000)
    )
    assert searched.value == searched.bound == pytest.approx(direct.value)
    assert evaluate(plan, schedule).overspend == direct.evaluation.overspend


def test_a_value_of_zero_is_proven_despite_rounding_in_the_bound():
    result = solve(random_plan(22691, projects=3, years=2, further=True), EXACT)
    assert result.value == result.bound == result.gap == 0


def test_the_sample_plan(samples):
    budgets = read_budgets((samples / "tiny.budgets.csv").read_bytes())
    result = solve(read_plan((samples / "tiny.csv").read_bytes(), budgets=budgets).problem, EXACT)
    assert result.value == result.bound == 1499.58


def test_or_library_mknap1(public_data):
    for plan, optimum in read_problems(public_data / "orlib" / "mknap1.txt"):
        result = solve(plan, EXACT)
        assert result.value == result.bound == optimum


@pytest.mark.parametrize("seed", range(8))
def test_one_cent_decides_on_a_budget_of_a_billion(seed):
    rng = random.Random(seed)
    costs = [25 * 10**9 + rng.randint(-3, 3) for _ in range(8)]
    risks = [10 + cost - 25 * 10**9 for cost in costs]
    projects = [Project(number=str(i), risk=risks[i], costs=(costs[i],)) for i in range(8)]
    result = solve(Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [10**11]}), EXACT)
    subsets = np.arange(256)[:, None] >> np.arange(8) & 1
    assert not result.evaluation.breaches
    assert result.value == result.bound == 11 * (subsets @ risks)[subsets @ costs <= 10**11].max()


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_scale_of_risk_does_not_matter(factor):
    plan = random_plan(5, projects=20, years=3)
    scaled = replace(plan, projects=[replace(project, risk=project.risk * factor) for project in plan.projects])
    assert evaluate(plan, solve(scaled, EXACT).schedule).value == solve(plan, EXACT).value


def test_a_loop_of_dependencies_is_priced_into_the_bound():
    def project(number, risk, cost, *needs):
        return Project(number=number, risk=risk, costs=(cost,), depends_on=tuple(map(Dependency, needs)))

    diamond = [project("a", 0, 5), project("b", 0, 5, "a"), project("c", 0, 5, "a"), project("d", 9, 5, "b", "c")]
    plan = Problem(projects=diamond, first_year=2027, years=1, budgets={"CAPEX": [20]})
    result = solve(plan, Settings(gap=0.01))
    assert result.schedule == (1, 2, 2, 3)
    assert result.bound == pytest.approx(81)
