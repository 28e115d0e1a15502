"""Add funds, alternatives, minimums, inflation and discounting to a synthetic plan."""

import random
from dataclasses import replace

from optimizer.evaluation import evaluate
from optimizer.model import AREA_PREFIX, FUND_PREFIX, MINIMUM_PREFIX, Problem, Project, Share

FUNDS = ("Bond", "Federal grant", "Rates", "Reserve", "State grant")
CHOICES = (
    (Share("Federal grant", 60), Share("Bond")),
    (Share("State grant", 50), Share("Rates")),
    (Share("Reserve"), Share("Bond")),
    (Share("Federal grant", 40), Share("State grant", 40), Share("Rates", 60)),
)
FIXED = ((Share("Rates"),), (Share("Bond"),), (Share("Bond", 70), Share("Reserve", 30)))


def with_money_rules(plan: Problem, *, seed: int = 1, families: int = 200, minimums: int = 10) -> Problem:
    """Every project is paid from five funds, and a third have a choice. Inflation is 3% and the discount rate 5%.

    The last rows become alternatives to `families` of the others. Budgets and funds stand at 80% of what the plan's
    own schedule spends, and `minimums` areas must get half of what they do now in each year.
    """
    rng, projects = random.Random(seed), list(plan.projects)
    needed = {link.number for project in projects for link in project.depends_on}
    spare = [index for index, p in enumerate(projects) if not p.mandatory and p.number not in needed][::-1]
    mains = rng.sample(sorted(set(range(len(projects))) - set(spare[: 2 * families])), families)
    for main in mains:
        for _ in range(rng.randint(1, 2)):
            index = spare.pop(0)
            projects[index] = _alternative(projects[main], projects[index].number, rng)
    projects = [replace(p, funding_shares=rng.choice(CHOICES if rng.random() < 1 / 3 else FIXED)) for p in projects]

    areas = [AREA_PREFIX + area for area in rng.sample(sorted({project.area for project in projects}), minimums)]
    rows = [*plan.classes, *(FUND_PREFIX + fund for fund in FUNDS), *areas]
    plan = replace(plan, projects=projects, inflation=3, discount=5, budgets=dict.fromkeys(rows, (None,) * plan.years))
    spend = evaluate(plan).yearly_spend
    caps = {name: [cents * 8 // 10 for cents in row] for name, row in spend.items() if name not in areas}
    return replace(plan, budgets=caps | {MINIMUM_PREFIX + name: [c // 2 for c in spend[name]] for name in areas})


def _alternative(main: Project, number: str, rng: random.Random) -> Project:
    """Cheaper and no longer, and it leaves some of the risk open."""
    size = rng.uniform(0.3, 0.8)
    months = max(1, round(main.duration * rng.uniform(0.5, 1)))
    return replace(
        main,
        number=number,
        description=f"{main.description}, reduced scope",
        risk=round(main.risk * size ** rng.uniform(0.4, 1.2), 2),
        costs=(max(100, round(main.total_cost * size / months)),) * months,
        selected=False,
        mandatory=False,
        alternative_to=main.number,
    )
