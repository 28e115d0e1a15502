"""Solve OR-Library's capital budgeting problems as plans, and compare with their published optima.

    python -m benchmarks.orlib FOLDER

FOLDER holds mknap1.txt (Petersen), mknapcb1.txt (Chu and Beasley) and chubeas-best.txt with the latter's optima.
"""

import argparse
import statistics
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from optimizer import Problem, Project, Settings, solve

CENTS_PER_WEIGHT = 1000


def read_problems(path: Path) -> Iterator[tuple[Problem, float]]:
    """Each problem with the optimum that the file states, which may be 0 for unknown."""
    numbers = map(float, path.read_text().split())
    for _ in range(int(next(numbers))):
        items, limits, optimum = islice(numbers, 3)
        profits = list(islice(numbers, int(items)))
        weights = [list(islice(numbers, int(items))) for _ in range(int(limits))]
        yield as_plan(profits, weights, list(islice(numbers, int(limits)))), optimum


def chu_beasley(folder: Path, number: int) -> list[tuple[Problem, float]]:
    """The problems of mknapcb1 or mknapcb2, each with its optimum."""
    lines, prefix = (folder / "chubeas-best.txt").read_text().splitlines(), {1: "OR5x100", 2: "OR5x250"}[number]
    optima = [float(line.split()[1]) for line in lines if line.startswith(prefix)]
    return list(zip((plan for plan, _ in read_problems(folder / f"mknapcb{number}.txt")), optima, strict=True))


def as_plan(profits: list[float], weights: list[list[float]], capacities: list[float]) -> Problem:
    """A year for each limit. Projects last one month less than the horizon, so only month 1 earns: the profit.

    One cent marks each end of a project, since a weight may be zero. The budgets allow for those cents.
    """
    projects = []
    for item, profit in enumerate(profits):
        costs = [1, *[0] * (12 * len(weights) - 3), 1]
        for year, row in enumerate(weights):
            costs[12 * year + 1] = round(CENTS_PER_WEIGHT * row[item])
        projects.append(Project(number=str(item + 1), risk=profit, costs=tuple(costs)))
    budgets = [round(CENTS_PER_WEIGHT * capacity) + 2 * len(profits) for capacity in capacities]
    return Problem(projects=projects, first_year=2027, years=len(weights), budgets={"CAPEX": budgets})


def main(folder: Path) -> None:
    print("| Set | Settings | Problems | Optimum found | Proven | Mean shortfall | Worst | Mean time |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    report("mknap1", "gap 0", Settings(gap=0), list(read_problems(folder / "mknap1.txt")))
    report("mknapcb1", "default", Settings(), chu_beasley(folder, 1))


def report(name: str, label: str, settings: Settings, problems: list[tuple[Problem, float]]) -> None:
    results = [solve(plan, settings) for plan, _ in problems]
    shortfalls = []
    for result, (_, optimum) in zip(results, problems, strict=True):
        if result.evaluation.breaches or not result.value - 1e-6 <= optimum <= (result.bound or 0) + 1e-6:
            raise SystemExit(f"{name}: value {result.value} and bound {result.bound} contradict optimum {optimum}")
        shortfalls.append(1 - result.value / optimum)
    print(
        f"| {name} | {label} | {len(results)} | {sum(shortfall < 1e-9 for shortfall in shortfalls)} "
        f"| {sum(result.gap == 0 for result in results)} | {statistics.mean(shortfalls):.4%} | {max(shortfalls):.4%} "
        f"| {statistics.mean(result.seconds for result in results):.2f} s |"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    main(parser.parse_args().folder)
