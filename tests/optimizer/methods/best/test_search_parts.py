"""The beam and the groups of rivals, each against the slow way or a known optimum."""

from itertools import product

import numpy as np
import pytest

from benchmarks.orlib import as_plan, chu_beasley
from benchmarks.published import NEWMAN1_BEST, minelib, mmkp, mmkp_values
from optimizer import Settings, solve
from optimizer.methods.best import Parameters
from optimizer.methods.best.beam import Decisions, beam_search, mended
from optimizer.methods.best.beam.safe_options import safe_options
from optimizer.methods.best.bound.choices import Choices
from optimizer.methods.best.bound.column_generation import ColumnGeneration
from optimizer.methods.best.bound.forest import Forest
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space, with_milestones
from optimizer.methods.greedy.kcrgh import kcrgh
from optimizer.methods.greedy.required_work import place_required
from optimizer.model import ints
from optimizer.rules import Links, build_model
from optimizer.synthetic import synthetic_plan
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.layered import layered_plan
from optimizer.synthetic.money_rules import with_money_rules
from tests.optimizer.plans import tuned


def forever():
    return np.inf


def greedy_start(plan, parameters=None):
    model = build_model(plan)
    starts = with_milestones(model, kcrgh(model, place_required(model), 1, 0))
    incumbent = Incumbent(Space.of(model, parameters), starts)
    return incumbent, Relaxation.of(incumbent.space, incumbent.capacity)


@pytest.mark.parametrize("seed", range(30))
def test_rivals_give_the_best_schedule_and_every_regret(seed):
    rng, groups, is_required = np.random.default_rng(seed), [ints([0, 2, 3]), ints([1, 4])], [seed % 2 == 0, False]
    table = np.where(rng.random((5, 3)) < 0.15, -np.inf, rng.integers(-5, 6, (5, 3)))
    every = np.array(list(product(range(3), repeat=5)))
    counts = np.array([(every[:, group] > 0).sum(axis=1) for group in groups]).T
    valid = every[((counts <= 1) & (counts >= is_required)).all(axis=1)]
    sums = table[np.arange(5), valid].sum(axis=1)
    forest = Forest(
        Links(rule="", before=ints([]), after=ints([]), offset=ints([])), 5, 2, Choices(groups, is_required, [])
    )
    assert forest.best(table.copy())[1] == sums.max()
    if sums.max() > -np.inf:
        forced = [[sums[valid[:, job] == start].max() for start in range(3)] for job in range(5)]
        assert (forest.regrets(table.copy()) == sums.max() - np.array(forced)).all()


@pytest.mark.parametrize("seed", range(6))
def test_a_beam_that_is_wide_enough_finds_the_optimum(seed):
    plan = synthetic_plan(projects=7, seed=seed, dependent=0.5, mandatory=0, budget=0.8)
    (incumbent, relaxation), rng = greedy_start(plan), np.random.default_rng(seed)
    root = ColumnGeneration(relaxation, forever).solve(relaxation, np.zeros(incumbent.space.rows.count))
    core = incumbent.space.useful | incumbent.options
    decisions = Decisions(relaxation, root.prices, root.regrets(), core, incumbent.starts, rng)
    found, _ = beam_search(decisions, 50_000, incumbent.value - 1, rng, forever)
    assert incumbent.space.permits(found)
    assert (incumbent.used_by(found) <= incumbent.capacity).all()
    assert incumbent.space.values(found).sum() == pytest.approx(solve(plan, Settings(gap=0)).value)


def priced(plan):
    incumbent, relaxation = greedy_start(plan)
    root = ColumnGeneration(relaxation, forever).solve(relaxation, np.zeros(incumbent.space.rows.count))
    return incumbent, root, relaxation.solve(root.prices)[0]


