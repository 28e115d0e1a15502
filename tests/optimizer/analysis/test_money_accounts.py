"""Funds, floors, inflation and alternatives in the accounts of a plan."""

from dataclasses import replace

import pytest

from optimizer import Problem, Project, Settings, evaluate, solve
from optimizer.analysis import (
    Assumptions,
    Point,
    account,
    council_table,
    floors,
    in_first_year_prices,
    overall_budget,
    saving,
    simulate,
    sources_and_uses,
    stand_in,
    total_budget,
    with_cut,
    without_floor,
)
from tests.optimizer.plans import random_plan, with_money_rules

ROAD = Project(number="road", costs=(1000,), start=1, risk=1, funding_shares=(("Grant", 60), ("Bond", 100)))
PIPE = Project(number="pipe", costs=(500,), start=13, risk=1, fund_costs={"Bond": (500,)})
PARK = Project(number="park", area="North", costs=(70,), start=13, risk=1)
FUNDS = {"Fund: Grant": [400, 100], "Fund: Bond": [700, 800]}


def plan(*projects, **settings):
    return Problem(projects=projects, first_year=2027, years=2, **settings)


def test_sources_and_uses():
    problem = plan(ROAD, PIPE, PARK, budgets=FUNDS, all_years={"TOTAL": 1600})
    found = sources_and_uses(evaluate(problem))
    bond, grant = found.funds
    assert (grant.drawn, grant.left, grant.total_left) == ([400, 0], [0, 100], 100)
    assert (bond.drawn, bond.left, bond.uses) == ([600, 500], [100, 300], [(ROAD, 600), (PIPE, 500)])
    assert (found.no_fund, found.spend) == ([0, 70], [1000, 570])
    assert council_table(problem).funding.by_project["road"] == {"Bond": 600, "Grant": 400}
    assert sources_and_uses(evaluate(plan(PARK))) is None


def test_funds_make_the_overall_budget_only_if_they_pay_for_everything():
    assert overall_budget(plan(ROAD, PIPE, budgets=FUNDS)) == [1100, 900]
    assert overall_budget(plan(ROAD, PIPE, PARK, budgets=FUNDS)) == [None, None]
    assert total_budget(plan(PARK, all_years={"CAPEX": 90})) == 90
    assert total_budget(plan(PIPE, budgets=FUNDS, all_years={"Fund: Bond": 900})) == 900
    assert total_budget(plan(PARK, budgets={"Min: TOTAL": [5, 5]})) is None


def test_a_cut_also_reaches_spend_that_draws_on_no_fund():
    assert "CAPEX" not in with_cut(plan(ROAD, PIPE, budgets=FUNDS), 10).budgets
    assert with_cut(plan(ROAD, PIPE, PARK, budgets=FUNDS), 10).budgets["CAPEX"] == (900, 513)


@pytest.mark.parametrize("inflation", [3, 12.5, -2])
def test_converted_costs_spend_what_they_said(inflation):
    by_fund = {"Bond": (77_777,) * 20, "Grant": (0, 12_345) * 10}
    long = Project(number="long", costs=(77_777, 90_122) * 10, fund_costs=by_fund, start=3)
    before = evaluate(plan(long, replace(PARK, costs=(1,))))
    after = evaluate(in_first_year_prices(replace(before.problem, inflation=inflation)))
    assert abs(after.draws[1] - before.draws[1]).max() <= (inflation > 0)
    assert abs(after.outlays - before.outlays).max() <= (inflation > 0)
    assert after.problem.projects[0].fund_costs["Grant"][::2] == (0,) * 10


def test_a_swap_is_one_change_and_the_other_way_is_not_unfunded():
    renew = Project(number="renew", costs=(1000,), start=13, mandatory=True)
    repair = Project(number="repair", costs=(300,), start=13, selected=False, alternative_to="renew")
    source = plan(renew, repair, PARK, inflation=10)
    repaired = source.rescheduled([None, 13, None])
    found = account(repaired, source)
    assert [(one.project.number, one.kind, one.amount) for one in found.changes] == [
        ("repair", "swapped", -770),
        ("park", "dropped", 77),
    ]
    assert found.unfunded == (1, 77)
    assert [one.kind for one in account(source, repaired).changes] == ["swapped", "added"]


def test_a_plan_that_misses_a_minimum_is_never_the_better_one():
    cheap = Project(number="cheap", costs=(10,), risk=9)
    problem = plan(PARK, cheap, budgets={"TOTAL": [0, 70], "Min: Area: North": [None, 70]})
    kept = Point(100, solve(problem, Settings()))
    freed = Point(50, solve(without_floor(problem, "Min: Area: North"), Settings()))
    assert freed.result.value > kept.result.value
    assert stand_in(problem, freed, kept) is None
    assert saving(problem, [freed]) is None
    assert floors(evaluate(problem, freed.result.schedule))[0].years[1].short == 70


@pytest.mark.parametrize("seed", range(12))
def test_the_accounts_of_any_plan_add_up(seed):
    problem = with_money_rules(random_plan(seed, projects=6, years=2), seed)
    judged, table = evaluate(problem), council_table(problem)
    if funding := table.funding:
        rows = [funding.no_fund, *(fund.drawn for fund in funding.funds)]
        assert tuple(map(sum, zip(*rows, strict=True))) == table.total.yearly
    assert all(floor.is_met for floor in floors(judged)) == (not judged.shortfalls)
    certain = Assumptions(overrun=0, spread=0, delay_chance=0, trials=2)
    assert any(one.chance for one in simulate(problem, certain).exposures) == bool(judged.overspend)
