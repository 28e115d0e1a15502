"""What was typed and pasted into the project grid, read into projects."""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError, Project
from optimizer.model import MAX_AMOUNT, MAX_MONTHS, tidy
from portfolios.forms.base import MonthField, NumberField
from portfolios.forms.grid import NEW, SAVED, Faults, Step, faults_of_lost_row, read_amounts, texts_by_row
from portfolios.models import Portfolio
from portfolios.services import costing, editing
from portfolios.services.column_keys import OWN, periods_by_key
from portfolios.services.spelling import respelling
from portfolios.spreadsheets.cells import clean

_TEXTS = {"description": "description", "class": "classification", "area": "area"}
_COLUMN_OF = {"classification": "class", "costs": "cost", "total": "cost"}


class Draft:
    """The steps, applied in order. A bad cell is left out and named, until a later step types over it."""

    def __init__(self, portfolio: Portfolio, problem: Problem, steps: list[Step]) -> None:
        self.problem = problem
        self.projects: dict[str, Project] = {}
        """By row."""
        self.faults: Faults = {}
        self._periods = periods_by_key(problem.calendar)
        self._headers = {OWN + header for project in problem.projects for header in project.extra}
        self._respelled = respelling(problem)
        self._blank = editing.blank_project(portfolio, problem)
        self._top_score = float(problem.risks.max(initial=0))
        self._ranks: dict[str, float] = {}
        self._numbers: dict[str, str] = {}
        self._start = MonthField(latest=problem.months)
        self._start.follow(problem.calendar)
        self._months = forms.IntegerField(min_value=1, max_value=MAX_MONTHS, required=False)
        lowest = -MAX_AMOUNT if problem.score == "npv" else 1 if problem.from_ranks else 0
        self._score = NumberField(min_value=lowest, max_value=MAX_AMOUNT, required=False)

        for step in steps:
            self._apply(step)
        self._number_new_rows()
        self.edited = self._as_problem()

    def _apply(self, step: Step) -> None:
        for cell in step:
            self.faults.pop((cell.row, cell.column), None)
        money = [cell for cell in step if cell.column == "cost" or cell.column in self._periods]
        amounts, unread = read_amounts(money, self.problem.units)
        self.faults |= unread
        for row, texts in texts_by_row(step).items():
            if not self._open(row):
                self.faults |= faults_of_lost_row(row, texts)
                continue
            for column, text in texts.items():
                if column not in ("months", "cost") and column not in self._periods:
                    with self._blaming(row, column):
                        self.projects[row] = self._with_cell(row, column, text)
            self._recost(row, texts, {column: cents or 0 for column, cents in amounts[row].items()})

    def _open(self, row: str) -> bool:
        if row not in self.projects:
            if row.startswith(NEW):
                self.projects[row] = self._blank
            elif (index := self.problem.position.get(row.removeprefix(SAVED))) is not None:
                self.projects[row] = self.problem.projects[index]
        return row in self.projects

    @contextmanager
    def _blaming(self, row: str, column: str, typed: Container[str] = ()) -> Iterator[None]:
        """A fault goes to `column`, unless it names another of the `typed` columns."""
        try:
            yield
        except forms.ValidationError as error:
            self.faults[row, column] = " ".join(error.messages)
        except ProblemError as error:
            for fault in error.faults:
                named = _COLUMN_OF.get(fault.field, fault.field)
                self.faults[row, named if named in typed else column] = str(fault.cause or fault.message)

    def _with_cell(self, row: str, column: str, text: str) -> Project:
        project = self.projects[row]
        if column in _TEXTS:
            changes: dict[str, Any] = {_TEXTS[column]: text}
            return self._respelled(replace(project, **changes))
        if column in self._headers:
            header = column.removeprefix(OWN)
            extra = {**project.extra, header: text}
            return replace(project, extra={name: kept for name, kept in extra.items() if kept or name != header})
        if column == "start":
            return self._with_start(project, text)
        if column == "risk" and not self.problem.criteria:
            score = self._score.clean(text) or 0.0
            if self.problem.from_ranks:
                self._ranks[row] = score
                return project
            return replace(project, risk=score, may_be_negative=score < 0)
        if column != "number":
            raise forms.ValidationError(_("This column can no longer be edited. You typed “%s”.") % text)
        if row.startswith(NEW):
            self._numbers[row] = text
        elif text != clean(project.number):
            wording = _("This row is not project “%s”. Paste onto the matching rows, or renumber it on its own page.")
            raise forms.ValidationError(wording % text)
        return project

    def _with_start(self, project: Project, text: str) -> Project:
        if text.casefold() in ("", _("left out").casefold()):
            if project.mandatory or project.override in ("pinned", "in"):
                raise forms.ValidationError(_("It is mandatory, pinned or forced in, so it needs a start."))
            return replace(project, selected=False)
        if project.override == "out":
            raise forms.ValidationError(_("It is forced out. Remove that override first."))
        if year := self._periods.get(f"y:{text}"):
            start = project.start if project.start in year else year[0]
        else:
            start = self._start.clean(text)
        return replace(project, start=start, selected=True)

    def _recost(self, row: str, texts: dict[str, str], amounts: dict[str, int]) -> None:
        months, total = None, amounts.pop("cost", None)
        if "months" in texts:
            with self._blaming(row, "months"):
                months = self._months.clean(texts["months"])
        before = self.projects[row]
        if not any(before.costs) and not any(amounts.values()):
            amounts = {}
        if months or (total is not None and not amounts):
            with self._blaming(row, "months" if months else "cost", texts):
                self.projects[row] = costing.with_total(before, None if amounts else total, months)
        if amounts:
            with self._blaming(row, next(iter(amounts)), texts):
                project = self.projects[row]
                after = costing.with_amounts(project, {self._periods[key]: cents for key, cents in amounts.items()})
                self.projects[row] = after
                if not any((row, column) in self.faults for column in texts):
                    start = project.start if texts.get("start") and project.selected else None
                    is_stated = texts.get("cost") and total != before.total_cost
                    costing.check_agreement(self.problem, after, start=start, total=total if is_stated else None)

    def _number_new_rows(self) -> None:
        taken, typed = set(self.problem.position), set(self._numbers.values())
        free = (text for text in map(str, count(int(self._blank.number))) if text not in typed)
        for row in [row for row in self.projects if row.startswith(NEW)]:
            if (number := self._numbers.get(row)) in taken:
                self.faults[row, "number"] = _("There is already a project %s. Give another number, or none.") % number
                number = None
            self.projects[row] = replace(self.projects[row], number=number or next(free))
            taken.add(self.projects[row].number)

    def _as_problem(self) -> Problem:
        """The stored problem, if the edited one is not well formed."""
        rows = {SAVED + project.number: project for project in self.problem.projects}
        for row, project in self.projects.items():
            rows[row] = editing.by_hand(rows[row], project) if row in rows else project
        try:
            return replace(self.problem, projects=self._ranked(rows) if self._ranks else list(rows.values()))
        except ProblemError as error:
            self.faults["", ""] = " ".join(fault.message for fault in error.faults)
            return self.problem

    def _ranked(self, rows: dict[str, Project]) -> list[Project]:
        """Ranks are stored turned round, so a new last place lifts every score."""
        top = max(self._top_score, *self._ranks.values())
        ranks = {row: p.risk and self._top_score + 1 - p.risk for row, p in rows.items()} | self._ranks
        return [replace(p, risk=ranks.get(row, 0) and tidy(top + 1 - ranks[row])) for row, p in rows.items()]
