"""The form for one project."""

from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from typing import Any
from urllib.parse import quote, unquote

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Dependency, Problem, Project
from optimizer.messages import words
from optimizer.model import MAX_AMOUNT, MAX_MONTHS, RULE_FIELDS, label_key
from portfolios.forms.base import EditForm, MonthField, NumberField, units_note
from portfolios.forms.projects.rule_fields import form_field
from portfolios.models import Portfolio, StoredProject
from portfolios.services import costing
from portfolios.services.differences import score_label
from portfolios.spreadsheets import AmountsError, parse_typed_amounts

_MONEY_RULES = ("funding_shares", "alternative_to", "risk_growth")
_NOT_OF_A_PROJECT = ("version", "total", "months")


def _text(label: Any, help_text: Any = "", *, required: bool = False, **attrs: str) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=required, widget=forms.TextInput(attrs))


class ProjectForm(EditForm):
    """Costs are posted as a `total` over `months`, as one `cost` per month, or as `year_0` and so on.

    Predecessors are pairs of `predecessor` and `lag`.
    """

    cells_in_a_row = 12

    number = _text(_("Project number"), required=True)
    classification = _text(_("Classification"), required=True, list="classes")
    area = _text(_("Area"), list="areas")
    description = _text(_("Description"))
    risk = NumberField(label=_("Controlled risk"), min_value=0, max_value=MAX_AMOUNT)
    start = MonthField(label=_("Start"))
    total = _text(_("Total cost"), inputmode="decimal")
    months = forms.IntegerField(label=_("Over how many months"), min_value=1, max_value=MAX_MONTHS, required=False)
    requested_start = MonthField(label=_("Requested start"), help_text=_("How far it may move is counted from here."))
    lead_time = MonthField(label=_("Earliest start"), earliest=None)
    override = forms.ChoiceField(
        label=_("Override"), choices=[("", _("None")), *StoredProject.Override.choices], required=False
    )
    selected = forms.BooleanField(label=_("Selected"), required=False)
    mandatory = forms.BooleanField(label=_("Mandatory: it keeps its start"), required=False)

    def __init__(
        self,
        portfolio: Portfolio,
        problem: Problem,
        project: Project,
        data: QueryDict | None,
        *,
        is_new: bool = False,
        by_month: bool = False,
    ) -> None:
        shown = {name: getattr(project, name) for name in self.base_fields if name not in _NOT_OF_A_PROJECT}
        shown |= {"total": _amount_text(project.total_cost), "months": project.duration}
        shown |= {"lead_time": project.lead_time or None, "requested_start": project.requested}
        shown |= {rule.name: getattr(project, rule.name) for rule in RULE_FIELDS if rule.is_set(project)}
        super().__init__(portfolio, data, initial=shown)
        self.problem, self.project = problem, project
        self.fields["risk"].label = self.score_label = score_label(problem.score)
        if problem.score == "npv":
            self.fields["risk"] = NumberField(label=self.score_label, min_value=-MAX_AMOUNT, max_value=MAX_AMOUNT)
        if problem.from_ranks:
            text = gettext("Ranks are turned round: rank 1 has %s, and each place below it one less.")
            self.fields["risk"].help_text = text % words.figure(problem.risks.max(initial=0), ",.10g")
        if problem.criteria:
            del self.fields["risk"]
        # A new project asks for its start. So does one whose form was opened before a setting needed the field.
        if is_new or not problem.uses_requested_starts or (data is not None and "requested_start" not in data):
            del self.fields["requested_start"]
        self.fields |= {rule.name: form_field(rule) for rule in RULE_FIELDS}
        if problem.score != "risk" and not project.risk_growth:
            del self.fields["risk_growth"]
        for field in self.fields.values():
            if isinstance(field, MonthField):
                field.follow(problem.calendar)

        headers = dict.fromkeys(header for other in problem.projects for header in other.extra)
        read = {label_key(header): each for each in problem.criteria for header in each.headers(problem.projects)}
        self.scored_by = {header: read[label_key(header)] for header in headers if label_key(header) in read}
        self.extras = {f"extra_{place}": header for place, header in enumerate(headers)}
        for key, header in self.extras.items():
            offered: dict[str, Any] = {"list": f"labels_{key}"} if header in self.scored_by else {}
            self.fields[key], self.initial[key] = _text(header, **offered), project.extra.get(header, "")

        self._shown_costs = [] if is_new else _cost_texts(project)
        by_month = by_month or project.start is None or (data is not None and "cost" in data)
        self.years = self._add_year_fields() if costing.is_yearly(problem) and not by_month else {}
        if data is None:
            self.costs, self.links = self._shown_costs, _link_texts(project)
        else:
            self.costs = data.getlist("cost")
            self.links = list(zip_longest(map(unquote, data.getlist("predecessor")), data.getlist("lag"), fillvalue=""))
        self.bad_costs: dict[int, str] = {}

    def _add_year_fields(self) -> dict[str, range]:
        """For the horizon, and for as long after it as the project lasts."""
        calendar, project = self.problem.calendar, self.project
        last = max(calendar.months, (project.start or 1) + project.duration - 1)
        years = {f"year_{year}": costing.months_of(year) for year in range(calendar.year_of(last) + 1)}
        for year, (key, months) in enumerate(years.items()):
            self.fields[key] = _text(calendar.year_label(year), inputmode="decimal")
            self.initial[key] = _amount_text(costing.spent_in(project, months))
        return years

    def year_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in self.years]

    def shows_months(self) -> bool:
        return any(self.costs)

    def cost_cells(self) -> list[tuple[str, bool]]:
        """Whole rows, with room for more."""
        texts = _without_last_blanks(self.costs)
        texts += [""] * (self.cells_in_a_row - len(texts) % self.cells_in_a_row)
        return [(text, place in self.bad_costs) for place, text in enumerate(texts)]

    def link_rows(self) -> list[dict[str, str]]:
        rows = []
        for number, lag in self.links:
            index = self.problem.position.get(number)
            description = "" if index is None else self.problem.projects[index].description
            rows.append({"number": number, "key": quote(number), "description": description, "lag": lag})
        return rows

    def further_fields(self) -> list[forms.BoundField]:
        return [self[rule.name] for rule in RULE_FIELDS if rule.name in self.fields and rule.name not in self._unused]

    def unused_fields(self) -> list[forms.BoundField]:
        """Funds, alternatives and growth stay folded away until a project of the plan has them."""
        return [self[name] for name in self._unused]

    @cached_property
    def _unused(self) -> list[str]:
        offered = (name for name in _MONEY_RULES if name in self.fields and not self[name].value())
        return [name for name in offered if not len(self.problem.having(name))]

    def extra_fields(self) -> list[forms.BoundField]:
        return [self[key] for key, header in self.extras.items() if header not in self.scored_by]

    def scoring_fields(self) -> list[tuple[forms.BoundField, list[str]]]:
        """The cells that the score comes from, with the labels that earn points."""
        scoring = ((key, self.scored_by.get(header)) for key, header in self.extras.items())
        return [(self[key], list(criterion.points)) for key, criterion in scoring if criterion]

    def units_note(self) -> str:
        return units_note(self.problem)

    def uses_further_rules(self) -> bool:
        return any(bound.value() for bound in self.further_fields())

    def clean(self) -> dict[str, Any]:
        """Only what was touched is read, so that saving changes nothing else, whatever text the project holds."""
        untouched = {name for name in self.fields if name != "version" and self.is_untouched(name)}
        for name in untouched:
            self.errors.pop(name, None)
        typed = {name: value for name, value in self.cleaned_data.items() if name not in (*untouched, "version")}
        months = typed.pop("months", None)
        amounts = self._amounts({name: typed.pop(name) for name in ("total", *self.years) if name in typed})
        changes = self._field_changes(typed)
        costs = self.project.costs
        is_by_month = not self.years and _without_last_blanks(self.costs) != self._shown_costs
        if is_by_month:
            blank_months, costs = self._costs()
            if start := changes.get("start", self.project.start):
                changes["start"] = start + blank_months
        if self.links != _link_texts(self.project):
            changes["depends_on"] = self._links()
        if not self.errors:
            with self.catching():
                project, total = replace(self.project.recosted(costs), **changes), amounts.pop("total", None)
                if amounts:
                    project = self._by_year(project, amounts, months)
                elif not is_by_month and (months or total is not None):
                    project = costing.with_total(project, total, months)
                start = changes.get("start") if amounts else None
                costing.check_agreement(self.problem, project, start=start, total=total or None)
                self.cleaned_data["project"] = project
        return self.cleaned_data

    def _amounts(self, texts: dict[str, str]) -> dict[str, int]:
        try:
            amounts = parse_typed_amounts(list(texts.values()), self.problem.units)
        except AmountsError as error:
            for place, cause in error.causes.items():
                self.add_error(list(texts)[place], cause)
            return {}
        return {name: cents or 0 for name, cents in zip(texts, amounts, strict=True)}

    def _by_year(self, project: Project, typed: dict[str, int], months: int | None) -> Project:
        """Once one year is typed in, every year is meant as it stands on the form, whatever the start did."""
        project = costing.with_total(project, months=months) if months else project
        reached = range(self.problem.calendar.year_of((project.start or 1) + project.duration) + 1)
        amounts = dict.fromkeys(map(costing.months_of, reached), 0)
        amounts |= {span: typed.get(key, costing.spent_in(self.project, span)) for key, span in self.years.items()}
        return costing.with_amounts(project, amounts)

    def _field_changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        changes = {name: value for name, value in typed.items() if name not in self.extras}
        if "risk" in changes:
            changes["may_be_negative"] = changes["risk"] < 0
        if "lead_time" in changes:
            changes["lead_time"] = max(0, changes["lead_time"] or 0)
        for rule in RULE_FIELDS:
            if rule.name in changes and changes[rule.name] is None:
                changes[rule.name] = rule.default
        retyped = {header: typed[key] for key, header in self.extras.items() if key in typed}
        extra = {**self.project.extra, **retyped}
        changes["extra"] = {header: text for header, text in extra.items() if text or header not in retyped}
        return changes

    def _costs(self) -> tuple[int, tuple[int, ...]]:
        """The months without a cost that come first, and the profile after them."""
        try:
            amounts = parse_typed_amounts(self.costs, self.problem.units)
        except AmountsError as error:
            self.bad_costs = dict(error.causes)
            for place, cause in self.bad_costs.items():
                self.add_error(
                    None, gettext("Cost of month %(month)d: %(cause)s") % {"month": place + 1, "cause": cause}
                )
            return 0, ()
        spent = [place for place, cents in enumerate(amounts) if cents]
        active = spent or [place for place, cents in enumerate(amounts) if cents == 0]  # work that is free
        if not active:
            return 0, ()
        return active[0], tuple(cents or 0 for cents in amounts[active[0] : active[-1] + 1])

    def _links(self) -> tuple[Dependency, ...]:
        links = {}
        for number, lag in self.links:
            try:
                links[number] = Dependency(number, int(lag or 0))
            except ValueError:
                self.add_error(None, gettext("The months after project %s must be a whole number.") % number)
        return tuple(links.values())


def _amount_text(cents: int) -> str:
    return words.money(cents) if cents else ""


def _cost_texts(project: Project) -> list[str]:
    nothing = "" if any(project.costs) else "0"
    return [words.money(cents) if cents else nothing for cents in project.costs]


def _link_texts(project: Project) -> list[tuple[str, str]]:
    return [(link.number, str(link.months)) for link in project.depends_on]


def _without_last_blanks(texts: list[str]) -> list[str]:
    return texts[: max((place + 1 for place, text in enumerate(texts) if text), default=0)]


class DeleteForm(EditForm):
    release = forms.BooleanField(label=_("Remove these dependencies too"), required=False)
