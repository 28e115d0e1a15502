"""Synthetic plans, for the demo, the tests and the benchmarks.

They are shaped after the published figures of the paper's plan: 20 areas, 19% CAPEX projects and
about 204,000 per project. The distributions are assumptions, since that plan is not public.
"""

import random
from dataclasses import dataclass, replace
from typing import Any

from optimizer.analysis import default_budgets
from optimizer.model import MONTHS_PER_YEAR, Calendar, Dependency, Problem, Project

FIRST_YEAR, YEARS, DETAILED_YEARS = 2027, 5, 2
WORKS = ["Overhaul", "Inspect", "Replace", "Refurbish", "Upgrade", "Repaint", "Test", "Repair"]
ASSETS = [
    "turbine runner", "spillway gate", "stator winding", "step-up transformer", "governor",
    "trash rack", "gantry crane", "drainage pumps", "protection relays", "penstock", "dam piezometers",
]  # fmt: skip

BENCHMARK_PLANS: dict[str, dict[str, Any]] = {
    "paper": {"projects": 1573, "dependent": 0, "seed": 1},
    "utility": {"seed": 2},
    "tight": {"seed": 3, "budget": 0.6},
    "chains": {"seed": 4, "dependent": 0.6, "budget": 0.8, "mandatory": 0.05},
    "correlated": {"seed": 5, "correlated": True, "budget": 0.7},
    "x10": {"projects": 23490, "seed": 7, "budget": 0.8},
}


def synthetic_plan(
    *,
    projects: int = 2349,
    seed: int = 1,
    dependent: float = 0.1,
    mandatory: float = 0.1,
    budget: float = 1.0,
    correlated: bool = False,
) -> Problem:
    """A plan whose own schedule keeps every rule, with budgets at `budget` times what it spends.

    `dependent` and `mandatory` are shares of the projects. With `correlated`, risk follows cost,
    which is hard for greedy methods.
    """
    rng = random.Random(seed)
    drafts = sorted((_draft(rng, correlated) for _ in range(projects)), key=lambda draft: draft.start)
    numbers = [str(number) for number in rng.sample(range(1, projects + 1), projects)]
    rows = []
    for index, draft in enumerate(drafts):
        links = []
        if index and rng.random() < dependent:
            other = rng.randrange(index)
            lag = min(rng.randint(-3, 6), draft.start - drafts[other].start - len(drafts[other].costs))
            if lag >= -12:
                links.append(Dependency(numbers[other], lag))
        rows.append(
            Project(
                number=numbers[index],
                lead_time=rng.randint(1, min(draft.start, 18)) if rng.random() < 0.1 else 0,
                mandatory=rng.random() < mandatory,
                area=f"Plant {rng.randint(1, 20):02}",
                description=f"{rng.choice(WORKS)} {rng.choice(ASSETS)}, unit {rng.randint(1, 6)}",
                depends_on=tuple(links),
                **vars(draft),
            )
        )
    plan = Problem(projects=sorted(rows, key=lambda row: int(row.number)), first_year=FIRST_YEAR, years=YEARS)
    spend = default_budgets(plan).items()
    return replace(plan, budgets={name: [100 * round((c or 0) // 100 * budget) for c in row] for name, row in spend})


@dataclass(frozen=True)
class _Draft:
    classification: str
    risk: float
    start: int
    costs: tuple[int, ...]


def _draft(rng: random.Random, correlated: bool) -> _Draft:
    capex = rng.random() < 0.19
    total = rng.lognormvariate(12.5 if capex else 10.4, 1.3)
    noise = rng.uniform(0.95, 1.05) if correlated else rng.lognormvariate(0, 1.1)
    risk = round(noise * (total / 4000 if correlated else (total / 100) ** 0.45), 2)

    start = rng.randrange(24) if rng.random() < 0.7 else rng.randrange(24, 58)
    length = min(60 - start, max(1, round(rng.lognormvariate(2.1 if capex else 1.1, 0.8))))
    weights = [rng.uniform(0.3, 1.7) for _ in range(length)]
    months = [0] * 60
    for offset, weight in enumerate(weights):
        months[start + offset] = max(12, round(total * weight / sum(weights)))
    # Like the paper's spreadsheet, the plan knows only yearly totals after its first two years.
    for year in range(DETAILED_YEARS, YEARS):
        span = slice(Calendar.first_month(year) - 1, Calendar.last_month(year))
        months[span] = [sum(months[span]) // MONTHS_PER_YEAR] * MONTHS_PER_YEAR
    active = [month for month, cost in enumerate(months) if cost]
    costs = tuple(100 * cost for cost in months[active[0] : active[-1] + 1])
    return _Draft("CAPEX" if capex else "OPEX", risk, active[0] + 1, costs)
