"""Time and peak memory of `best` on ever larger synthetic plans, beside kCRGH. Each run has a process of its own.

python -m benchmarks.scale
"""

import multiprocessing
import resource
import statistics
from concurrent.futures import ProcessPoolExecutor

from benchmarks.solvers import print_table
from optimizer import Settings, solve
from optimizer.synthetic.utility import synthetic_plan

SEEDS_BY_SIZE = {2349: (7, 8, 9), 23_490: (7, 8, 9), 100_000: (7,)}
BEST, KCRGH = Settings(gap=0.0002, time_limit=60), Settings(method="kcrgh")


def measure(projects: int, seed: int, settings: Settings) -> tuple[float, float, float, float]:
    """Seconds, value, gap, and megabytes at the peak, the plan itself included."""
    result = solve(synthetic_plan(projects=projects, seed=seed, budget=0.8), settings)
    return result.seconds, result.value, result.gap or 0, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def row(pool: ProcessPoolExecutor, projects: int, seeds: tuple[int, ...]) -> list[str]:
    (seconds, values, gaps, memory), (greedy_seconds, greedy_values, _, _) = (
        zip(*(pool.submit(measure, projects, seed, settings).result() for seed in seeds), strict=True)
        for settings in (BEST, KCRGH)
    )
    return [
        f"{projects:,}",
        str(len(seeds)),
        f"{statistics.median(seconds):.2f} s",
        f"{max(gaps):.3%}",
        f"{max(memory):,.0f} MB",
        f"{statistics.median(greedy_seconds):.2f} s",
        f"{1 - sum(greedy_values) / sum(values):.2%}",
    ]


if __name__ == "__main__":
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as workers:
        header = ["Projects", "Plans", "Median time", "Worst gap", "Peak memory", "kCRGH's time", "kCRGH's shortfall"]
        print_table(header, [row(workers, projects, seeds) for projects, seeds in SEEDS_BY_SIZE.items()])
