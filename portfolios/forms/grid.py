"""What a grid sends: the steps that were typed and pasted into it, as text."""

import json
from collections import defaultdict
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _

from portfolios.forms.base import Form
from portfolios.spreadsheets import AmountsError, parse_typed_amounts
from portfolios.spreadsheets.cells import clean

SAVED, NEW = "p:", "n:"
"""How the keys of rows begin: that of a stored project, and that of an added one."""
LARGEST_DRAFT = 30 * 2**20

Faults = dict[tuple[str, str], str]
"""By row and column. Both are blank for a fault of the whole plan."""


class Cell(NamedTuple):
    row: str
    column: str
    text: str
    was: Any
    """The stored value that its author saw."""


Step = list[Cell]
"""One entry, paste or fill."""


class DraftForm(Form):
    revision = forms.UUIDField()
    steps = forms.FileField()  # a large paste is more than a plain field may hold

    def clean_steps(self) -> list[Step]:
        if (file := self.cleaned_data["steps"]).size > LARGEST_DRAFT:
            raise forms.ValidationError(_("That is too much for one save. Undo the last paste, and import it instead."))
        unreadable = forms.ValidationError(_("The changes could not be read. Reload the page."))
        try:
            steps = [[Cell(*cell) for cell in step] for step in json.load(file)]
        except (ValueError, TypeError, RecursionError) as error:
            raise unreadable from error
        if not all(isinstance(text, str) for step in steps for cell in step for text in cell[:3]):
            raise unreadable
        return steps


def texts_by_row(step: Step) -> dict[str, dict[str, str]]:
    rows: dict[str, dict[str, str]] = defaultdict(dict)
    for cell in step:
        rows[cell.row][cell.column] = clean(cell.text)
    return rows


def read_amounts(cells: list[Cell], units: int) -> tuple[dict[str, dict[str, int | None]], Faults]:
    """Cents by row and column, or None if blank. They are read together, since one can show another's decimal mark."""
    texts = [cell.text for cell in cells]
    faults: Faults = {}
    while True:
        try:
            amounts = parse_typed_amounts(texts, units)
            break
        except AmountsError as error:
            for place, cause in error.causes.items():
                faults[cells[place].row, cells[place].column], texts[place] = cause, ""
    rows: dict[str, dict[str, int | None]] = defaultdict(dict)
    for cell, cents in zip(cells, amounts, strict=True):
        if (cell.row, cell.column) not in faults:
            rows[cell.row][cell.column] = cents
    return rows, faults


def faults_of_lost_row(row: str, texts: dict[str, str]) -> Faults:
    gone = _("This project has been deleted or renumbered. You typed “%s”.")
    return {(row, column): gone % text for column, text in texts.items()}
