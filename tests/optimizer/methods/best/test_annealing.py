"""Annealing: it keeps every rule, finds what enumeration finds, and is loaded only where it is needed."""

import subprocess
import sys
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from optimizer.methods import warm_up
from optimizer.methods.best import Parameters
from optimizer.methods.best.anneal import annealed, kernel
from optimizer.methods.best.bound.column_generation import ColumnGeneration
from optimizer.methods.best.clock import Stopped, unhurried
from optimizer.methods.best.parameters import Climate
from optimizer.methods.best.search.searcher import is_densely_linked
from optimizer.synthetic import synthetic_plan
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.layered import layered_plan
from optimizer.synthetic.money_rules import with_money_rules
from tests.optimizer.methods.best.test_search_parts import greedy_start

CROWDED = Parameters().crowded_climate
DENSE = Parameters().dense_climate


def anneal(plan, climate=CROWDED, checkpoint=unhurried):
    incumbent, relaxation = greedy_start(plan)
    node = ColumnGeneration(relaxation, unhurried).solve(relaxation, np.zeros(incumbent.space.rows.count))
    return incumbent, annealed(node, node.regrets(), incumbent, climate, np.random.default_rng(0), checkpoint)


def small_plan(seed):
    return synthetic_plan(projects=120, seed=seed, dependent=0.6, mandatory=0.02, budget=0.7)


PLANS = {
    "links": small_plan,
    "crews and groups": lambda seed: with_further_rules(small_plan(seed), groups=4, resources=3),
    "funds and families": lambda seed: with_money_rules(small_plan(seed), families=10, minimums=2),
    "pace": lambda seed: replace(small_plan(seed), max_active=12),
    "no budgets": lambda seed: replace(layered_plan(layers=5, width=20, seed=seed), budgets={}),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", PLANS)
def test_every_schedule_keeps_every_rule(kind, seed):
    incumbent, (schedules, last, _) = anneal(PLANS[kind](seed))
    space, rows = incumbent.space, incumbent.space.rows
    values = [space.values(starts).sum() for starts in schedules]
    assert values
    assert values == pytest.approx(sorted(values, reverse=True))
    assert all(space.permits(starts) and (rows.used(starts) <= incumbent.capacity).all() for starts in schedules)
    assert space.permits(last)
    assert (rows.used(last) <= incumbent.capacity)[~rows.is_plan_wide].all()


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_the_optimum_of_a_few_linked_projects(seed):
    plan = layered_plan(layers=2, width=10, seed=seed)
    plan = replace(plan, projects=plan.projects[:15], years=1, budgets={"CAPEX": [40_000_000]})
    incumbent, (schedules, *_) = anneal(plan, replace(DENSE, coolings=5))
    space = incumbent.space
    every = np.array(list(product((0, 1), repeat=space.jobs)))
    fits = every @ plan.total_costs <= 40_000_000
    fits &= (every[:, space.links.after] <= every[:, space.links.before]).all(axis=1)
    assert space.values(schedules[0]).sum() == pytest.approx((every[fits] @ space.value[:, 1]).max())


@pytest.mark.parametrize("is_yearly", [True, False])
def test_under_dense_links_it_beats_kcrgh_by_far(is_yearly):
    plan = layered_plan(layers=6, width=20, is_yearly=is_yearly)
    assert is_densely_linked(greedy_start(plan)[1])
    incumbent, ([starts], *_) = anneal(plan, DENSE)
    assert incumbent.space.values(starts).sum() > 1.02 * incumbent.value


def test_a_long_walk_can_be_stopped_on_the_way():
    looks = []

    def checkpoint():
        looks.append(1)
        if len(looks) == 2:
            raise Stopped

    with pytest.raises(Stopped):
        anneal(small_plan(0), Climate(coolings=1, stages=(10**6, 10**6), steps=10), checkpoint)


def test_warming_up_compiles_all_that_any_plan_needs():
    warm_up()
    for make in PLANS.values():
        anneal(make(0))
    assert len(kernel.walk_on.signatures) == 1


def in_a_new_process(script):
    preamble = "from optimizer import *; from optimizer.synthetic import synthetic_plan; import sys\n"
    return subprocess.run([sys.executable, "-c", preamble + script], capture_output=True, text=True, check=True).stdout


def test_a_large_plan_and_a_tiny_one_do_not_load_numba():
    script = "[solve(synthetic_plan(projects=count)) for count in (6, 1573)]; print('numba' in sys.modules)"
    assert in_a_new_process(script) == "False\n"


def test_without_numba_a_small_plan_is_solved_all_the_same():
    script = "result = solve(synthetic_plan(projects=120, budget=0.7), Settings(gap=0, time_limit=1))"
    printed = in_a_new_process(f"sys.modules['numba'] = None; {script}; print(result.evaluation.breaches, result.gap)")
    breaches, gap = printed.split()
    assert (breaches, float(gap) < 0.05) == ("()", True)
