"""The parts that the bound rests on, each against the slow way."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from optimizer.methods.best.bound.forest import Forest
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.options import Space, with_milestones
from optimizer.rules.jobs import build_model
from optimizer.rules.shapes import Links
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


@given(seeds)
def test_a_forest_gives_the_best_schedule_and_every_regret(seed):
    rng, jobs, months = np.random.default_rng(seed), 5, 4
    pairs = [rng.permutation([job, rng.integers(job)]) for job in range(1, jobs) if rng.random() < 0.8]
    before, after = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    links = Links(rule="", before=before, after=after, offset=rng.integers(-5, 6, len(pairs)))
    table = np.where(rng.random((jobs, months + 1)) < 0.2, -np.inf, rng.integers(-5, 9, (jobs, months + 1)))
    table[:, 0] = 0

    every = np.array(list(product(range(months + 1), repeat=jobs)))
    first, second = every[:, before], every[:, after]
    valid = every[((second == 0) | (first > 0) & (second >= first + links.offset)).all(axis=1)]
    sums = table[np.arange(jobs), valid].sum(axis=1)
    forced = [[sums[valid[:, job] == start].max(initial=-np.inf) for start in range(months + 1)] for job in range(jobs)]

    forest = Forest(links, jobs, months)
    starts, total = forest.best(table.copy())
    assert total == sums.max() == sums[(valid == starts).all(axis=1)]
    assert (forest.regrets(table.copy()) == total - np.array(forced)).all()


@given(seeds)
def test_stacked_rows_use_and_charge_what_the_limits_do(seed):
    model, rng = build_model(random_plan(seed, projects=8, years=3, further=True)), np.random.default_rng(seed)
    space = Space.of(model)
    starts, prices = rng.integers(37, size=space.jobs), rng.random(space.rows.count)
    used = np.concatenate([[], *(limit.member_usage(starts).sum(axis=0) for limit in model.limits)])
    assert (space.rows.used(starts) == used).all()
    space.rows.charge(table := np.zeros_like(space.value), prices)
    assert -table[np.arange(space.jobs), starts].sum() == pytest.approx(prices @ used)


@settings(max_examples=30)
@given(seeds)
def test_any_prices_give_a_true_bound(seed):
    plan, rng = random_plan(seed, further=True), np.random.default_rng(seed)
    space = Space.of(build_model(plan))
    best = brute.optimum(plan)
    if best and not best[0]:
        relaxation = Relaxation.of(space, space.rows.capacity)
        prices = rng.exponential(100, space.rows.count) / space.rows.scale * (rng.random(space.rows.count) < 0.5)
        loop_prices = rng.exponential(10, (len(relaxation.forest.loops), 13))
        assert relaxation.settled(prices / 2, loop_prices).solve(prices / 2)[1] >= best[1] - 1e-6


@given(seeds)
def test_milestones_earn_exactly_the_synergies(seed):
    plan = random_plan(seed, projects=8, years=2, further=True)
    model = build_model(plan)
    starts = np.random.default_rng(seed).integers(25, size=model.jobs)
    expected = brute.value(plan, model.project_starts(starts).tolist())
    assert Space.of(model).values(with_milestones(model, starts)).sum() == expected == model.value_of(starts)
