"""The criteria that a score is built from."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from urllib.parse import quote, unquote

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem
from optimizer.messages import words
from optimizer.model import MAX_AMOUNT, Criterion, cells_of, label_key
from portfolios.forms.asking.proposed_criteria import MOST_LABELS, labels_in, proposed_criterion, scorable_columns
from portfolios.forms.base import SCORE_MEANINGS, EditForm, NumberField
from portfolios.models import Portfolio
from portfolios.services.assumptions import rescored, with_scores_kept

FIRST_WEIGHT = 10.0


@dataclass(frozen=True)
class _Row:
    """A criterion on the page. Its fields end in `key`, which stays the same as others come and go."""

    key: str
    column: str
    labels: tuple[str, ...]
    """Empty for a column of numbers."""


class ScoringForm(EditForm):
    """It cleans to the rescored `problem`. A post with `add` or `remove` only changes the form.

    Each criterion posts its key in `criterion`. Headers and labels travel URL-quoted, so that no browser rewrites them.
    """

    score = forms.ChoiceField(label=_("The score is"), choices=SCORE_MEANINGS)

    def __init__(self, portfolio: Portfolio, problem: Problem, posted: QueryDict | None) -> None:
        self.problem, self.projects = problem, with_scores_kept(problem).projects
        self.refusal = ""
        data = self._stored(portfolio) if posted is None else posted.copy()
        if "remove" in data:
            data.setlist("criterion", [key for key in data.getlist("criterion") if key != data["remove"]])
        if "add" in data:
            self._add_chosen(data)
        super().__init__(portfolio, data)
        self.rows = _rows_in(data)
        for row in self.rows:
            self._number(f"weight_{row.key}", gettext("Weight of %s") % row.column, least=0, required=True)
            for place, label in enumerate(row.labels):
                self._number(f"points_{row.key}_{place}", gettext("Points for %s") % label, least=0)
            if not row.labels:
                self._number(f"worst_{row.key}", gettext("Worst %s") % row.column)
                self._number(f"best_{row.key}", gettext("Best %s") % row.column)

    @cached_property
    def columns(self) -> list[dict[str, Any]]:
        found = scorable_columns(self.projects).items()
        return [{"header": header, "key": quote(header), "is_numeric": is_numeric} for header, is_numeric in found]

    def cards(self) -> list[dict[str, Any]]:
        return [self._card(row) for row in self.rows]

    def clean(self) -> dict[str, Any]:
        if self.refusal:
            self.add_error(None, self.refusal)
        if not self.errors:
            criteria = [self._criterion(row) for row in self.rows]
            for row, criterion in zip(self.rows, criteria, strict=True):
                if row.labels and not criterion.points:
                    raise forms.ValidationError(gettext("Give points to at least one label of %s.") % row.column)
            with self.catching():
                self.cleaned_data["problem"] = rescored(self.problem, criteria, self.cleaned_data["score"])
        return self.cleaned_data

    def _stored(self, portfolio: Portfolio) -> QueryDict:
        data = QueryDict(mutable=True)
        score = self.problem.score if self.problem.criteria else "priority"
        data.update({"version": str(portfolio.version), "score": score})
        for criterion in self.problem.criteria:
            self._append(data, criterion)
        return data

    def _add_chosen(self, data: QueryDict) -> None:
        is_numeric = {column["key"]: column["is_numeric"] for column in self.columns}
        keys = [key for key in (data.get("column", ""), data.get("times", "")) if key]
        column = " * ".join(map(unquote, keys))
        if not data.get("column") or not set(keys) <= set(is_numeric):
            self.refusal = gettext("Choose a column to add.")
        elif len(keys) > 1 and (not all(map(is_numeric.get, keys)) or column.count("*") > 1):
            self.refusal = gettext("Only columns of numbers, without a * in their headers, can be multiplied.")
        elif any(row.column == column for row in _rows_in(data)):
            self.refusal = gettext("%s is a criterion already.") % column
        else:
            self._append(data, replace(proposed_criterion(column, self.projects), weight=_usual_weight(data)))

    def _append(self, data: QueryDict, criterion: Criterion) -> None:
        key = str(max((int(row.key) for row in _rows_in(data)), default=-1) + 1)
        points: dict[str, float | None] = dict(criterion.points)
        if points:  # labels that have appeared since, and count as 0
            known = set(map(label_key, points))
            found = labels_in(cells_of(criterion.column, self.projects))
            points |= dict.fromkeys([label for label in found if label_key(label) not in known][:MOST_LABELS])
        numbers = {f"{name}_{key}": getattr(criterion, name) for name in ("weight", "worst", "best")}
        numbers |= {f"points_{key}_{place}": each for place, each in enumerate(points.values())}
        for name, number in numbers.items():
            data[name] = "" if number is None else NumberField().prepare_value(float(number))
        data.appendlist("criterion", key)
        data[f"column_{key}"] = quote(criterion.column)
        data.setlist(f"label_{key}", list(map(quote, points)))

    def _number(self, name: str, label: str, *, least: float = -MAX_AMOUNT, required: bool = False) -> None:
        self.fields[name] = field = NumberField(min_value=least, max_value=MAX_AMOUNT, required=required)
        field.widget.attrs |= {"aria-label": label, "class": "narrow numeric"}

    def _criterion(self, row: _Row) -> Criterion:
        data = self.cleaned_data
        points = {label: data[f"points_{row.key}_{place}"] for place, label in enumerate(row.labels)}
        return Criterion(
            column=row.column,
            **{name: data.get(f"{name}_{row.key}") for name in ("weight", "worst", "best")},  # type: ignore[arg-type]
            points={label: each for label, each in points.items() if each is not None},
        )

    def _card(self, row: _Row) -> dict[str, Any]:
        card = {"row": row, "quoted": quote(row.column), "weight": self[f"weight_{row.key}"]}
        if not row.labels:
            numbers = [each for each in Criterion(column=row.column).points_of(self.projects) if each is not None]
            span = [words.figure(extreme(numbers), ",.10g") for extreme in (min, max)] if numbers else None
            return card | {"worst": self[f"worst_{row.key}"], "best": self[f"best_{row.key}"], "span": span}
        counts: Counter[str] = Counter()
        costs: Counter[str] = Counter()
        for text, project in zip(cells_of(row.column, self.projects), self.projects, strict=True):
            counts[label_key(text)] += 1
            costs[label_key(text)] += project.total_cost
        labels = [
            (label, quote(label), self[f"points_{row.key}_{place}"], counts[label_key(label)], costs[label_key(label)])
            for place, label in enumerate(row.labels)
        ]
        return card | {"labels": labels}


def _rows_in(data: QueryDict) -> list[_Row]:
    keys = (key for key in dict.fromkeys(data.getlist("criterion")) if key.isdecimal() and len(key) < 6)
    return [
        _Row(key, unquote(data.get(f"column_{key}", "")), tuple(map(unquote, data.getlist(f"label_{key}"))))
        for key in keys
    ]


def _usual_weight(data: QueryDict) -> float:
    """The mean of those there are, so that a new criterion neither vanishes nor takes over."""
    try:
        weights = [NumberField().clean(data.get(f"weight_{row.key}", "")) for row in _rows_in(data)]
    except forms.ValidationError:
        return FIRST_WEIGHT
    return float(f"{sum(weights) / len(weights):.2g}") if any(weights) else FIRST_WEIGHT
