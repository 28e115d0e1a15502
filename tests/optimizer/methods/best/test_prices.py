"""The prices behind "where would extra money earn most", against real re-solves."""

from dataclasses import replace

import pytest

from optimizer import Problem, Project, Settings, solve
from optimizer.synthetic.utility import synthetic_plan

SETTINGS = Settings(gap=0.0003, time_limit=120)


def with_more(plan, name, year, cents):
    row = list(plan.budgets[name])
    row[year] += cents
    return replace(plan, budgets={**plan.budgets, name: row})


@pytest.mark.parametrize("carry_over", [False, True])
def test_prices_foretell_what_a_tenth_more_money_earns(carry_over):
    plan = replace(synthetic_plan(seed=2, budget=0.8), carry_over=carry_over)
    result = solve(plan, SETTINGS)
    for name, year in ("OPEX", 0), ("OPEX", 1), ("CAPEX", 0):
        extra = plan.budgets[name][year] // 10
        earned = solve(with_more(plan, name, year, extra), SETTINGS).value - result.value
        assert earned == pytest.approx(result.prices[name][year] * extra / 100, rel=0.2)


def small_plan(budgets, *others):
    projects = [Project(number=str(i), risk=10 - i, costs=(10_000,)) for i in range(6)]
    return Problem(projects=[*projects, *others], first_year=2027, years=len(budgets), budgets={"CAPEX": budgets})


@pytest.mark.parametrize(("budget", "next_risk"), [(0, 10), (20_000, 8), (25_000, 8), (60_000, 0), (90_000, 0)])
def test_the_price_is_that_of_the_next_unit_and_not_the_last(budget, next_risk):
    assert solve(small_plan([budget])).prices["CAPEX"] == pytest.approx([next_risk * 11 / 100], abs=1e-3)


def test_a_year_without_a_limit_has_no_price():
    assert solve(small_plan([15_000, None])).prices["CAPEX"] == pytest.approx([9 * 12 / 100, 0], abs=1e-3)


def test_more_money_in_an_overspent_year_only_covers_the_overspend():
    plan = small_plan([10_000], Project(number="must", costs=(50_000,), mandatory=True))
    assert solve(with_more(plan, "CAPEX", 0, 20_000)).value == solve(plan).value
    assert solve(plan).prices["CAPEX"] == [0]
