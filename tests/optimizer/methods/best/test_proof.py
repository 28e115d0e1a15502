"""The bound is never false, however far apart the costs and risks are."""

import itertools
import random
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.false_proofs import verdict
from optimizer import Settings, solve
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.highs.proof import MOST_DIGITS, _in_digits
from optimizer.methods.best.tables.sparse import Entries
from optimizer.synthetic import synthetic_plan
from portfolios.spreadsheets import read_budgets, read_plan

HARD_SEEDS = [475, 520, 1465, 1519, 1638, 1870, 2023, 2413]
"""On rows scaled by their largest cost, HiGHS proves a false bound or overspends needlessly for these."""


def test_costs_from_a_thousand_to_259_million(samples):
    budgets = read_budgets((samples / "false-proof.budgets.csv").read_bytes())
    result = solve(read_plan((samples / "false-proof.csv").read_bytes(), budgets=budgets).problem)
    assert result.value == result.bound == 8511


@pytest.mark.parametrize("seeds", [HARD_SEEDS, range(100), range(100, 200)])
def test_against_enumeration(seeds):
    assert {verdict(seed) for seed in seeds} <= {"proven", "not proven"}


@pytest.mark.parametrize("seed", range(10))
def test_a_row_in_digits_only_loosens_and_with_enough_of_them_is_exact(seed):
    rng = random.Random(seed)
    amounts = np.array([rng.choice([1, 1, -1]) * round(10 ** rng.uniform(0, 15)) for _ in range(6)])
    room = amounts[:3].sum() + rng.randint(-1, 1)
    core = SimpleNamespace(entries=Entries.of(amounts[:, None]), upper=np.array([room]), heads=np.arange(6))
    for digits, taken in itertools.product(range(1, MOST_DIGITS + 1), itertools.product([0, 1], repeat=6)):
        entries, upper, columns = _in_digits(core, np.array([digits]), np.array(taken))
        assert abs(entries.amount).max() <= 10**4
        fits = (entries._replace(amount=entries.amount * columns[entries.column]).row_sums(len(upper)) <= upper).all()
        assert fits == (amounts @ taken <= room) or (fits and digits < MOST_DIGITS)


def test_a_false_bound_is_logged_and_replaced_by_a_safe_one(monkeypatch, internal_errors):
    plan = synthetic_plan(projects=60, budget=0.7)
    honest, truthful = solve(plan, Settings(gap=0.01)), Relaxation.solve
    monkeypatch.setattr(Relaxation, "solve", lambda *given: (truthful(*given)[0], honest.value / 2))
    steps = []
    result = solve(plan, on_progress=steps.append)
    assert "is under the value" in internal_errors.pop().getMessage()
    assert not result.evaluation.breaches
    assert honest.value / 2 < result.value < honest.bound <= result.bound
    assert result.stopped_by != "gap"
    assert min(step.bound for step in steps) >= honest.bound
