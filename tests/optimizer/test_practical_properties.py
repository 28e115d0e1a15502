"""The scores and the limits on moves, mixed with every other rule, against brute force."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from optimizer import Settings, evaluate, solve
from optimizer.analysis import concerns, standings
from optimizer.evaluation import conflicts, reasons
from optimizer.model import problem_from_data, problem_to_data
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds, with_practical_settings

GUIDELINES = {"no_spill", "step", "max_advance", "max_delay", "only_cuts"}


def plan_of(seed, **size):
    return with_practical_settings(random_plan(seed, further=seed % 3 > 0, **size), seed)


@settings(max_examples=80)
@given(seeds)
def test_best_proves_the_optimum(seed):
    plan = plan_of(seed, projects=3, years=2) if seed % 2 else plan_of(seed)
    best = brute.optimum(plan)
    assume(best)
    result = solve(plan, Settings(gap=0, time_limit=60))
    assert brute.broken_rules(plan, result.schedule) <= {"budget"}
    assert {breach.rule for breach in result.evaluation.breaches} <= {"budget"}
    assert (result.evaluation.overspend, result.value) == pytest.approx(best)
    assert result.bound == result.value == pytest.approx(brute.value(plan, result.schedule))


@settings(max_examples=50)
@given(seeds, st.sampled_from(["kcrgh", "ranked", "ratio"]))
def test_the_greedy_methods_keep_the_rules_and_never_beat_best(seed, method):
    plan = plan_of(seed, projects=7, years=3)
    assume(not conflicts(plan))
    greedy, best = solve(plan, Settings(method=method, k=1)), solve(plan, Settings(time_limit=1e-9))
    assume(not greedy.evaluation.breaches or not best.evaluation.breaches)
    assert brute.broken_rules(plan, best.schedule) <= GUIDELINES  # those may have given way to a deadline
    assert greedy.value == pytest.approx(brute.value(plan, greedy.schedule))
    if not greedy.evaluation.breaches:
        assert brute.broken_rules(plan, greedy.schedule) <= GUIDELINES
        assert best.value >= greedy.value == best.baselines.get(method, greedy.value)


@settings(max_examples=60)
@given(seeds)
def test_the_limits_on_moves_never_cost_a_firm_rule(seed):
    plan = plan_of(seed, projects=6, years=2)
    plan = replace(plan, projects=[replace(p, override="") if p.override == "in" else p for p in plan.projects])
    free = replace(plan, step=1, max_advance=None, max_delay=None, only_cuts=False)
    limits = {"budget", "pace", "resource", "exclusive"}
    broken, unavoidable = (
        {b.rule for b in solve(p, Settings(method="ranked")).evaluation.breaches} for p in (plan, free)
    )
    assert broken - limits <= {conflict.rule for conflict in conflicts(free)} | unavoidable
    assert not broken & GUIDELINES


@settings(max_examples=25)
@given(seeds)
def test_a_result_is_explained_stored_and_does_not_drift(seed):
    plan = plan_of(seed, projects=8, years=3)
    assume(not conflicts(plan))
    result = solve(plan, Settings(gap=0.01))
    assert not any("without breaking a rule" in str(reason) for reason in reasons(plan, result.schedule))
    assert all(concern.message for concern in concerns(plan, result.schedule))
    assert all(
        not text or start != 1 for text, start in zip(standings(plan, result.schedule), result.schedule, strict=True)
    )
    stored = problem_from_data(problem_to_data(plan.rescheduled(result.schedule)))
    assert [project.requested for project in stored.projects] == [project.requested for project in plan.projects]
    assert evaluate(stored).value == result.value
