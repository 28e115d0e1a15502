"""The actuals of a year: from returned workbooks, and typed into a grid one page at a time."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.core import signing
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.rolling import STATUSES, Actual, actual_faults, as_planned, departures, in_full
from portfolios.forms.base import EditForm, OnceForm
from portfolios.models import Portfolio
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.spreadsheets import AmountsError, SpreadsheetError, parse_month, parse_typed_amounts, read_actuals
from portfolios.spreadsheets.formats import MAX_BYTES

MOST_FAULTS_SHOWN = 30
_SALT = "actuals"


class Input(NamedTuple):
    field: str
    name: str
    text: str
    error: str


@dataclass
class GridRow:
    project: Project
    planned: Actual
    cells: dict[str, str]
    """By field of `Actual`, as it is shown or was typed."""
    is_news: bool
    errors: dict[str, str] = field(default_factory=dict)

    def inputs(self) -> list[Input]:
        cells = self.cells.items()
        return [Input(name, _input_name(self.project, name), text, self.errors.get(name, "")) for name, text in cells]


class RollForm(EditForm, OnceForm):
    """Nothing is stored before the next plan is made: what was entered so far travels with the page."""

    name = forms.CharField(label=gettext_lazy("Name of the next plan"), max_length=NAME_LENGTH)
    entered = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, portfolio: Portfolio, problem: Problem, *args: Any, **kwargs: Any) -> None:
        super().__init__(portfolio, *args, **kwargs)
        self.problem = problem
        self.actuals: dict[str, Actual] = {}
        self.typed: list[GridRow] = []
        self.bad_cells: list[str] = []
        self.taken: list[str] = []

    @property
    def has_bad_rows(self) -> bool:
        return any(row.errors for row in self.typed)

    def clean(self) -> dict[str, Any]:
        self.actuals = self._entered()
        self.typed = [self._retyped(row) for row in self.rows(self._posted_positions())]
        if self.has_bad_rows:
            self.add_error(None, _("Correct the marked cells of the grid. The outcome leaves their rows as they were."))
        for file in self.files.getlist("workbooks") if self.files else ():
            self._take(file)
        self.actuals = departures(self.problem, self.actuals)
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["entered"] = signing.dumps(self.actuals, salt=_SALT, compress=True)
        return self.cleaned_data

    def rows(self, positions: Iterable[int]) -> Iterator[GridRow]:
        expected = in_full(self.problem, self.actuals)
        for index in positions:
            project = self.problem.projects[index]
            cells = self._cells(expected[project.number])
            yield GridRow(project, self.planned[project.number], cells, project.number in self.actuals)

    @cached_property
    def planned(self) -> dict[str, Actual]:
        return as_planned(self.problem)

    def _cells(self, actual: Actual) -> dict[str, str]:
        return {
            "status": actual.status,
            "spent": words.money(actual.spent or 0) if actual.spent or actual.has_begun else "",
            "remaining": "" if actual.remaining is None else words.money(actual.remaining),
            "finish": "" if actual.finish is None else self.problem.month_label(actual.finish),
        }

    def _entered(self) -> dict[str, Actual]:
        try:
            text = self.cleaned_data.get("entered")
            stored = signing.loads(text, salt=_SALT) if text else {}
        except signing.BadSignature:
            self.add_error(None, _("The figures that were entered earlier could not be read. Enter them again."))
            return {}
        actuals = {number: Actual(*row) for number, row in stored.items()}
        # The portfolio may have been edited since they were entered.
        if unfit := [number for number, actual in actuals.items() if any(actual_faults(self.problem, number, actual))]:
            self.add_error(
                None, _("The actuals of %s no longer fit the plan, and were set aside.") % words.named(unfit)
            )
        return {number: actual for number, actual in actuals.items() if number not in unfit}

    def _posted_positions(self) -> list[int]:
        return [at for at, each in enumerate(self.problem.projects) if _input_name(each, "status") in self.data]

    def _retyped(self, row: GridRow) -> GridRow:
        cells = {name: self.data.get(_input_name(row.project, name), "").strip() for name in row.cells}
        if cells != row.cells:
            row.cells, row.is_news = cells, True
            actual, row.errors = self._parsed(cells)
            faults = () if row.errors else actual_faults(self.problem, row.project.number, actual)
            row.errors |= {name: words.sentence(cause) for name, cause in faults}
            if not row.errors:
                self.actuals[row.project.number] = actual
        return row

    def _parsed(self, cells: Mapping[str, Any]) -> tuple[Actual, dict[str, str]]:
        errors = {} if cells["status"] in STATUSES else {"status": _("Choose a status.")}
        spent = remaining = finish = None
        try:
            spent, remaining = parse_typed_amounts([cells["spent"], cells["remaining"]], self.problem.units)
        except AmountsError as error:
            errors |= {("spent", "remaining")[at]: cause for at, cause in error.causes.items()}
        try:
            finish = parse_month(cells["finish"], self.problem.calendar) if cells["finish"] else None
        except ValueError as error:
            errors["finish"] = str(error)
        return Actual(cells["status"], spent, remaining, finish), errors

    def _take(self, file: UploadedFile) -> None:
        """Only its news, so that each colleague's copy of the whole workbook adds to the others."""
        try:
            news = departures(self.problem, read_actuals(file.read(MAX_BYTES + 1), self.problem))
        except SpreadsheetError as error:
            self.add_error(None, _("Nothing was taken from “%s”. Correct it, and choose it again.") % file.name)
            shown, more = words.shortlist(error.faults, MOST_FAULTS_SHOWN)
            self.bad_cells += [f"{file.name}: {fault}" for fault in shown]
            self.bad_cells += [_("And %s more.") % words.figure(more)] * bool(more)
            return
        facts = {"file": file.name, "count": words.figure(len(news))}
        self.taken.append(_("Rows taken from “%(file)s”, where it differs from the plan: %(count)s.") % facts)
        if replaced := [number for number, actual in news.items() if self.actuals.get(number, actual) != actual]:
            self.taken.append(_("That replaces other figures for %s.") % words.named(replaced))
        self.actuals |= news


def _input_name(project: Project, name: str) -> str:
    """By number, since another person's edit may move a row. In hex, since a browser may change a line break."""
    return f"{name}-{project.number.encode(errors='replace').hex()}"
