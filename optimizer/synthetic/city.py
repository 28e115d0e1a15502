"""A synthetic city's capital requests: amounts by year, scored by criteria, and more than it can afford."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from optimizer.analysis import practical
from optimizer.analysis.money.commitments import commitments
from optimizer.evaluation import evaluate
from optimizer.model import MONTHS_PER_YEAR, Calendar, Criterion, Problem, Project, Share, apportioned

FIRST_YEAR, YEARS, WARDS = 2027, 6, 8
AFFORDABLE = 0.85
"""The share of the requests that the budgets cover."""
INFLATION, DISCOUNT = 3, 3.5
MILLION = 10**8
"""In cents."""

SHARES = {
    "Water": (Share("Water rates", 70), Share("Water bond", 30)),
    "Transit": (Share("Transit grant", 60), Share("Transit reserve")),
}
"""Fixed for water, and a choice for transit. The other departments draw on no fund."""
LENGTH = "Main replaced, km"
PATCHED_BRIDGES = 3

STOPGAP = "Stopgap"
SAFETY, LEGISLATED, REPAIR, GROWTH, IMPROVEMENT = "Health and safety", "Legislated", "Repair", "Growth", "Improvement"
CRITERIA = (
    Criterion(
        column="Category",
        weight=60,
        points={SAFETY: 100, LEGISLATED: 100, REPAIR: 60, GROWTH: 35, IMPROVEMENT: 20, STOPGAP: 20},
    ),
    Criterion(column="Likelihood * Consequence", weight=30, worst=0, best=25),
    Criterion(column="Residents served", weight=10, worst=0, best=50_000),
)
PLACES = [
    "Alder", "Beacon Hill", "Birchwood", "Canal", "Cedar", "Eastgate", "Fairground", "Ferry", "Foundry", "Granary",
    "Harbour", "Hillcrest", "Juniper", "Lakeview", "Linden", "Maple", "Market", "Meadow", "Mill", "Northfield",
    "Orchard", "Quarry", "Ridge", "Riverside", "Southbank", "Spruce", "Station", "Summit", "Westbrook", "Willow",
]  # fmt: skip


class _Work(NamedTuple):
    department: str
    title: str
    category: str
    thousands: int
    """Its typical cost."""
    requests: int


WORKS = (
    _Work("Roads", "Resurface {} Street", REPAIR, 1400, 30),
    _Work("Roads", "Rehabilitate the {} bridge", REPAIR, 6500, 9),
    _Work("Roads", "Safer crossings on {} Avenue", SAFETY, 450, 18),
    _Work("Roads", "Widen {} Road", GROWTH, 7000, 7),
    _Work("Roads", "Cycle lanes on {} Avenue", IMPROVEMENT, 900, 14),
    _Work("Water", "Replace the {} Street water main", REPAIR, 2200, 26),
    _Work("Water", "Remove lead service lines in {}", LEGISLATED, 1300, 12),
    _Work("Water", "Sewer overflow control at {}", LEGISLATED, 5200, 6),
    _Work("Water", "Flood protection for {}", SAFETY, 3800, 8),
    _Work("Water", "Extend the trunk sewer to {}", GROWTH, 8000, 5),
    _Work("Transit", "Step-free access at {} terminal", LEGISLATED, 1600, 9),
    _Work("Transit", "Overhaul the buses of the {} routes", REPAIR, 3000, 10),
    _Work("Transit", "Bus priority on {} Road", IMPROVEMENT, 1800, 10),
    _Work("Parks", "Renew the playground in {} Park", REPAIR, 350, 24),
    _Work("Parks", "New sports field in {}", GROWTH, 1900, 10),
    _Work("Parks", "Light the {} trail", IMPROVEMENT, 280, 18),
    _Work("Buildings", "New roof for the {} arena", REPAIR, 1100, 12),
    _Work("Buildings", "Remove asbestos from the {} depot", SAFETY, 600, 9),
    _Work("Buildings", "Energy retrofit of {} Hall", IMPROVEMENT, 1200, 14),
    _Work("Buildings", "New community centre in {}", GROWTH, 12_000, 4),
    _Work("Libraries", "Renovate the {} branch", REPAIR, 1700, 11),
    _Work("Libraries", "Study rooms at the {} branch", IMPROVEMENT, 320, 10),
    _Work("Fire", "Replace the pumper at {} station", SAFETY, 950, 10),
    _Work("Fire", "New fire station in {}", GROWTH, 7500, 3),
)
_SPENDING_SHAPES = {1: (1,), 2: (2, 3), 3: (2, 5, 3), 4: (1, 3, 4, 2)}


def synthetic_city(seed: int = 1) -> Problem:
    """Its schedule is the departments' wish, which the budgets fall short of."""
    rng = random.Random(seed)
    wishes = [(work, place) for work in WORKS for place in rng.sample(PLACES, work.requests)]
    projects = [_request(rng, *wish, number=str(number)) for number, wish in enumerate(wishes, 101)]
    bridges = [project for project in projects if project.description.endswith("bridge") and not project.mandatory]
    plan = Problem(
        projects=[*projects, *map(_patch, bridges[:PATCHED_BRIDGES])],
        first_year=FIRST_YEAR,
        years=YEARS,
        score="priority",
        criteria=CRITERIA,
        currency="$",
        inflation=INFLATION,
        discount=DISCOUNT,
    )
    return practical(_with_limits(plan), is_yearly=True)


