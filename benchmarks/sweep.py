"""Run `best` at default settings on synthetic plans with other seeds and options, beside kCRGH.

python -m benchmarks.sweep
"""

import random
import statistics

from benchmarks.solvers import print_table
from optimizer import Problem, Settings, solve
from optimizer.synthetic.utility import synthetic_plan

PLANS_BY_SIZE = {400: 6, 1573: 10, 2349: 10}


def drawn_plan(projects: int, number: int) -> Problem:
    rng = random.Random(f"{projects} {number}")
    return synthetic_plan(
        projects=projects,
        seed=rng.randrange(100, 1000),
        dependent=rng.choice([0, 0.1, 0.3, 0.6, 0.9]),
        mandatory=rng.choice([0, 0.05, 0.1, 0.3, 0.86]),
        budget=rng.choice([0.4, 0.5, 0.7, 0.9, 1, 1.2]),
        correlated=rng.random() < 0.3,
    )


def row(projects: int, count: int) -> list[str]:
    results = [solve(drawn_plan(projects, number)) for number in range(count)]
    greedy = [solve(drawn_plan(projects, number), Settings(method="kcrgh")) for number in range(count)]
    gaps = [result.gap or 0 for result in results]
    return [
        f"{projects:,}",
        str(count),
        f"{statistics.median(gaps):.3%}",
        f"{max(gaps):.3%}",
        f"{statistics.median(result.seconds for result in results):.1f} s",
        f"{statistics.median(1 - g.value / r.value for g, r in zip(greedy, results, strict=True)):.2%}",
    ]


if __name__ == "__main__":
    header = ["Projects", "Plans", "Median gap", "Worst gap", "Median time", "kCRGH's median shortfall"]
    print_table(header, [row(projects, count) for projects, count in PLANS_BY_SIZE.items()])