@pytest.mark.parametrize("seed", range(3))
def test_one_narrow_beam_fills_a_knapsack_of_like_items_with_nothing_to_beat(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1000, (5, 200))
    profits = weights.mean(axis=0) + 500 * rng.random(200)
    incumbent, root, base = priced(as_plan(profits.round().tolist(), weights.tolist(), (weights.sum(1) // 4).tolist()))
    decisions = Decisions(root.relaxation, root.prices, root.regrets(), incumbent.space.useful, base, rng)
    found, _ = beam_search(decisions, 500, 0.95 * root.bound, rng, forever)
    assert (incumbent.used_by(found) <= incumbent.capacity).all()
    assert incumbent.space.values(found).sum() > 0.995 * root.bound


@pytest.mark.parametrize("has_funds", [False, True])
def test_mending_brings_a_schedule_within_every_limit_for_little_value(has_funds):
    plan = synthetic_plan(projects=400, seed=4, dependent=0.3, budget=0.8)
    plan = with_money_rules(synthetic_plan(projects=400, dependent=0), families=20, minimums=0) if has_funds else plan
    incumbent, root, base = priced(plan)
    space, rng = incumbent.space, np.random.default_rng(0)
    assert (incumbent.used_by(base) > incumbent.capacity).any()
    found, _ = mended(root.relaxation, root.prices, space.useful, base, rng, forever)
    assert space.permits(found)
    assert (incumbent.used_by(found) <= incumbent.capacity).all()
    assert space.values(found).sum() > 0.98 * root.bound


def test_any_mix_of_safe_options_keeps_crews_groups_and_the_links_that_were_cut():
    incumbent, relaxation = greedy_start(with_further_rules(synthetic_plan(projects=200), groups=10, resources=8))
    space, rng = incumbent.space, np.random.default_rng(0)
    for _ in range(20):
        options, kept = safe_options(relaxation, space.useful | incumbent.options, incumbent.starts, rng)
        shuffled = options.where(rng.permutation(len(options.job)))
        mix, starts = shuffled.where(np.unique(shuffled.unit, return_index=True)[1]), np.zeros(space.jobs, dtype=int)
        starts[mix.job] = mix.start
        assert (starts != incumbent.starts).sum() > 50
        assert (space.rows.used(starts) <= incumbent.capacity)[~space.rows.is_plan_wide].all()
        first, second = starts[space.links.before], starts[space.links.after]
        broken = space.links.where((second > 0) & ((first == 0) | (second < first + space.links.offset)))
        assert set(zip(broken.before, broken.after, strict=True)) <= set(zip(kept.before, kept.after, strict=True))


@pytest.mark.parametrize("is_dense", [False, True])
def test_one_core_and_two_give_the_same_schedule(monkeypatch, is_dense):
    plan = layered_plan(layers=6, width=20) if is_dense else synthetic_plan(projects=80, seed=3, budget=0.7)
    settings = Settings(gap=1e-6, time_limit=600)
    one_round = {
        "opening_work": 1,
        "patience": 1,
        "progress": 1,
        "worthwhile_gain": 1e9,
        "small_patience": 1,
        "first_annealings": 1,
    }
    short = Parameters(**one_round, round_work=5_000_000, core_nodes=1, few_options=0, proof_options_per_second=0)
    monkeypatch.setenv("PPS_SOLVER_CORES", "2")
    outcome, on_two = tuned(plan, settings, short)
    monkeypatch.setenv("PPS_SOLVER_CORES", "1")
    assert (outcome.stopped_by, on_two) == ("stalled", tuned(plan, settings, short)[1])


def test_minelib_newman1(public_data):
    steps = []
    result = solve(
        minelib(public_data / "minelib" / "newman1"),
        Settings(time_limit=120),
        on_progress=steps.append,
        should_stop=lambda: bool(steps) and steps[-1].value > 0.999 * NEWMAN1_BEST,
    )
    assert not result.evaluation.breaches
    assert result.bound > NEWMAN1_BEST >= result.value - 0.01 > 0.999 * NEWMAN1_BEST


@pytest.mark.parametrize("name", ["I01", "I02"])
def test_mmkp(public_data, name):
    result = solve(mmkp(public_data / "mmkp" / name), Settings(gap=0, time_limit=120))
    assert result.value == result.bound == mmkp_values(public_data / "mmkp")[name]


def test_the_optimum_of_a_knapsack_lies_outside_the_first_branch(public_data):
    (plan, optimum), steps = chu_beasley(public_data / "orlib", 2)[2], []
    result = solve(
        plan,
        Settings(time_limit=120),
        on_progress=steps.append,
        should_stop=lambda: bool(steps) and steps[-1].value >= optimum,
    )
    assert result.value == optimum
