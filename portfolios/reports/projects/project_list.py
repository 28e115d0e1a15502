"""A portfolio's projects, filtered, sorted and totalled."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from optimizer import Evaluation, Problem, Project
from optimizer.messages import words
from optimizer.model import RULE_FIELDS, Kind, numbers_in
from portfolios.reports.display.figures import synergy_value
from portfolios.reports.display.measures import Measures
from portfolios.reports.projects.search import folded, matcher
from portfolios.reports.remembered import as_scheduled
from portfolios.services.column_keys import OWN, periods_by_key
from portfolios.services.costing import spent_in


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
FILTERS = ("q", "area", "class", "show", "year")
_GROUPS = [rule.name for rule in RULE_FIELDS if rule.kind is Kind.GROUP]
_LISTS = [rule.name for rule in RULE_FIELDS if rule.kind is Kind.NAMES]


@dataclass(frozen=True)
class ProjectList:
    problem: Problem
    query: Mapping[str, Any]
    """The page's address: `FILTERS`, own columns with a label, and `sort` with a column, or `-` and a column."""

    @property
    def judged(self) -> Evaluation:
        return as_scheduled(self.problem)

    @cached_property
    def every_row(self) -> list[Row]:
        """Unfiltered, in the problem's order."""
        return self.rows_at(range(len(self.problem.projects)))

    def rows_at(self, places: Iterable[int]) -> list[Row]:
        projects, starts, values = self.problem.projects, self.problem.schedule, self.judged.project_values.tolist()
        breaking = {number for breach in self.judged.breaches for number in breach.projects}
        return [Row(projects[at], at, starts[at], values[at], projects[at].number in breaking) for at in places]

    @cached_property
    def rows(self) -> list[Row]:
        rows = self.every_row
        for test in self._tests():
            rows = list(filter(test, rows))
        return sorted(rows, key=self._order(self.sort.removeprefix("-")), reverse=self.sort.startswith("-"))

    @cached_property
    def headers(self) -> list[str]:
        """Of the user's own columns."""
        return list(dict.fromkeys(header for project in self.problem.projects for header in project.extra))

    @cached_property
    def sort(self) -> str:
        asked: str = self.query.get("sort", "")
        return asked if asked.removeprefix("-") in self._sortable else "number"

    @property
    def is_filtered(self) -> bool:
        return any(self.query.get(name) for name in (*FILTERS, *(OWN + header for header in self.headers)))

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.problem)

    @property
    def synergy(self) -> float:
        return synergy_value(self.judged.value, self.judged.project_values)

    def views(self) -> list[tuple[str, Any]]:
        """Names and labels. Work that is kept in place is offered only where there is some."""
        has_kept = len(self.problem.having("kept_in_place"))
        return [(name, label) for name, (label, _test) in VIEWS.items() if name != "kept" or has_kept]

    def sorting(self, key: str, is_figure: bool) -> dict[str, str | None]:
        """A column's order, and the `sort` that a click asks for: figures go largest first."""
        order = {key: "ascending", f"-{key}": "descending"}.get(self.sort)
        descends_next = order == "ascending" if order else is_figure
        return {"order": order, "next": (f"-{key}" if descends_next else key) if key in self._sortable else None}

    def groups(self, key: str) -> list[tuple[str, list[int]]]:
        """Each label of a column, with the places in `rows` that have it. The blank one comes last."""
        places = defaultdict(list)
        for place, row in enumerate(self.rows):
            places[self._label(key, row)].append(place)
        return sorted(places.items(), key=lambda group: (not group[0], words.natural_key(folded(group[0]))))

    @property
    def selected(self) -> int:
        return sum(row.start is not None for row in self.rows)

    @cached_property
    def _sortable(self) -> set[str]:
        return {*COLUMNS, *periods_by_key(self.problem.calendar), *(OWN + header for header in self.headers)}

    def _order(self, key: str) -> Callable[[Row], Any]:
        if key in COLUMNS:
            return COLUMNS[key][1]
        if period := periods_by_key(self.problem.calendar).get(key):
            return lambda row: spent_in(row.project, period) if row.start or row.project.start else 0
        labels = [self._label(key, row) for row in self.every_row]
        figures = numbers_in(labels)
        keys = [(n is None, n or 0, words.natural_key(folded(text))) for n, text in zip(figures, labels, strict=True)]
        return lambda row: keys[row.position]

    def _label(self, key: str, row: Row) -> str:
        if key == "year":
            calendar = self.problem.calendar
            return calendar.year_label(calendar.year_of(row.start)) if row.start else ""
        if key.startswith(OWN):
            return row.project.extra.get(key.removeprefix(OWN), "")
        return row.project.area if key == "area" else row.project.classification

    def _tests(self) -> list[Callable[[Row], object]]:
        asked = self.query.get
        matches = matcher(asked("q", ""))

        def has_label(key: str) -> Callable[[Row], object]:
            wanted = as_one_line(asked(key, ""))
            return lambda row: as_one_line(self._label(key, row)) == wanted

        tests = {key: has_label(key) for key in ("area", "class", "year", *(OWN + name for name in self.headers))}
        tests["show"] = VIEWS.get(asked("show", ""), ("", bool))[1]
        tests["q"] = lambda row: matches(*searched_texts(row.project))
        return [test for name, test in tests.items() if asked(name)]


def as_one_line(label: str) -> str:
    """A browser sends a line break back in its own way."""
    return " ".join(label.splitlines())


def searched_texts(project: Project) -> tuple[str, ...]:
    groups = [getattr(project, name) for name in _GROUPS]
    groups += [label for name in _LISTS for label in getattr(project, name)]
    return project.number, project.description, project.area, project.classification, *groups, *project.extra.values()
