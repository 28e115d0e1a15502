"""What the schedule panel's script sends."""

import json
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.model import OVERRIDES
from portfolios.forms.base import Form, OnceForm
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.services.panel import Edit, Edits


class EditsForm(Form):
    revision = forms.UUIDField()
    edits = forms.CharField(help_text="JSON rows of project number, start (0 for left out) and override.")

    def clean_edits(self) -> Edits:
        try:
            rows = json.loads(self.cleaned_data["edits"])
        except (ValueError, RecursionError):
            rows = None
        if not isinstance(rows, list) or not all(map(_is_edit, rows)):
            raise forms.ValidationError(gettext("The changes could not be read. Reload the page."))
        return {number: Edit(start or None, override) for number, start, override in rows}


class CheckForm(EditsForm):
    project = forms.CharField(required=False, strip=False)


class SaveAsForm(EditsForm, OnceForm):
    name = forms.CharField(max_length=NAME_LENGTH, error_messages={"required": _("Give the new portfolio a name.")})


def _is_edit(row: Any) -> bool:
    return isinstance(row, list) and list(map(type, row)) == [str, int, str] and row[2] in OVERRIDES
