"""A portfolio's projects, filtered, sorted and totalled."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from optimizer import Evaluation, Project
from optimizer.messages import words
from optimizer.model import RULE_FIELDS, Kind
from portfolios.reports.display.figures import synergy_value
from portfolios.reports.display.measures import Measures
from portfolios.reports.projects.search import folded, matcher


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
    "overridden": (_("Overridden"), lambda row: row.project.is_overruled),
    "kept": (_("Kept in place"), lambda row: row.project.kept_in_place),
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
_GROUPS = [rule.name for rule in RULE_FIELDS if rule.kind is Kind.GROUP]
_LISTS = [rule.name for rule in RULE_FIELDS if rule.kind is Kind.NAMES]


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

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.judged.problem)

    @property
    def synergy(self) -> float:
        return synergy_value(self.judged.value, self.judged.project_values)

    def views(self) -> list[tuple[str, Any]]:
        """Names and labels. Work that is kept in place is offered only where there is some."""
        has_kept = any(project.kept_in_place for project in self.judged.problem.projects)
        return [(name, label) for name, (label, _test) in VIEWS.items() if name != "kept" or has_kept]

    def headers(self) -> list[dict[str, Any]]:
        """With the order that a click asks for: figures go largest first."""
        found = []
        for name, (title, _key) in COLUMNS.items():
            order = {name: "ascending", f"-{name}": "descending"}.get(self.sort)
            descends_next = order == "ascending" if order else name in FIGURES
            following = f"-{name}" if descends_next else name
            found.append(
                {
                    "title": self.measures.worth.listed_name if name == "risk" else title,
                    "order": order,
                    "next": following,
                    "is_figure": name in FIGURES,
                }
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
        asked, calendar = self.query.get, self.judged.problem.calendar
        matches = matcher(asked("q", ""))
        tests: dict[str, Callable[[Row], object]] = {
            "area": lambda row: row.project.area == asked("area"),
            "class": lambda row: row.project.classification == asked("class"),
            "show": VIEWS.get(asked("show", ""), ("", bool))[1],
            "year": lambda row: row.start and calendar.year_label(calendar.year_of(row.start)) == asked("year"),
            "q": lambda row: matches(*searched_texts(row.project)),
        }
        return [test for name, test in tests.items() if asked(name)]


def searched_texts(project: Project) -> tuple[str, ...]:
    groups = [getattr(project, name) for name in _GROUPS]
    groups += [label for name in _LISTS for label in getattr(project, name)]
    return project.number, project.description, project.area, project.classification, *groups, *project.extra.values()
