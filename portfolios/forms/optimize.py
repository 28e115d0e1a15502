"""The optimization form."""

import re
from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, Settings
from optimizer.analysis import default_budgets, keep_in_place
from optimizer.evaluation import too_long
from portfolios.forms.base import NumberField, OnceForm
from portfolios.forms.budgets import BudgetsForm
from portfolios.models import Portfolio
from portfolios.models.portfolio import NAME_LENGTH

DEFAULTS = Settings()
LONGEST_RUN_SECONDS = 3600
DEFAULT_CALM_PERCENT = 0.5


class OptimizeForm(OnceForm, BudgetsForm):
    name = forms.CharField(label=_("Name of the new portfolio"), max_length=NAME_LENGTH)
    description = forms.CharField(label=_("Description"), required=False)
    method = forms.ChoiceField(
        label=_("Method"),
        choices=[("best", _("Best, with a proof")), ("kcrgh", _("kCRGH, the paper's heuristic"))],
        initial=DEFAULTS.method,
    )
    k = forms.IntegerField(
        label="k", help_text=_("Pairs to draw from."), min_value=1, max_value=10_000, initial=DEFAULTS.k
    )
    seed = forms.IntegerField(label=_("Seed"), min_value=0, max_value=2**31 - 1, initial=DEFAULTS.seed)
    time_limit = NumberField(
        label=_("Time limit in seconds"), min_value=0.1, max_value=LONGEST_RUN_SECONDS, initial=DEFAULTS.time_limit
    )
    gap = NumberField(
        label=_("Stop within this % of the best possible"), min_value=0, max_value=99, initial=100 * DEFAULTS.gap
    )
    reserve = NumberField(
        label=_("Reserve in %"),
        help_text=_("Leave this share of every budget unplanned, for overruns."),
        min_value=0,
        max_value=99,
        required=False,
    )
    calm = forms.BooleanField(label=_("Change as little as possible"), required=False)
    calm_percent = NumberField(
        label=_("Give up at most this % of the value"), min_value=0, max_value=100, initial=DEFAULT_CALM_PERCENT
    )
    keep_long = forms.BooleanField(label=_("Keep them in place"), required=False)

    def __init__(self, portfolio: Portfolio, problem: Problem, data: QueryDict | None = None) -> None:
        super().__init__(data, initial={"name": _free_name(portfolio), "reserve": portfolio.reserve or None})
        has_nothing_to_go_by = not problem.budgets and not any(problem.schedule) and bool(problem.projects)
        self.show(problem, {} if has_nothing_to_go_by else default_budgets(problem), ask=has_nothing_to_go_by)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if data.get("calm") and data.get("method") != "best":
            self.add_error("calm", gettext("Only the method “Best” can do this."))
        if not self.errors:
            data["settings"] = Settings(
                **{name: data[name] for name in ("method", "k", "seed", "time_limit")},
                gap=data["gap"] / 100,
                calm=data["calm_percent"] / 100 if data["calm"] else None,
            )
            data["too_long"] = too_long(data["problem"])
            if data["keep_long"]:
                data["problem"] = keep_in_place(data["problem"], data["too_long"])
        return data

    def has_further_settings(self) -> bool:
        """Whether something that is usually folded away is in use."""
        return bool(self.initial["reserve"] or self.problem.carry_over or self.problem.benefit_years)


def _free_name(source: Portfolio) -> str:
    """`Plan, optimized`, then `Plan, optimized 2` and so on."""
    suffix = gettext(", optimized")
    stem = re.sub(rf"{re.escape(suffix)}( \d+)?$", "", source.name)[: NAME_LENGTH - len(suffix) - 6] + suffix
    taken = set(Portfolio.objects.filter(name__startswith=stem).values_list("name", flat=True))
    return next(name for number in count(1) if (name := f"{stem} {number}" if number > 1 else stem) not in taken)
