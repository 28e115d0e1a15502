"""Small random plans, repeatable from a seed, that are cheap enough for brute force."""

import random
import time
from dataclasses import replace

from hypothesis import strategies as st

from optimizer import Dependency, Problem, Project
from optimizer.methods.best import run_best
from optimizer.methods.greedy.required_work import place_required
from optimizer.model import to_schedule
from optimizer.rules import build_model

seeds = st.integers(0, 2**32)


def random_plan(seed, *, projects=4, years=1, further=False):
    """With `further`, every rule is mixed in, contradictions included."""
    rng = random.Random(seed)
    months = 12 * years

    def sometimes(chance, value, otherwise):
        return value if rng.random() < chance else otherwise

    def amount():
        return sometimes(0.08, -1, 1) * rng.randint(1, 4000)

    rows = []
    for index in range(projects):
        costs = [amount() for _ in range(rng.choice([0, 1, 1, 2, 3, 4, 7]))]
        if len(costs) > 2 and rng.random() < 0.3:
            costs[1] = 0
        earlier = rng.sample(range(index), min(index, sometimes(0.35, rng.randint(1, 2 if further else 1), 0)))
        fields = {
            "number": str(index + 1),
            "classification": rng.choice(["CAPEX", "OPEX"]),
            "area": rng.choice(["North", "South"]),
            "risk": sometimes(0.1, 0, rng.randint(1, 400) / 4),
            "costs": tuple(costs),
            "start": rng.randint(1, months + 1),
            "selected": rng.random() < 0.8,
            "mandatory": rng.random() < 0.15,
            "lead_time": sometimes(0.2, rng.randint(1, months), 0),
            "depends_on": tuple(Dependency(str(other + 1), rng.randint(-3, 3)) for other in earlier),
        }
        if further:
            synergy = sometimes(0.3, "S", "")
            fields |= {
                "override": sometimes(0.1, rng.choice(["pinned", "in", "out"]), ""),
                "deadline": sometimes(0.1, rng.randint(2, months + 2), None),
                "exclusive_group": sometimes(0.25, "E", ""),
                "together_group": sometimes(0.25, rng.choice("TTU"), ""),
                "synergy_group": synergy,
                "synergy_risk": 30 if synergy else 0,
                "resources": sometimes(0.4, ("crane",), ()),
                "blocked_months": sometimes(0.15, tuple(rng.sample(range(1, 13), 2)), ()),
            }
        rows.append(Project(**fields))

    def budget():
        return [sometimes(0.1, rng.choice([None, 0]), rng.randint(0, 4000 * projects // years)) for _ in range(years)]

    budgets = {"CAPEX": budget(), "OPEX": budget()}
    options = {}
    if further:
        budgets |= sometimes(0.25, {"TOTAL": budget()}, {}) | sometimes(0.25, {"Area: North": budget()}, {})
        options = {
            "carry_over": rng.random() < 0.3,
            "benefit_years": sometimes(0.25, 2, 0),
            "resource_limits": sometimes(0.2, {"crane": 2}, {}),
            "freeze_before": sometimes(0.1, rng.randint(2, 6), 1),
        }
    return Problem(projects=rows, first_year=2027, years=years, budgets=budgets, **options)


def with_practical_settings(plan, seed):
    """A random mix of the scores and the limits on moves, and of requested starts that differ from the starts."""
    rng = random.Random(f"practical {seed}")
    only_cuts = rng.random() < 0.2
    projects = [
        replace(
            project,
            requested_start=rng.choice([0, 0, 0, None, rng.randint(1, plan.months + 2)]),
            override="" if only_cuts and project.override == "in" else project.override,
        )
        for project in plan.projects
    ]
    return replace(
        plan,
        projects=projects,
        score=rng.choice(["risk", "priority"]),
        benefit_years=rng.choice([0, 1, 10]),
        no_spill=rng.random() < 0.5,
        step=rng.choice([1, 1, 3, 12]),
        max_advance=rng.choice([None, None, 0, 2, 12]),
        max_delay=rng.choice([None, None, 0, 5]),
        max_active=rng.choice([None, 1, 2]),
        only_cuts=only_cuts,
    )


def tuned(plan, settings, parameters):
    """What `best` finds with other tuning numbers, and that schedule by project."""
    model = build_model(plan)
    outcome = run_best(
        model, settings, began=time.perf_counter(), required=place_required(model), parameters=parameters
    )
    return outcome, to_schedule(model.project_starts(outcome.starts))
