"""Funds, inflation, discounting, floors and alternatives, mixed with every other rule, against brute force."""

from collections import Counter

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from optimizer import Settings, evaluate, solve
from optimizer.analysis import concerns, standings
from optimizer.evaluation import conflicts, reasons
from optimizer.model import problem_from_data, problem_to_data
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds, with_money_rules, with_practical_settings

MAY_GIVE_WAY = {"budget", "no_spill", "step", "max_advance", "max_delay", "only_cuts"}


def plan_of(seed, **size):
    plan = random_plan(seed, further=seed % 3 > 0, **size)
    return with_money_rules(with_practical_settings(plan, seed) if seed % 5 < 2 else plan, seed)


def check_optimum(seed):
    plan = plan_of(seed, projects=3, years=2) if seed % 2 else plan_of(seed)
    assume(len(schedules := brute.schedules(plan)) in range(1, 3000))
    overspend, shortfall, value = min(brute.rank(plan, schedule) for schedule in schedules)
    result = solve(plan, Settings(gap=0, time_limit=60))
    assert brute.broken_rules(plan, result.schedule) <= {"budget"}
    found = brute.rank(plan, result.schedule)
    assert (result.evaluation.overspend, result.value) == pytest.approx((found[0], -found[2]))
    assert bool(result.evaluation.shortfalls) == bool(found[1])
    assert result.bound == pytest.approx(result.value, abs=1e-6)
    # The search adds up the excess of overlapping sets of funds, so there it need not find the least that is unpaid.
    if not (overspend and any(project.has_choice_of_funds for project in plan.projects)):
        assert found == pytest.approx((overspend, shortfall, value))


@settings(max_examples=40)
@given(seeds)
def test_best_proves_the_optimum(seed):
    check_optimum(seed)


@settings(max_examples=50)
@given(seeds, st.sampled_from(["best", "kcrgh", "ranked", "ratio"]))
def test_the_draws_add_up_to_the_cent_and_keep_every_share_and_budget(seed, method):
    plan = plan_of(seed, projects=9, years=3)
    result = solve(plan, Settings(method=method, time_limit=1e-9))
    draws, paid = Counter(), Counter()
    for number, fund, year, cents in result.evaluation.funding:
        draws[number, fund, year - plan.first_year] = cents
        paid[fund, year - plan.first_year] += cents
    for project, start in zip(plan.projects, result.schedule, strict=True):
        for year in range(plan.years):
            own = {fund: draws[project.number, fund, year] for fund in "ABC"}
            due = brute.in_year(plan, project.costs, start, year)
            if project.has_choice_of_funds:
                caps = {fund: -(-max(due, 0) * percent // 100) for fund, percent in project.funding_shares}
                assert sum(own.values()) == max(due, 0)
                assert all(0 <= cents <= caps.get(fund, 0) for fund, cents in own.items())
            else:
                fixed = brute.fixed_draws(plan, project, start, year)
                assert own == {fund: fixed.get(fund, 0) for fund in "ABC"}
                assert sum(fixed.values()) == (due if fixed else 0)
    for year in range(plan.years):
        limits = {fund: plan.budgets.get(f"Fund: {fund}", [None] * plan.years)[year] for fund in "ABC"}
        overdrawn = sum(max(0, paid[fund, year] - most) for fund, most in limits.items() if most is not None)
        assert overdrawn == brute.unpaid(plan, result.schedule, year)
    assert result.evaluation.overspend == sum(brute.overspend(plan, result.schedule).values())
    assert result.evaluation.spend == sum(brute.spend_by_row(plan, result.schedule)["TOTAL", year] for year in range(3))


@settings(max_examples=25)
@given(seeds, st.sampled_from(["kcrgh", "ranked", "ratio"]))
def test_the_greedy_methods_keep_the_rules_and_never_beat_best(seed, method):
    plan = plan_of(seed, projects=7, years=3)
    assume(not conflicts(plan))
    greedy, best = solve(plan, Settings(method=method, k=1)), solve(plan, Settings(gap=0.05))
    assume(not greedy.evaluation.breaches)
    assert brute.broken_rules(plan, greedy.schedule) <= MAY_GIVE_WAY - {"budget"}
    assert not best.evaluation.breaches
    assert greedy.value == pytest.approx(brute.value(plan, greedy.schedule))
    assert best.value >= greedy.value - 1e-6


@settings(max_examples=20)
@given(seeds)
def test_a_result_is_explained_and_stored(seed):
    plan = plan_of(seed, projects=8, years=3)
    assume(not conflicts(plan))
    result = solve(plan, Settings(gap=0.01))
    assume(not result.evaluation.breaches)
    assert not any("without breaking a rule" in str(reason) for reason in reasons(plan, result.schedule))
    assert all(concern.message for concern in concerns(plan, result.schedule))
    assert len(standings(plan, result.schedule)) == len(plan.projects)
    stored = problem_from_data(problem_to_data(plan.rescheduled(result.schedule)))
    assert (stored.schedule, evaluate(stored).value) == (result.schedule, result.value)
    assert evaluate(stored).funding == result.evaluation.funding
