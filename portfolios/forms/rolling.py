"""The actuals of a year, as they were typed and pasted into their grid. A returned workbook is one more step of it."""

import uuid
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem
from optimizer.messages import words
from optimizer.rolling import Actual, Status, actual_faults, as_planned, departures
from portfolios.forms.base import OnceForm
from portfolios.forms.grid import SAVED, Cell, DraftForm, Faults, Step, faults_of_lost_row, read_amounts, texts_by_row
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.services.rolling import STATUS_NAMES
from portfolios.spreadsheets import SpreadsheetError, parse_month, read_actuals
from portfolios.spreadsheets.cells import clean, fold, shortened
from portfolios.spreadsheets.formats import MAX_BYTES

MOST_FAULTS_SHOWN = 30
_AMOUNTS = ("spent", "remaining")


class RollForm(DraftForm, OnceForm):
    field_order = ("steps",)  # before the token

    name = forms.CharField(
        label=gettext_lazy("Name of the next plan"),
        max_length=NAME_LENGTH,
        error_messages={"required": gettext_lazy("Give the next plan a name.")},
    )

    def clean_token(self) -> uuid.UUID | None:
        """Other figures ask for something new too."""
        token = super().clean_token()
        return token and uuid.uuid5(token, repr(self.cleaned_data.get("steps")))

    def refused(self, refusal: RefusalError) -> None:
        super().refused(refusal)
        if isinstance(refusal, ConflictError):
            self.add_error(None, _("Reload the page and check the outcome again. Your figures are kept."))


class ActualsDraft:
    """The steps, applied in order. A bad cell is left out and named, until a later step types over it."""

    def __init__(self, problem: Problem, steps: list[Step]) -> None:
        self.problem = problem
        self.faults: Faults = {}
        self._planned = as_planned(problem)
        self._typed: dict[str, dict[str, Any]] = defaultdict(dict)
        self._statuses = {fold(str(name)): status for status, own in STATUS_NAMES.items() for name in (status, own)}
        self._own_statuses = {fold(str(name)): status for status, name in STATUS_NAMES.items()}
        for step in steps:
            self._apply(step)
        self.rows = {
            number: Actual(self._planned[number].status)._replace(**typed) for number, typed in self._typed.items()
        }
        """By project number, all that were typed into. A figure that was not typed follows from the status."""
        self.news = departures(problem, self.rows)
        self.faults |= dict(self._contradictions())

    def _apply(self, step: Step) -> None:
        for cell in step:
            self.faults.pop((cell.row, cell.column), None)
        amounts, unread = read_amounts([cell for cell in step if cell.column in _AMOUNTS], self.problem.units)
        self.faults |= unread
        for row, texts in texts_by_row(step).items():
            if (number := row.removeprefix(SAVED)) not in self.problem.position:
                self.faults |= faults_of_lost_row(row, texts)
                continue
            self._typed[number] |= amounts[row]
            for column, text in texts.items():
                try:
                    self._read(number, column, text)
                except ValueError as error:
                    self.faults[row, column] = str(error)

    def _read(self, number: str, column: str, text: str) -> None:
        if column == "status":
            self._typed[number]["status"] = self._status(text) if text else self._planned[number].status
        elif column == "finish":
            self._typed[number]["finish"] = parse_month(text, self.problem.calendar) if text else None
        elif column == "number" and text != clean(number):
            raise ValueError(_("This row is not project “%s”. Undo, and paste onto the matching rows.") % text)

    def _status(self, text: str) -> Status:
        """By the first letters of its name, or in full as the workbook has it."""
        typed = fold(text)
        begun = [status for name, status in self._own_statuses.items() if name.startswith(typed)]
        if status := self._statuses.get(typed, begun[0] if len(begun) == 1 else None):
            return status
        facts = {"text": shortened(text, 30), "statuses": ", ".join(map(str, STATUS_NAMES.values()))}
        raise ValueError(_("“%(text)s”: expected one of %(statuses)s, or its first letters.") % facts)

    def _contradictions(self) -> Iterator[tuple[tuple[str, str], str]]:
        """Only in rows that could be read, since the cell that could not may be what settles them."""
        unread = {row for row, _column in self.faults}
        for number, actual in self.news.items():
            if SAVED + number not in unread:
                for column, cause in actual_faults(self.problem, number, actual):
                    yield (SAVED + number, column), words.sentence(cause)


class ReturnedWorkbooks:
    """Only their news, so that each colleague's copy of the whole workbook adds to the others."""

    def __init__(self, draft: ActualsDraft, files: list[UploadedFile]) -> None:
        self.problem, self._draft = draft.problem, draft
        self.news: dict[str, Actual] = {}
        self.notes: list[str] = []
        self.faults: list[str] = []
        for file in files:
            self._take(file)

    def step(self) -> Step:
        """A blank is entered only where it may have something to clear."""
        return [
            Cell(SAVED + number, column, text, None)
            for number, actual in self.news.items()
            for column, text in self._texts(actual).items()
            if text or number in self._draft.rows
        ]

    def _take(self, file: UploadedFile) -> None:
        try:
            news = departures(self.problem, read_actuals(file.read(MAX_BYTES + 1), self.problem))
        except SpreadsheetError as error:
            shown, more = words.shortlist(error.faults, MOST_FAULTS_SHOWN)
            self.faults.append(_("Nothing was taken from “%s”. Correct it, and choose it again.") % file.name)
            self.faults += map(str, shown)
            self.faults += [_("And %s more.") % words.figure(more)] * bool(more)
            return
        facts = {"file": file.name, "count": words.figure(len(news))}
        self.notes.append(_("Rows taken from “%(file)s”, where it differs from the plan: %(count)s.") % facts)
        so_far = self._draft.news | self.news
        if replaced := [number for number, actual in news.items() if so_far.get(number, actual) != actual]:
            self.notes.append(_("That replaces other figures for %s.") % words.named(replaced))
        self.news |= news

    def _texts(self, actual: Actual) -> dict[str, str]:
        """Written so that they read the same in any language."""
        return {
            "status": actual.status,
            "spent": "" if actual.spent is None else words.decimal_string(actual.spent),
            "remaining": "" if actual.remaining is None else words.decimal_string(actual.remaining),
            "finish": "" if actual.finish is None else self.problem.calendar.iso_month(actual.finish),
        }
