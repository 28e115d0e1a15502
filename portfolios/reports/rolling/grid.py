"""The grid of actuals, for `static/js/grid/`. It has the rows and columns of the workbook, so blocks paste across."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.rolling import Actual, as_planned, in_full
from portfolios.reports.display.grid import Column, money_as_typed
from portfolios.services.rolling import STATUS_NAMES


@dataclass(frozen=True)
class ActualsGrid:
    problem: Problem

    @cached_property
    def columns(self) -> list[Column]:
        year = {"year": self.problem.calendar.year_label(0)}
        planned = partial(Column, kind="money", is_editable=False, is_summed=True)
        return [
            Column("number", _("Project")),  # takes a paste, to see that it lands on the right rows
            Column("description", _("Description"), is_editable=False),
            Column("area", _("Area"), is_editable=False),
            Column("status", _("Work status"), shifts_amounts=True),
            Column("spent", _("Spent in %(year)s") % year, "money", is_summed=True, may_shift=True),
            Column("remaining", _("Remaining cost"), "money"),
            Column("finish", _("Finish")),
            planned("planned", _("Planned for %(year)s") % year, hides_zero=True),
            planned("cost", _("Total cost")),
        ]

    def title(self, key: str) -> str:
        return next((column.title for column in self.columns if column.key == key), key)

    def data(self) -> dict[str, Any]:
        """The work of the year comes first, and `due` says how many rows that is."""
        planned = self._planned
        rows = self._rows(sorted(planned, key=lambda number: not planned[number].has_begun), planned, news=())
        return {
            "columns": [column.data() for column in self.columns],
            "cells": list(zip(*rows, strict=True)),
            "due": sum(actual.has_begun for actual in planned.values()),
            "money": money_as_typed(self.problem),
        }

    def rows(self, typed: Container[str], news: Mapping[str, Actual]) -> dict[str, list[Any]]:
        """By number: those that were typed into, and those whose place a rival has taken."""
        actuals = in_full(self.problem, news)
        differing = {number for number, actual in actuals.items() if actual != self._planned[number]}
        numbers = [number for number in actuals if number in typed or number in differing]
        return dict(zip(numbers, self._rows(numbers, actuals, differing), strict=True))

    @cached_property
    def _planned(self) -> dict[str, Actual]:
        return as_planned(self.problem)

    def _rows(self, numbers: Iterable[str], actuals: Mapping[str, Actual], news: Container[str]) -> list[list[Any]]:
        """A value for each column, and then the row's mark."""
        problem, names = self.problem, {status: str(name) for status, name in STATUS_NAMES.items()}
        rows = []
        for number in numbers:
            project, actual = problem.projects[problem.position[number]], actuals[number]
            spent = actual.spent if actual.spent or actual.has_begun else None
            finish = None if actual.finish is None else problem.month_label(actual.finish)
            answers = names[actual.status], spent, actual.remaining, finish
            plan = self._planned[number].spent, project.total_cost
            rows.append([number, project.description, project.area, *answers, *plan, "news" * (number in news)])
        return rows
