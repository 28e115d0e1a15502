"""Repeat the experiment of Mira et al. (2012), section 5, on a synthetic stand-in for their plan.

    python -m benchmarks.paper

Twenty disturbed copies of a 1,573-project plan are optimized, and the gain over each copy's own schedule is
reported. The paper gives 1,354 mandatory projects for its seed but 164 for its best copy, so both are run.
"""

import random
import statistics
from dataclasses import replace

from benchmarks.solvers import print_table
from optimizer import Dependency, Problem, Settings, evaluate, solve
from optimizer.analysis.money.budgets import default_budgets, reduced_yearly
from optimizer.model.problem import Budgets
from optimizer.synthetic.utility import synthetic_plan

PROJECTS, COPIES, MANDATORY_COUNTS = 1573, 20, (1354, 164)
METHODS = {"kCRGH": Settings(method="kcrgh", k=5), "best": Settings()}


def seed_plan(mandatory: int) -> Problem:
    plan = synthetic_plan(projects=PROJECTS, dependent=0, mandatory=0)
    chosen = set(random.Random(0).sample(range(PROJECTS), mandatory))
    return replace(plan, projects=[replace(p, mandatory=i in chosen, lead_time=0) for i, p in enumerate(plan.projects)])


def disturbed(plan: Problem, rng: random.Random) -> Problem:
    """Half the costs and all risks change by a tenth; a tenth of the projects get a new dependency or status."""
    projects, unlinked = [], [project.number for project in plan.projects]
    for project in plan.projects:
        factor = rng.choice([0.9, 1.1, 1, 1])
        changes = {
            "costs": tuple(round(factor * cents) for cents in project.costs),
            "risk": project.risk * rng.choice([0.9, 1.1]),
            "mandatory": project.mandatory != (rng.random() < 0.1),
        }
        if rng.random() < 0.1:
            # As in the paper, no project that is in a dependency already is chosen, so that no cycle can form.
            unlinked = [number for number in unlinked if number != project.number]
            if needed := rng.choice([None, *unlinked]):
                unlinked.remove(needed)
                changes["depends_on"] = (Dependency(needed),)
        projects.append(replace(project, **changes))
    return replace(plan, projects=projects, budgets={})


def loose_budgets(plan: Problem) -> Budgets:
    """The first year gets the cost of all five, and each later year 5% less."""
    return {name: reduced_yearly(sum(row), 5, plan.years) for name, row in evaluate(plan).yearly_spend.items()}


def cells(copies: list[Problem], settings: Settings) -> list[str]:
    results = [solve(replace(copy), settings) for copy in copies]
    gains = [result.value / evaluate(copy).value - 1 for copy, result in zip(copies, results, strict=True)]
    return [
        f"{statistics.median(gains):+.1%}",
        f"{max(gains):+.1%}",
        f"{statistics.median(result.seconds for result in results):.2f} s",
        str(sum(result.evaluation.overspend > 0 for result in results)),
    ]


if __name__ == "__main__":
    rows = []
    for count in MANDATORY_COUNTS:
        seed = seed_plan(count)
        plans = [disturbed(seed, random.Random(number)) for number in range(COPIES)]
        by_budgets = {
            "the paper's": [replace(plan, budgets=loose_budgets(seed)) for plan in plans],
            "equal spend": [replace(plan, budgets=default_budgets(plan)) for plan in plans],
        }
        for budgets, funded in by_budgets.items():
            rows += [[f"{count:,}", budgets, name, *cells(funded, settings)] for name, settings in METHODS.items()]
    header = ["Mandatory in the seed", "Budgets", "Method", "Median gain", "Best gain", "Median time", "Overspent"]
    print_table(header, rows)
