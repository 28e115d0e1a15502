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


def with_money_rules(plan, seed):
    """A random mix of funds, inflation, discounting, floors and alternatives. Project 2 may be one to 1."""
    rng = random.Random(f"money {seed}")
    score, has_choice = rng.choice([plan.score, plan.score, "npv"]), rng.random() < 0.5
    shares = [[], [("A", 100)], [("A", 60), ("B", 40)], [("C", 33), ("B", 67)]]
    shares += [[("A", 60), ("B", 100)], [("B", 100), ("C", 100)], [("C", 50), ("A", 50), ("B", 50)]] * 2 * has_choice

    def changed(project):
        half = [cents // 2 for cents in project.costs]
        amounts = {"B": half, rng.choice(["A", ""]): [c - h for c, h in zip(project.costs, half, strict=True)]}
        funding = (
            {"fund_costs": amounts} if half and rng.random() < 0.2 else {"funding_shares": tuple(rng.choice(shares))}
        )
        return replace(
            project,
            risk=project.risk - 30 * (score == "npv"),
            may_be_negative=True,
            risk_growth=rng.choice([0, 0, 10, -20]),
            extra={"Ward": rng.choice("12"), "km": str(rng.randint(0, 5))},
            **funding,
        )

    def row(most):
        return [None if rng.random() < 0.2 else rng.randint(0, most) for _ in range(plan.years)]

    projects, size = [changed(project) for project in plan.projects], 4000 * len(plan.projects) // plan.years
    if rng.random() < 0.5 and not plan.only_cuts:
        own_rules = {"mandatory": False, "deadline": None, "depends_on": (), "selected": False}
        projects[1] = replace(projects[1], alternative_to="1", **own_rules)
        projects[0] = replace(projects[0], mandatory=rng.random() < 0.3)
    rows = {"Ward: 1": size, "Min: TOTAL": size // 2, "Min: Ward: 2": size // 4, "Target: km": 800}
    rows = {name: row(most) for name, most in rows.items() if rng.random() < 0.3}
    rows |= {f"Fund: {fund}": row(size // 2) for fund in "ABC" if rng.random() < 0.6}
    over_years = ["CAPEX", "Ward: 2", *["Fund: B"] * (not has_choice)]
    return replace(
        plan,
        projects=projects,
        score=score,
        budgets={**plan.budgets, **rows},
        all_years={name: rng.randint(0, size * plan.years) for name in over_years if rng.random() < 0.2},
        carry_over=plan.carry_over and not has_choice,
        discount=rng.choice([0, 0, 8]),
        inflation=rng.choice([0, 0, 3, 25.5]),
    )


def tuned(plan, settings, parameters):
    """What `best` finds with other tuning numbers, and that schedule by project."""
    model = build_model(plan)
    outcome = run_best(
        model, settings, began=time.perf_counter(), required=place_required(model), parameters=parameters
    )
    return outcome, to_schedule(model.project_starts(outcome.starts))
