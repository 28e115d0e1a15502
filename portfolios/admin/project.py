from collections import defaultdict
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.messages import words
from optimizer.model import RULE_FIELDS, Kind
from portfolios.admin.base import DataAdmin, ServiceForm
from portfolios.admin.portfolio import for_each
from portfolios.forms.base import as_sent_back
from portfolios.models import Portfolio, StoredProject
from portfolios.services import editing, history, storage
from portfolios.spreadsheets import AmountsError, parse_amounts
from portfolios.templatetags.pps import project_url

_LISTS = (Kind.NAMES, Kind.CALENDAR_MONTHS, Kind.SHARES)
EDITABLE = (
    *("number", "classification", "area", "description", "risk", "costs", "start", "selected", "mandatory"),
    *("lead_time", "override"),
    *(rule.name for rule in RULE_FIELDS if rule.kind not in _LISTS),
)
_MONTHS = ("start", "lead_time", *(rule.name for rule in RULE_FIELDS if rule.kind is Kind.MONTH))


class CostsField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3, "class": "vLargeTextField"})

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(words.money, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        texts = (value or "").replace("\n", ";").strip("; \r").split(";")
        try:
            return [cents or 0 for cents in parse_amounts(texts)] if any(texts) else []
        except AmountsError as error:
            wording = gettext("Month %d: %s")
            raise forms.ValidationError([wording % (at + 1, why) for at, why in error.causes.items()]) from error


class ProjectForm(ServiceForm):
    costs = CostsField(
        label=_("Monthly costs"), help_text=_("In the plan's own units, separated by semicolons."), required=False
    )

    class Meta:
        help_texts = dict.fromkeys(_MONTHS, _("Month 1 is the first month of the plan."))

    def portfolio(self) -> Portfolio:
        return self.instance.portfolio

    def apply(self, version: int, changed: dict[str, Any]) -> None:
        portfolio, number = self.portfolio(), self.instance.number
        problem = storage.load(portfolio)
        history.check_editable(portfolio, version)
        values: dict[str, Any] = {
            name: value
            for name, value in changed.items()
            if as_sent_back(self[name].data) != as_sent_back(self.initial[name])
        }
        project = problem.projects[problem.position[number]]
        project = project.recosted(values.pop("costs", project.costs))
        project = replace(project, **values)
        editing.save_project(self.user, portfolio, version, project, number)


@admin.register(StoredProject)
class ProjectAdmin(DataAdmin):
    form = ProjectForm
    formfield_overrides = {models.TextField: {"widget": forms.TextInput(attrs={"class": "vTextField"})}}
    list_display = ["number", "description", "portfolio", "classification", "area", "risk", "selected", "mandatory"]
    list_filter = ["selected", "mandatory", "override"]
    list_select_related = ["portfolio"]
    search_fields = ["number", "description"]
    readonly_fields = ["portfolio", "the_rest"]
    deletion_note = _("Dependencies on them are removed too. Each portfolio's history keeps what was there.")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if self.has_change_permission(request, obj):
            return ["portfolio", *EDITABLE, "the_rest", "seen_version"]
        return ["portfolio", *(name for name in EDITABLE if name != "costs"), "the_rest"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [*self.readonly_fields, *(["risk"] if obj and obj.portfolio.criteria else [])]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.portfolio.is_frozen)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def remove(self, user: Any, rows: QuerySet[Any]) -> None:
        numbers = defaultdict(list)
        for portfolio_id, number in rows.values_list("portfolio", "number"):
            numbers[portfolio_id].append(number)
        for_each(
            Portfolio.objects.filter(pk__in=numbers),
            lambda owner: editing.delete_projects(user, owner, owner.version, numbers[owner.pk], release=True),
        )

    def view_on_site(self, project: StoredProject) -> str:
        return project_url(project.portfolio, project.number)

    @admin.display(description=_("the rest"))
    def the_rest(self, project: StoredProject) -> str:
        text = _("Costs by month, predecessors, resources, blocked months and other columns")
        return format_html('<a href="{}">{}</a>', self.view_on_site(project), text)
