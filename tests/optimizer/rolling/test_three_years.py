"""Three rolls in a row lose no cent and no date."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from optimizer import evaluate
from optimizer.rolling import Actual, as_planned, reconciliation, roll
from optimizer.synthetic import BENCHMARK_PLANS, synthetic_city, synthetic_plan

DEMOS = {
    "utility": cache(lambda: synthetic_plan(**BENCHMARK_PLANS["utility"])),
    "city": cache(lambda: replace(synthetic_city(), inflation=0)),
}
"""In constant prices, where every figure is exact. The last test has the city's inflation."""


def payments(problem):
    """By project and civil month."""
    return {
        (project.number, problem.date(month)): cents
        for project in problem.projects
        for month, cents in enumerate(project.costs, project.start or 1)
        if cents and (project.selected or project.mandatory) and project.start
    }


def random_actuals(problem, rng):
    actuals = {}
    for number, planned in as_planned(problem).items():
        if rng.random() < (0.4 if planned.has_begun else 0.03):
            spent = round(problem.projects[problem.position[number]].total_cost * rng.uniform(0.1, 1.3))
            actuals[number] = rng.choice(
                [
                    Actual("done", spent, finish=rng.randint(1, 12)),
                    Actual("under way", spent),
                    Actual("under way", spent, rng.randrange(10**7), rng.choice([None, rng.randint(13, 40)])),
                    Actual("not started"),
                    Actual("cancelled", spent // 10),
                ]
            )
    return actuals


@pytest.mark.parametrize("demo", DEMOS)
def test_as_planned_every_payment_stays_in_its_month(demo):
    problem = DEMOS[demo]()
    due = payments(problem)
    for _ in range(3):
        year, rolled, spent = problem.first_year, roll(problem), Counter()
        for (number, date), cents in due.items():
            spent[number] += cents * (date.year == year)
        assert {entry.number: entry.spent for entry in rolled.entries if entry.spent} == {
            number: cents for number, cents in spent.items() if cents
        }
        assert {each.rule for each in evaluate(rolled.problem).breaches} <= {
            "budget",
            "minimum",  # of the added year
            *(each.rule for each in evaluate(problem).breaches),
        }
        problem = rolled.problem
        assert payments(problem) == {key: cents for key, cents in due.items() if key[1].year > year}


@pytest.mark.parametrize("demo", DEMOS)
def test_with_random_actuals(demo):
    problem, rng = DEMOS[demo](), random.Random(1)
    for _ in range(3):
        actuals = random_actuals(problem, rng)
        rolled, planned = roll(problem, actuals), as_planned(problem)
        new = rolled.problem
        *steps, total = (cents for _, cents in reconciliation(rolled.entries))
        assert (steps[0], sum(steps), total) == (problem.total_costs.sum(), total, new.total_costs.sum())
        assert -steps[1] == sum(actual.spent or 0 for actual in (planned | actuals).values())
        for before in problem.projects:
            actual = actuals.get(before.number, planned[before.number])
            assert (before.number in new.position) == (actual.status in ("under way", "not started"))
            now = new.projects[new.position.get(before.number, 0)]
            if actual.status == "under way":
                owed = max(before.total_cost - actual.spent, 0) if actual.remaining is None else actual.remaining
                assert (now.total_cost, now.mandatory) == (owed, True)
                assert not actual.finish or new.date(now.start + now.duration - 1) == problem.date(actual.finish)
            elif actual.status == "not started":
                assert now.costs == before.costs
                assert not before.start or new.date(now.start) == max(problem.date(before.start), new.date(1))
        problem = new


def test_under_inflation_each_projects_spend_moves_by_rounding_at_most():
    problem, rng = synthetic_city(), random.Random(2)
    assert problem.inflation

    def spending(plan, numbers):
        positions = np.array([plan.position[number] for number in numbers])
        return plan.spending(positions, evaluate(plan).starts[positions])

    for _ in range(3):
        new = roll(problem).problem
        moved = spending(new, new.position)[:, :-1] - spending(problem, new.position)[:, 1:]
        assert abs(moved).max() <= 3
        rolled = roll(problem, random_actuals(problem, rng))
        *steps, total = (cents for _, cents in reconciliation(rolled.entries))
        assert sum(steps) == total == rolled.problem.total_costs.sum()
        problem = rolled.problem
