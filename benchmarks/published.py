"""Published benchmark problems, stated as plans."""

import csv
from collections import defaultdict
from itertools import islice
from pathlib import Path

from optimizer import Dependency, Problem, Project

NEWMAN1_BEST = 24_176_864.82
"""Gurobi's, as ampl/colab.ampl.com gives it."""


def mmkp(path: Path) -> Problem:
    """Khan's problems: a mandatory family of alternatives for each group, and a year for each limit."""
    numbers = map(float, path.read_text().split())
    groups, items, limits = map(int, islice(numbers, 3))
    budgets = [round(100 * capacity) for capacity in islice(numbers, limits)]
    projects = []
    for group in range(groups):
        next(numbers)
        for item in range(items):
            value, *weights = islice(numbers, 1 + limits)
            months = {12 * year + 1: round(100 * weight) for year, weight in enumerate(weights) if weight}
            first, last = min(months, default=1), max(months, default=0)
            project = Project(
                number=f"{group}.{item}",
                risk=value,
                start=first,
                costs=tuple(months.get(month, 0) for month in range(first, last + 1)),
                mandatory=not item,
                selected=not item,
                alternative_to=f"{group}.0" if item else "",
            )
            projects.append(project)
    return Problem(projects=projects, first_year=2027, years=limits, budgets={"CAPEX": budgets}, score="npv")


def mmkp_values(folder: Path) -> dict[str, float]:
    with (folder / "best.csv").open() as file:
        return {row["name"]: float(row["published_value"]) for row in csv.DictReader(file)}


def minelib(stem: Path) -> Problem:
    """A block is a project of one month that may share its predecessors' year. Resource 0 is TOTAL, and 1 a class."""
    sections, name = defaultdict(list), ""
    for line in stem.with_suffix(".cpit").read_text().splitlines():
        if ":" in line:
            name, _, line = line.partition(":")
        if line.strip() not in ("", "EOF"):
            sections[name].append(line.split())
    uses = {(block, resource): float(tons) for block, resource, tons in sections["RESOURCE_CONSTRAINT_COEFFICIENTS"]}
    above = {block: rest for block, _, *rest in map(str.split, stem.with_suffix(".prec").read_text().splitlines())}
    projects = [
        Project(
            number=block,
            classification="Ore" if (block, "1") in uses else "Waste",
            risk=float(profit),
            may_be_negative=True,
            costs=(round(100 * uses[block, "0"]),),
            depends_on=tuple(Dependency(other, -1) for other in above[block]),
        )
        for block, profit in sections["OBJECTIVE_FUNCTION"]
    ]
    budgets = defaultdict(list)
    for resource, _, _, tons in sections["RESOURCE_CONSTRAINT_LIMITS"]:
        budgets["TOTAL" if resource == "0" else "Ore"].append(100 * int(tons))
    years, discount = int(sections["NPERIODS"][0][0]), 100 * float(sections["DISCOUNT_RATE"][0][0])
    return Problem(
        projects=projects, first_year=2027, years=years, budgets=budgets, score="npv", discount=discount, step=12
    )
