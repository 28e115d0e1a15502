"""The import's one question about the score: its fields, and the answer that changes to them come to."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer.model import MAX_AMOUNT
from portfolios.spreadsheets.cells import shortened

HEADED = "="
"""Stands before a header, so that no header can be mistaken for another choice."""

_KIND, _COLUMN, _CRITERIA, _POINTS = "score_kind", "column_risk", "score_columns", "score_points_"
_EQUAL = "equal"
_KINDS = {
    "priority": gettext_lazy("A priority score: the highest gets money first"),
    "rank": gettext_lazy("A rank: number 1 comes first"),
    "categories": gettext_lazy("Categories, some more urgent than others"),
    "criteria": gettext_lazy("Several criteria, to be weighed"),
    "benefit": gettext_lazy("A benefit, such as risk avoided: get the most for the money"),
    "npv": gettext_lazy("A net present value, which may be negative"),
    "none": gettext_lazy("Nothing: all matter equally"),
}


class ScoreQuestion:
    def __init__(self, layout: Mapping[str, Any]) -> None:
        risk = layout["columns"].get("risk")
        # A preview that release 1.0 stored has only its column of risks.
        self.shown = layout.get("score") or {"kind": "benefit", "columns": [risk] if risk else [], "points": {}}
        self.headers = list(dict.fromkeys([*self.shown["columns"], *layout["scores"], *layout["headers"]]))

    @staticmethod
    def has_field(name: str) -> bool:
        return name in (_KIND, _COLUMN, _CRITERIA) or name.startswith(_POINTS)

    def fields(self) -> Iterator[tuple[str, str, forms.Field, Any]]:
        """The section, the name, the field and its initial value."""
        kind, columns = self.shown["kind"], self.shown["columns"]
        question = _("What says how much a project matters?")
        yield "score", _KIND, forms.ChoiceField(label=question, choices=_KINDS.items()), kind
        if kind == "criteria":
            choices = [(header, shortened(header, 40)) for header in self.headers]
            boxes = forms.MultipleChoiceField(label=_("Columns"), choices=choices, widget=forms.CheckboxSelectMultiple)
            yield "criteria", _CRITERIA, boxes, columns
            return
        choices = [("", _("Choose…")), *((HEADED + header, shortened(header)) for header in self.headers)]
        column = forms.ChoiceField(label=_("In the column"), choices=[*choices, (_EQUAL, _("None"))])
        if kind == "none":
            column.widget = forms.HiddenInput()
        yield "score", _COLUMN, column, HEADED + columns[0] if columns else _EQUAL if kind == "none" else ""
        for position, (label, points) in enumerate(self.shown["points"].items()):
            field = forms.FloatField(label=shortened(label), min_value=0, max_value=MAX_AMOUNT - 1)
            yield "points", f"{_POINTS}{position}", field, int(points) if points == int(points) else points

    def answer(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """As a `ScoreAnswer`. What depends on a changed choice is left to be proposed again."""
        kind = changes.get(_KIND) or self.shown["kind"]
        if changes.get(_COLUMN) == _EQUAL:
            return {"kind": "none"}
        if changes.get(_COLUMN):
            return {"kind": "priority" if kind == "none" else kind, "columns": [changes[_COLUMN].removeprefix(HEADED)]}
        if kind != self.shown["kind"]:
            is_same_column = kind in ("benefit", "priority") and self.shown["kind"] in ("benefit", "priority", "npv")
            return {"kind": kind, "columns": self.shown["columns"] if is_same_column else []}
        points = {
            label: changes.get(f"{_POINTS}{position}", figure) or 0
            for position, (label, figure) in enumerate(self.shown["points"].items())
        }
        return {"kind": kind, "columns": changes.get(_CRITERIA, self.shown["columns"]), "points": points}
