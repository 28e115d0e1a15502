"""The form for one project."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any
from urllib.parse import quote, unquote

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Dependency, Problem, Project
from optimizer.messages import words
from optimizer.model import MAX_AMOUNT
from portfolios.forms.base import EditForm, MonthField, NumberField
from portfolios.models import Portfolio, StoredProject
from portfolios.spreadsheets import AmountsError, parse_amounts

FURTHER_RULES = ("deadline", "exclusive_group", "together_group", "synergy_group", "synergy_risk", "resources")


def _text(label: Any, help_text: Any = "", *, required: bool = False, **attrs: str) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=required, widget=forms.TextInput(attrs))


class ProjectForm(EditForm):
    """Costs are posted as one `cost` per month, and predecessors as pairs of `predecessor` and `lag`."""

    number = _text(_("Project number"), required=True)
    classification = _text(_("Classification"), required=True, list="classes")
    area = _text(_("Area"), list="areas")
    description = _text(_("Description"))
    risk = NumberField(label=_("Controlled risk"), min_value=0, max_value=MAX_AMOUNT)
    start = MonthField(label=_("Start"))
    lead_time = MonthField(label=_("Earliest start"), earliest=None)
    override = forms.ChoiceField(
        label=_("Override"), choices=[("", _("None")), *StoredProject.Override.choices], required=False
    )
    selected = forms.BooleanField(label=_("Selected"), required=False)
    mandatory = forms.BooleanField(label=_("Mandatory: it keeps its start"), required=False)

    deadline = MonthField(label=_("Deadline"), help_text=_("Required, and finished by this month."), earliest=None)
    exclusive_group = _text(_("Exclusive group"), _("At most one of the group is selected."))
    together_group = _text(_("Together group"), _("All or none, starting in the same month."))
    synergy_group = _text(_("Synergy group"), _("Controls an extra risk once all are done."))
    synergy_risk = NumberField(
        label=_("Synergy risk"), help_text=_("One figure for the whole group."), min_value=0, required=False
    )
    resources = _text(_("Resources"), _("Crews, cranes or units, separated by semicolons."))
    blocked_months = forms.TypedMultipleChoiceField(
        label=_("Blocked months, in which it may not be active"),
        choices=list(enumerate(words.MONTH_NAMES, 1)),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, portfolio: Portfolio, problem: Problem, project: Project, data: QueryDict | None) -> None:
        shown = {name: getattr(project, name) for name in self.base_fields if name != "version"}
        shown |= {"resources": "; ".join(project.resources), "blocked_months": list(project.blocked_months)}
        shown |= {name: getattr(project, name) or None for name in ("lead_time", "synergy_risk")}
        super().__init__(portfolio, data, initial=shown)
        self.problem, self.project = problem, project
        for field in self.fields.values():
            if isinstance(field, MonthField):
                field.begin_in(problem.first_year)

        headers = dict.fromkeys(header for other in problem.projects for header in other.extra)
        self.extras = {f"extra_{place}": header for place, header in enumerate(headers)}
        for key, header in self.extras.items():
            self.fields[key], self.initial[key] = _text(header), project.extra.get(header, "")

        if data is None:
            self.costs = [words.money(cents) if cents else "" for cents in project.costs]
            self.links = [(link.number, str(link.months)) for link in project.depends_on]
        else:
            self.costs = data.getlist("cost")
            self.links = list(zip_longest(map(unquote, data.getlist("predecessor")), data.getlist("lag"), fillvalue=""))
        self.bad_costs: dict[int, str] = {}

    def cost_cells(self) -> list[tuple[str, bool]]:
        """Whole rows of twelve, with room for more."""
        used = max((place + 1 for place, text in enumerate(self.costs) if text), default=0)
        texts = (self.costs + [""] * 12)[: 12 * (used // 12 + 1)]
        return [(text, place in self.bad_costs) for place, text in enumerate(texts)]

    def link_rows(self) -> list[dict[str, str]]:
        rows = []
        for number, lag in self.links:
            index = self.problem.position.get(number)
            description = "" if index is None else self.problem.projects[index].description
            rows.append({"number": number, "key": quote(number), "description": description, "lag": lag})
        return rows

    def further_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in FURTHER_RULES]

    def extra_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in self.extras]

    def uses_further_rules(self) -> bool:
        return any(self[name].value() for name in (*FURTHER_RULES, "blocked_months"))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name, text in data.items():
            # A one-line input drops the line breaks of a spreadsheet's cell; that is no edit.
            if isinstance(text, str) and text == "".join(str(self.initial.get(name)).splitlines()).strip():
                data[name] = self.initial[name]
        (blank_months, costs), links = self._costs(), self._links()
        if self.errors:
            return data
        values = {name: data[name] for name in self.base_fields if name != "version"}
        values |= {
            "costs": costs,
            "start": data["start"] and data["start"] + blank_months,
            "lead_time": max(0, data["lead_time"] or 0),
            "depends_on": links,
            "synergy_risk": data["synergy_risk"] or 0.0,
            "resources": tuple(dict.fromkeys(filter(None, map(str.strip, data["resources"].split(";"))))),
            "extra": {header: data[key] for key, header in self.extras.items() if data[key]},
        }
        is_same_season = set(data["blocked_months"]) == set(self.project.blocked_months)
        values["blocked_months"] = self.project.blocked_months if is_same_season else tuple(data["blocked_months"])
        with self.catching():
            data["project"] = replace(self.project, **values)
        return data

    def _costs(self) -> tuple[int, tuple[int, ...]]:
        """The months without a cost that come first, and the profile after them."""
        try:
            cents = [amount or 0 for amount in parse_amounts(self.costs)]
        except AmountsError as error:
            self.bad_costs = dict(error.causes)
            for place, cause in self.bad_costs.items():
                self.add_error(
                    None, gettext("Cost of month %(month)d: %(cause)s") % {"month": place + 1, "cause": cause}
                )
            return 0, ()
        spent = [place for place, amount in enumerate(cents) if amount]
        return (spent[0], tuple(cents[spent[0] : spent[-1] + 1])) if spent else (0, ())

    def _links(self) -> tuple[Dependency, ...]:
        links = {}
        for number, lag in self.links:
            try:
                links[number] = Dependency(number, int(lag or 0))
            except ValueError:
                self.add_error(None, gettext("The months after project %s must be a whole number.") % number)
        return tuple(links.values())


class DeleteForm(EditForm):
    release = forms.BooleanField(label=_("Remove these dependencies too"), required=False)
