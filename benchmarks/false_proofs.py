"""Hold `best`'s bound against enumeration on small synthetic plans whose costs and risks span many magnitudes.

python -m benchmarks.false_proofs [--plans 50000] [--first-seed 0]
"""

import argparse
import logging
import random
from collections import Counter

import numpy as np

from optimizer import Problem, Project, Settings, solve

MOST_COMBINATIONS = 200_000
NOISE = 1e-9


def wide_plan(seed: int) -> Problem:
    """7 to 11 projects costing from 10 to 300 million. Budgets are often just what some of them cost, or a cent off."""
    rng = random.Random(seed)
    years, recoveries = rng.choice([1, 2, 2, 2, 2, 2, 3]), rng.choice([0, 0, 0.3])
    risk_digits, required = rng.choice([0, 0, 0, 6, 12]), rng.choice([0, 0, 0, 0.15])

    def cents() -> int:
        return round(10 ** rng.uniform(3, 10.48))

    projects, combinations = [], 1
    for number in range(rng.randint(7, 11)):
        costs = [cents()]
        if rng.random() < recoveries:  # in the same year or the next, and never more than was spent
            costs += [*[0] * rng.choice([0, 11]), -rng.randint(1, costs[0])]
        # Later projects may only take the last years, which keeps the enumeration small.
        open_years = years if combinations * (years + 1) * 2 ** (10 - number) <= MOST_COMBINATIONS else 1
        combinations *= open_years + 1
        projects.append(
            Project(
                number=str(number),
                risk=10 ** rng.uniform(-3, risk_digits - 3) if risk_digits else rng.randint(1, 100),
                costs=tuple(costs),
                lead_time=12 * (years - open_years) + 1,
                override="in" if rng.random() < required else "",
            )
        )

    def budget() -> int:
        some = sum(project.costs[0] for project in rng.sample(projects, rng.randint(1, 4)))
        return max(0, rng.choice([some, some, some, some + rng.randint(-2, 2), round(some * rng.uniform(0.5, 2))]))

    budgets = {"CAPEX": [budget() for _ in range(years)]}
    return Problem(projects=projects, first_year=2027, years=years, budgets=budgets, carry_over=rng.random() < 0.1)


def yearly(plan: Problem, project: Project, start: int | None) -> tuple[int, ...]:
    spend = np.zeros(plan.years + 2, dtype=np.int64)
    for month, cents in enumerate(project.costs if start else (), start or 0):
        spend[(month - 1) // 12] += cents
    return tuple((spend.cumsum() if plan.carry_over else spend)[: plan.years].tolist())


def enumerated(plan: Problem) -> tuple[np.ndarray, np.ndarray]:
    """The spend by year and the value of every schedule; of a project's starts that spend alike, only the best."""
    spend, value = np.zeros((1, plan.years), dtype=np.int64), np.zeros(1)
    for project in plan.projects:
        options = {} if project.override else {yearly(plan, project, None): 0.0}
        for start in range(project.lead_time, plan.months + 1):
            worth = project.risk * max(0, plan.months + 1 - start - len(project.costs))
            uses = yearly(plan, project, start)
            options[uses] = max(worth, options.get(uses, 0))
        spend = (spend[:, None] + np.array(list(options))).reshape(-1, plan.years)
        value = (value[:, None] + np.array(list(options.values()))).ravel()
    return spend, value


def verdict(seed: int) -> str:
    """`proven`, or what is amiss."""
    plan, bounds = wide_plan(seed), []
    result = solve(plan, Settings(gap=0, time_limit=60), on_progress=lambda step: bounds.append(step.bound))
    budget = np.cumsum(plan.budgets["CAPEX"]) if plan.carry_over else np.array(plan.budgets["CAPEX"])
    used = np.sum([yearly(plan, *pair) for pair in zip(plan.projects, result.schedule, strict=True)], axis=0)
    spend, value = enumerated(plan)
    optimum = value[(spend <= np.maximum(budget, used)).all(axis=1)].max()
    if min(result.bound, *bounds) < (1 - 2 * NOISE) * optimum:
        return "false bound"
    if np.maximum(used - budget, 0).sum() > np.maximum(spend - budget, 0).sum(axis=1).min():
        return "avoidable overspend"
    return "proven" if result.gap == 0 else "not proven" if result.value >= (1 - NOISE) * optimum else "not the optimum"


class Refutations(logging.Handler):
    """Counts the false bounds that `best` caught by itself."""

    count = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.count += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plans", type=int, default=50_000)
    parser.add_argument("--first-seed", type=int, default=0)
    options, counts, refutations = parser.parse_args(), Counter[str](), Refutations()
    logging.getLogger("optimizer").addHandler(refutations)
    for seed in range(options.first_seed, options.first_seed + options.plans):
        before, found = refutations.count, verdict(seed)
        found = "false bound, caught" if refutations.count > before else found
        counts[found] += 1
        if found != "proven":
            print(f"Seed {seed}: {found}", flush=True)
    print(dict(counts))


if __name__ == "__main__":
    main()
