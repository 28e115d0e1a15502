"""A synthetic plan of layered dependencies: early work mostly just opens the way for later work that pays."""

import math
import random

from optimizer.model import Dependency, Problem, Project
from optimizer.synthetic.utility import FIRST_YEAR, YEARS

AFFORDABLE = 0.8


def layered_plan(*, layers: int = 12, width: int = 60, seed: int = 1, is_yearly: bool = True) -> Problem:
    """Each project needs two to four of its neighbours in the layer before. Worth gathers around a few spots.

    A yearly plan counts net present value, and lets a project share its predecessors' year. Otherwise the score is a
    risk, and a project of one to three months waits for their end.
    """
    rng = random.Random(seed)
    spots = [(rng.uniform(layers / 3, layers), rng.uniform(0, width)) for _ in range(width // 10)]
    projects = []
    for layer in range(layers):
        for place in range(width):
            cost, months = rng.lognormvariate(11, 0.5), 1 if is_yearly else rng.randint(1, 3)
            richness = sum(math.exp(-(math.dist((layer, place), spot) ** 2) / 18) for spot in spots)
            worth = cost * 4 * richness * rng.lognormvariate(0, 0.5)
            near = [other for other in range(place - 2, place + 3) if 0 <= other < width] if layer else []
            needed = rng.sample(near, min(len(near), rng.randint(2, 4)))
            project = Project(
                number=f"{layer + 1}.{place + 1}",
                risk=round(worth - cost / 2 if is_yearly else worth / 1000, 2),
                may_be_negative=is_yearly,
                costs=(100 * round(cost / months),) * months,
                depends_on=tuple(Dependency(f"{layer}.{other + 1}", -1 if is_yearly else 0) for other in needed),
            )
            projects.append(project)
    budgets = {"CAPEX": [round(AFFORDABLE * sum(project.total_cost for project in projects) / YEARS)] * YEARS}
    if is_yearly:
        return Problem(projects=projects, first_year=FIRST_YEAR, budgets=budgets, score="npv", discount=8, step=12)
    return Problem(projects=projects, first_year=FIRST_YEAR, budgets=budgets)
