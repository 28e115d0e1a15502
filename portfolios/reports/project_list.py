"""A portfolio's projects, filtered, sorted and totalled."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from optimizer import Evaluation, Project
from optimizer.messages import words
from portfolios.reports.search import folded, matcher


class Row(NamedTuple):
    project: Project
    position: int
    start: int | None
    value: float
    is_breaking: bool


VIEWS: dict[str, tuple[Any, Callable[[Row], object]]] = {
    "selected": (_("Selected"), lambda row: row.start),
    "out": (_("Left out"), lambda row: row.start is None),
    "mandatory": (_("Mandatory"), lambda row: row.project.mandatory),
    "overridden": (_("Overridden"), lambda row: row.project.override),
    "dependent": (_("With a predecessor"), lambda row: row.project.depends_on),
    "breaking": (_("Breaking a rule"), lambda row: row.is_breaking),
}
COLUMNS: dict[str, tuple[Any, Callable[[Row], Any]]] = {
    "number": (_("Project"), lambda row: words.natural_key(row.project.number)),
    "description": (_("Description"), lambda row: folded(row.project.description)),
    "class": (_("Class"), lambda row: folded(row.project.classification)),
    "area": (_("Area"), lambda row: words.natural_key(folded(row.project.area))),
    "start": (_("Start"), lambda row: (row.start is None, row.start)),
    "months": (_("Months"), lambda row: row.project.duration),
    "cost": (_("Cost"), lambda row: row.project.total_cost),
    "risk": (_("Risk"), lambda row: row.project.risk),
    "value": (_("Value"), lambda row: row.value),
}
FIGURES = ("months", "cost", "risk", "value")
FILTERS = ("q", "area", "class", "show", "year")


@dataclass(frozen=True)
class ProjectList:
    judged: Evaluation
    query: Mapping[str, Any]
    """The page's address: `FILTERS`, and `sort` with a column, or `-` and a column."""

    @cached_property
    def rows(self) -> list[Row]:
        problem = self.judged.problem
        breaking = {number for breach in self.judged.breaches for number in breach.projects}
        values = self.judged.project_values.tolist()
        rows = [
            Row(project, index, start, value, project.number in breaking)
            for index, (project, start, value) in enumerate(
                zip(problem.projects, problem.schedule, values, strict=True)
            )
        ]
        for test in self._tests():
            rows = list(filter(test, rows))
        return sorted(rows, key=COLUMNS[self.sort.lstrip("-")][1], reverse=self.sort.startswith("-"))

    @property
    def sort(self) -> str:
        asked: str = self.query.get("sort", "")
        return asked if asked.removeprefix("-") in COLUMNS else "number"

    @property
    def is_filtered(self) -> bool:
        return any(self.query.get(name) for name in FILTERS)

    @property
    def synergy(self) -> float:
        """The part of the portfolio's value that belongs to no single project."""
        return round(self.judged.value - math.fsum(self.judged.project_values.tolist()), 2)

    def headers(self) -> list[dict[str, Any]]:
        """With the order that a click asks for: figures go largest first."""
        found = []
        for name, (title, _key) in COLUMNS.items():
            order = {name: "ascending", f"-{name}": "descending"}.get(self.sort)
            descends_next = order == "ascending" if order else name in FIGURES
            found.append(
                {"title": title, "order": order, "next": "-" * descends_next + name, "is_figure": name in FIGURES}
            )
        return found

    def totals(self) -> dict[str, float]:
        return {
            "selected": sum(row.start is not None for row in self.rows),
            "cost": sum(row.project.total_cost for row in self.rows),
            "risk": sum(row.project.risk for row in self.rows),
            "value": sum(row.value for row in self.rows),
        }

    def _tests(self) -> list[Callable[[Row], object]]:
        asked, first_year = self.query.get, self.judged.problem.first_year
        matches = matcher(asked("q", ""))
        tests: dict[str, Callable[[Row], object]] = {
            "area": lambda row: row.project.area == asked("area"),
            "class": lambda row: row.project.classification == asked("class"),
            "show": VIEWS.get(asked("show", ""), ("", bool))[1],
            "year": lambda row: row.start and str(first_year + (row.start - 1) // 12) == asked("year"),
            "q": lambda row: matches(*searched_texts(row.project)),
        }
        return [test for name, test in tests.items() if asked(name)]


def searched_texts(project: Project) -> tuple[str, ...]:
    groups = (project.exclusive_group, project.together_group, project.synergy_group, *project.resources)
    return project.number, project.description, project.area, project.classification, *groups, *project.extra.values()