def _with_limits(plan: Problem) -> Problem:
    """One of each kind, each as a share of what the requests come to."""
    yearly = {
        "Ward: 5": 1.3,
        "Fund: Water rates": 1.2,
        "Fund: Transit grant": 0.8,
        "Fund: Transit reserve": 1.6,
    }
    bond, parks, mains = "Fund: Water bond", "Min: Area: Parks", f"Target: {LENGTH}"
    rows = {name: [None] * YEARS for name in (*yearly, bond, parks, mains)}
    wish = evaluate(replace(plan, budgets=rows)).yearly_spend
    budgets: dict[str, Sequence[int | None]] = {
        name: [_rounded(share * sum(wish[name]) / YEARS, MILLION)] * YEARS for name, share in yearly.items()
    }
    level = AFFORDABLE * sum(wish["CAPEX"]) / plan.price_levels[:YEARS].sum()
    budgets = {"CAPEX": [_rounded(level * prices, MILLION) for prices in plan.price_levels[:YEARS]], **budgets}
    budgets[bond] = [None] * YEARS
    budgets[parks] = [_rounded(0.8 * min(wish[parks]), MILLION // 10)] * YEARS
    # A bond does not refill, so it also covers what falls after the horizon, even when it is cut and work is delayed.
    (owed,) = commitments(evaluate(replace(plan, all_years={bond: 0})))
    borrowed = 1.25 * (sum(wish[bond]) + owed.later)
    all_years = {bond: _rounded(borrowed, MILLION), mains: _rounded(0.95 * wish[mains][-1], 100)}
    return replace(plan, budgets=budgets, all_years=all_years)


def _rounded(amount: float, step: int) -> int:
    return step * math.floor(amount / step)


def _patch(bridge: Project) -> Project:
    """The cheaper way, which only buys time."""
    return replace(
        bridge,
        number=f"{bridge.number}a",
        description=bridge.description.replace("Rehabilitate", "Patch"),
        costs=_by_month([round(0.35 * bridge.total_cost / 100_000)]),
        selected=False,
        alternative_to=bridge.number,
        extra={**bridge.extra, "Category": STOPGAP},
    )


def _request(rng: random.Random, work: _Work, place: str, number: str) -> Project:
    thousands = 10 * math.ceil(work.thousands * rng.lognormvariate(0, 0.45) / 10)
    years = 1 + sum(thousands > size for size in (2000, 6000, 12_000))
    by_year = apportioned(thousands, _SPENDING_SHAPES[years])
    # Work that began before the plan is under contract, and only what remains of it is listed.
    year = rng.randrange(1 - years, YEARS)
    is_pressing = work.category in (SAFETY, LEGISLATED)
    return Project(
        number=number,
        area=work.department,
        description=work.title.format(place),
        start=Calendar.first_month(max(year, 0)),
        costs=_by_month(by_year[max(-year, 0) :]),
        mandatory=year < 0,
        funding_shares=SHARES.get(work.department, ()),
        extra={
            "Category": work.category,
            "Ward": str(PLACES.index(place) % WARDS + 1),
            "Likelihood": str(rng.randint(1, 3) + 2 * (is_pressing or work.category == REPAIR)),
            "Consequence": str(rng.randint(1, 3) + 2 * is_pressing),
            "Residents served": str(100 * math.ceil(thousands * rng.lognormvariate(1.5, 0.7) / 100)),
            LENGTH: f"{thousands / 1500:.1f}" if work.title.endswith("water main") else "",
        },
    )


def _by_month(thousands_by_year: list[int]) -> tuple[int, ...]:
    return tuple(cents for each in thousands_by_year for cents in apportioned(100_000 * each, [1] * MONTHS_PER_YEAR))
