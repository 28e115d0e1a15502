"""One change to many projects."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import ProblemError, Project
from optimizer.model import Fault, tidy
from portfolios.forms.base import EditForm, MonthField, NumberField
from portfolios.models import Portfolio

DELETE = "delete"


def _scale_costs(project: Project, percent: float) -> Project:
    """Running totals are rounded, so that the total is right to the cent."""
    factor = 1 + Fraction(str(percent)) / 100
    totals = [round(total * factor) for total in accumulate(project.costs, initial=0)]
    costs = [after - before for before, after in pairwise(totals)]
    spent = [month for month, cents in enumerate(costs) if cents]
    if not spent:
        return project.recosted(costs)
    return replace(project.recosted(costs[spent[0] : spent[-1] + 1]), start=project.start and project.start + spent[0])


def _leave_out(project: Project) -> Project:
    if project.mandatory:
        text = gettext("Project %s is mandatory. Make it optional first, or untick it.") % project.number
        raise ProblemError(Fault(text))
    return project.moved_to(None)


@dataclass(frozen=True)
class Action:
    label: Any
    apply: Callable[[Project, Any], Project]
    value: forms.Field | None = None
    hint: Any = ""


def _actions(month: MonthField, score: str) -> dict[str, Action]:
    percent, text = NumberField(min_value=-100, max_value=100_000), forms.CharField()
    rescore = _("Change the priority by %") if score == "priority" else _("Change the risk by %")
    return {
        "risk": Action(rescore, lambda p, by: replace(p, risk=tidy(p.risk * (1 + by / 100))), percent, "+10"),
        "cost": Action(_("Change the cost by %"), _scale_costs, percent, "-5"),
        "shift": Action(
            _("Move by months"), lambda p, by: replace(p, start=p.start and p.start + by), forms.IntegerField(), "3"
        ),
        "leave": Action(_("Leave out"), lambda p, _value: _leave_out(p)),
        "select": Action(_("Bring back"), lambda p, _value: p.moved_to(p.start or max(1, p.lead_time))),
        "pin": Action(
            _("Pin to a month"),
            lambda p, start: replace(p.moved_to(start or p.start), override="pinned", kept_in_place=False),
            month,
            _("blank: where it is"),
        ),
        "in": Action(_("Force in"), lambda p, _value: replace(p, override="in")),
        "out": Action(_("Force out"), lambda p, _value: replace(_leave_out(p), override="out")),
        "free": Action(_("Remove the override"), lambda p, _value: replace(p, override="")),
        "mandatory": Action(_("Make mandatory"), lambda p, _value: replace(p, mandatory=True)),
        "optional": Action(_("Make optional"), lambda p, _value: replace(p, mandatory=False)),
        "area": Action(_("Set the area"), lambda p, area: replace(p, area=area), text, _("area")),
        "class": Action(_("Set the class"), lambda p, name: replace(p, classification=name), text, "CAPEX"),
        DELETE: Action(_("Delete"), lambda p, _value: p),
    }


class BulkForm(EditForm):
    """The ticked projects are posted as `project`, URL-quoted so that a browser leaves their numbers alone."""

    action = forms.ChoiceField()
    value = forms.CharField(required=False)
    everything = forms.BooleanField(required=False)

    def __init__(self, portfolio: Portfolio, data: QueryDict | None) -> None:
        super().__init__(portfolio, data)
        month = MonthField(latest=portfolio.calendar.months)
        month.follow(portfolio.calendar)
        self.actions = _actions(month, portfolio.score)
        if portfolio.criteria:  # they would undo it at once
            del self.actions["risk"]
        self.fields["action"] = forms.ChoiceField(
            choices=[(name, action.label) for name, action in self.actions.items()]
        )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not (data["everything"] or self.data.get("project")):
            raise forms.ValidationError(gettext("Tick at least one project first."))
        if action := self.actions.get(data.get("action", "")):
            try:
                value = action.value and action.value.clean(data.get("value"))
            except forms.ValidationError as error:
                raise forms.ValidationError(f"{action.label}: {' '.join(error.messages)}") from error
            data["change"] = lambda project: action.apply(project, value)
        return data
