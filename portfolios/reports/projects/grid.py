"""The project grid's columns and rows, for `static/js/grid/`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from django.utils.html import json_script
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.messages import words
from optimizer.model import OUT, Ints, ints
from portfolios.reports.display.grid import Column, money_as_typed
from portfolios.reports.projects.project_list import COLUMNS, ProjectList, Row
from portfolios.reports.remembered import per_language
from portfolios.services.column_keys import OWN, periods_by_key

MOST_CHOICES = 300


@dataclass(frozen=True)
class Grid:
    """The address chooses with `col` (own columns), `costs` (`months`, or a year to see its months) and `group`."""

    listed: ProjectList
    asked_columns: Sequence[str] = ()
    ticked: Sequence[str] = ()

    @cached_property
    def own_columns(self) -> list[str]:
        """Those that are shown: the chosen ones, and any that the list is filtered by."""
        asked = self.asked_columns
        return [header for header in self.listed.headers if header in asked or self.listed.query.get(OWN + header)]

    @cached_property
    def columns(self) -> list[Column]:
        problem, measures = self.listed.problem, self.listed.measures
        titles = {key: str(title) for key, (title, _order) in COLUMNS.items()}
        return [
            *(Column(key, titles[key]) for key in ("number", "description", "class", "area")),
            Column("start", titles["start"], shifts_amounts=True),
            Column("months", titles["months"], "count", shifts_amounts=True),
            Column("cost", titles["cost"], "money", is_summed=True, shifts_amounts=True),
            Column("risk", str(measures.worth.listed_name), "score", not problem.criteria, problem.score != "priority"),
            *(Column(OWN + header, header) for header in self.own_columns),
            *self._period_columns(),
            Column("value", titles["value"], "value", is_editable=False, is_summed=True),
        ]

    @cached_property
    def script(self) -> str:
        return json_script(self.data(), "sheet-data")

    def data(self) -> dict[str, Any]:
        problem, measures = self.listed.problem, self.listed.measures
        group = self.listed.query.get("group", "")
        return {
            "columns": list(map(self._column_data, self.columns)),
            "cells": self.cells(self.listed.rows, self.columns),
            "canGrow": True,
            "ticked": self.ticked,
            "groups": self.listed.groups(group) if group in dict(self.groupings()) else None,
            "groupedBy": dict(self.groupings()).get(group),
            "money": money_as_typed(problem),
            "value": measures.value.data(),
            "score": {"decimals": 2 if measures.is_risk or (problem.risks % 1).any() else 0},
        }

    def cells(self, rows: Sequence[Row], columns: Sequence[Column]) -> list[list[Any]]:
        """By column, which is quicker to write and to compress than by row. The rows' marks come last."""
        return [*self.values([column.key for column in columns], rows), list(map(_marks, rows))]

    def values(self, keys: Iterable[str], rows: Sequence[Row]) -> Iterator[list[Any]]:
        """Of any columns, shown or not. Amounts are in first-year prices, and what is left out keeps its dates."""
        problem = self.listed.problem
        places = ints(row.position for row in rows)
        starts = ints(row.start or row.project.start or OUT for row in rows)

        def spending(period: range) -> Ints:
            return problem.running_costs.between(places, starts, ints(period[:1]), ints(period[-1:]))[:, 0]

        for key in keys:
            if period := self._periods.get(key):
                yield spending(period).tolist()
            elif key == "later":
                later = problem.total_costs[places] - spending(range(1, problem.months + 1))
                yield (later * (starts != OUT)).tolist()
            elif key in self._readers:
                yield list(map(self._readers[key], rows))
            else:
                yield [row.project.extra.get(key.removeprefix(OWN), "") for row in rows]

    def title(self, key: str) -> str:
        shown = (column.title for column in self.columns if column.key == key)
        return next(shown, key.partition(":")[2])

    def groupings(self) -> list[tuple[str, str]]:
        own = [(OWN + header, header) for header in self.listed.headers]
        return [("area", _("Area")), ("class", _("Class")), ("year", _("Year of the start")), *own]

    def cost_views(self) -> list[tuple[str, str]]:
        years = self.listed.problem.calendar.year_labels
        return [("months", _("Costs by month")), *((year, _("Months of %s") % year) for year in years)]

    def own_filters(self) -> Iterable[tuple[str, str, list[tuple[str, str]]]]:
        """For the shown columns that hold labels. The search finds text in the others."""
        for header in self.own_columns:
            used = {project.extra.get(header, "") for project in self.listed.problem.projects}
            labels = sorted(used - {""}, key=words.natural_key)
            if len(labels) <= MOST_CHOICES or self.listed.query.get(OWN + header):
                yield OWN + header, _("%s: all") % header, [(label, label) for label in labels]

    def _column_data(self, column: Column) -> dict[str, Any]:
        return column.data() | self.listed.sorting(column.key, is_figure=column.kind != "text")

    def _period_columns(self) -> list[Column]:
        problem = self.listed.problem
        calendar, asked = problem.calendar, self.listed.query.get("costs", "")
        months = range(1, calendar.months + 1) if asked == "months" else self._periods.get(f"y:{asked}")
        if months:
            titles = {f"m:{calendar.iso_month(month)}": calendar.month_label(month) for month in months}
        else:
            titles = {f"y:{label}": label for label in calendar.year_labels}
        amounts = partial(Column, kind="money", is_summed=True, hides_zero=True)
        columns = [amounts(key, title, shifts_amounts=True, may_shift=True) for key, title in titles.items()]
        if asked == "months" or not months:
            columns.append(amounts("later", _("Later"), is_editable=False))
        return columns

    @cached_property
    def _periods(self) -> dict[str, range]:
        return periods_by_key(self.listed.problem.calendar)

    @cached_property
    def _readers(self) -> dict[str, Callable[[Row], Any]]:
        labels, worth = ["", *self.listed.problem.calendar.month_labels], self.listed.measures.worth
        return {
            "number": lambda row: row.project.number,
            "description": lambda row: row.project.description,
            "class": lambda row: row.project.classification,
            "area": lambda row: row.project.area,
            "start": lambda row: labels[row.start or 0],
            "months": lambda row: row.project.duration,
            "cost": lambda row: row.project.total_cost,
            "risk": lambda row: worth.listed(row.project),
            "value": lambda row: row.value,
        }


@per_language
def whole_grid(problem: Problem) -> Grid:
    """As the list first opens."""
    return Grid(ProjectList(problem, {}))


def _marks(row: Row) -> str:
    """Names from `templates/parts/grid_words.html`."""
    project = row.project
    override = "kept" if project.kept_in_place else project.override
    return " ".join(filter(None, ["mandatory" * project.mandatory, override, "breaking" * row.is_breaking]))
