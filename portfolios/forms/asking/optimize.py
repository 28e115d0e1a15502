"""The optimization form."""

import re
from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, Settings, evaluate
from optimizer.analysis import CALM, CUT_PERCENT, default_budgets, fitted_budgets, keep_in_place, less_reserve
from optimizer.evaluation import too_long
from optimizer.messages import words
from optimizer.model import Budgets, RowKind
from optimizer.rules import TOTAL
from portfolios.forms.asking.budgets import BudgetsForm, Grid
from portfolios.forms.asking.purposes import EXPLANATIONS, Purpose, cut_by, offered, only_a_cut_is_left, suited
from portfolios.forms.base import NumberField, OnceForm, PercentField
from portfolios.models import Portfolio
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.services.optimizing.unfinished import LONGEST_RUN_SECONDS
from portfolios.spreadsheets import AmountsError, parse_typed_amounts

DEFAULTS = Settings()
METHODS = {
    "best": _("Best, with a proof"),
    "ranked": _("Down the list, by score"),
    "ratio": _("Down the list, by value for money"),
    "kcrgh": _("kCRGH, the paper's heuristic"),
}
ORDERS = {
    "ranked": _("Strictly in order: go down the list, and fund each project that still fits"),
    "best": _("Make the most of the money, even if that passes over a project"),
}
CALM_FIELDS = ("freeze_before", "calm", "calm_percent")
FURTHER_FIELDS = ("description", "reserve", "benefit_years", "carry_over", "method", "k", "seed", "time_limit", "gap")


class OptimizeForm(OnceForm, BudgetsForm):
    """A post without a `question` optimizes the grid's budgets by the method that it names."""

    question = forms.ChoiceField(choices=Purpose, required=False)
    cut = PercentField(
        label=_("Cut every budget by this %"),
        help_text=_("Leave it blank to fit the budgets below."),
        min_value=0,
        max_value=100,
        required=False,
    )
    yearly = forms.CharField(label=_("Budget for each year"), required=False)
    order = forms.ChoiceField(choices=ORDERS, widget=forms.RadioSelect, required=False)
    name = forms.CharField(label=_("Name of the new portfolio"), max_length=NAME_LENGTH)
    description = forms.CharField(label=_("Description"), required=False)
    method = forms.ChoiceField(label=_("Method"), choices=METHODS, initial=DEFAULTS.method)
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
    reserve = PercentField(
        label=_("Reserve in %"),
        help_text=_("Leave this share of every budget unplanned, for overruns."),
        min_value=0,
        max_value=99,
        required=False,
    )
    calm = forms.BooleanField(label=_("Change as little as possible"), required=False)
    calm_percent = NumberField(
        label=_("Give up at most this % of the value"), min_value=0, max_value=100, initial=100 * CALM
    )
    keep_long = forms.BooleanField(label=_("Keep them in place"), required=False)

    def __init__(self, portfolio: Portfolio, problem: Problem, data: QueryDict | None = None) -> None:
        initial = {
            "name": _free_name(portfolio, gettext(", optimized")),
            "reserve": portfolio.reserve or None,
            "question": suited(problem),
            "cut": CUT_PERCENT if only_a_cut_is_left(problem) else None,
            "order": "ranked" if problem.from_ranks else "best",
        }
        super().__init__(data, initial=initial)
        self.source, self.purposes = portfolio, offered(problem)
        has_budgets = bool(problem.rows_of(RowKind.CAP, RowKind.FUND))
        has_nothing_to_go_by = not has_budgets and not any(problem.schedule) and bool(problem.projects)
        self.show(
            problem, problem.budgets if has_nothing_to_go_by else default_budgets(problem), ask=has_nothing_to_go_by
        )
        self.asks_for_a_budget = Purpose.LIST in self.purposes and not has_budgets
        if not problem.from_ranks:
            self.fields["order"].choices = list(reversed(ORDERS.items()))  # type: ignore[attr-defined]
        whole_list = problem.amount(cost_of_the_list(problem)).short
        example = gettext(
            "Such as 900M, or a share of the %s that the whole list costs: 10%% a year pays for half of it in 5 years."
        )
        self.fields["yearly"].help_text = example % whole_list

    def preset(self, query: QueryDict) -> None:
        """Other pages link here with fields in the query."""
        names = ("reserve", "keep_long", "benefit_years", "calm", "cut", "method")
        self.initial.update({name: query[name] for name in names if name in query})
        if {"calm", "replan", "reserve", "keep_long", "benefit_years"} & set(query):  # these ask for no cut or order
            self.initial.update({"question": Purpose.MORE} if Purpose.MORE in self.purposes else {"order": "best"})
        if "method" in query:
            self.initial["order"] = "best"
        if query.get("method") == "ranked" and Purpose.LIST in self.purposes:
            self.initial.update(question=Purpose.LIST, order="ranked", method=DEFAULTS.method)
        if (asked := query.get("question", Purpose.CUT if "cut" in query else "")) in self.purposes:
            self.initial["question"] = asked

    def purpose_choices(self) -> list[dict[str, Any]]:
        chosen = self["question"].value() or self.initial["question"]
        return [{"purpose": one, "help": EXPLANATIONS[one], "is_chosen": one == chosen} for one in self.purposes]

    def shows_calm(self) -> bool:
        return self.problem.freeze_before > 1 or bool(self["calm"].value()) or self._has_error_in(CALM_FIELDS)

    def shows_further(self) -> bool:
        is_unusual = self["reserve"].value() or self["method"].value() != DEFAULTS.method
        return bool(is_unusual) or self._has_error_in((*FURTHER_FIELDS, *self.resources))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        purpose = data.get("question")
        if purpose and purpose not in self.purposes:
            raise forms.ValidationError(gettext("The plan has changed since this page was opened. Reload it."))
        if purpose == Purpose.LIST and data.get("order") == "ranked" and data.get("method") == "best":
            data["method"], data["calm"] = "ranked", False
        if data.get("calm") and data.get("method") != "best" and purpose != Purpose.CUT:
            self.add_error("calm", gettext("Only the method “Best” can do this."))
        if purpose == Purpose.LIST and self.asks_for_a_budget and (data.get("yearly") or not self._is_grid_edited()):
            self._spread_yearly_budget()
        else:
            super().clean()
        if not self.errors and purpose == Purpose.CUT:
            self._cut()
        if not self.errors:
            is_calm = (data["calm"] or purpose == Purpose.CUT) and data["method"] == "best"
            data["settings"] = Settings(
                **{name: data[name] for name in ("method", "k", "seed", "time_limit")},
                gap=data["gap"] / 100,
                calm=data["calm_percent"] / 100 if is_calm else None,
            )
            data["too_long"] = too_long(data["problem"])
            if data["keep_long"]:
                data["problem"] = keep_in_place(data["problem"], data["too_long"])
        return data

    def _cut(self) -> None:
        data = self.cleaned_data
        data["problem"] = cut_by(data["problem"], data["cut"] or 0)
        if data["cut"] is None and not evaluate(less_reserve(data["problem"], data["reserve"] or 0)).overspend:
            self.add_error("cut", gettext("The plan fits these budgets already. Give a percentage, or lower them."))
        elif data["cut"] and data["name"] == self.initial["name"]:
            data["name"] = _free_name(self.source, gettext(", cut by %s") % words.percent(data["cut"] / 100))

    def _spread_yearly_budget(self) -> None:
        """The one amount stands for the grid. It limits the only class, or else all of them together."""
        try:
            cents = self._yearly_budget(self.cleaned_data.get("yearly", ""))
        except forms.ValidationError as error:
            self.add_error("yearly", error)
        if not self.errors:
            classes = list(self.problem.classes)
            budgets: Budgets = {classes[0] if len(classes) == 1 else TOTAL: [cents] * self.cleaned_data["years"]}
            floors = fitted_budgets(self.problem.budgets, self.cleaned_data["years"])
            with self.catching():
                self.cleaned_data["problem"] = self.applied({**budgets, **floors}, self.problem.all_years)

    def _yearly_budget(self, text: str) -> int:
        if text.endswith("%"):
            percent = PercentField(min_value=0, max_value=100).clean(text)
            return round(cost_of_the_list(self.problem) * percent / 100)
        try:
            (cents,) = parse_typed_amounts([text], self.problem.units)
        except AmountsError as error:
            raise forms.ValidationError(str(error)) from error
        if cents is None or cents < 0:
            raise forms.ValidationError(gettext("Give the amount that each year may spend."))
        return cents

    def _is_grid_edited(self) -> bool:
        problem = self.problem
        shown = Grid.of([], default_budgets(problem) if self.known_years else problem.budgets, problem.years).rows
        totals = {name: row for name, row in self.all_years.rows.items() if row[0].strip()}
        if totals != Grid.of([], {name: [cents] for name, cents in problem.all_years.items()}, 1).rows:
            return True
        return any(
            text.strip() and [text] != shown.get(name, [])[year : year + 1]
            for name, row in self.grid.rows.items()
            for year, text in enumerate(row)
        )

    def _has_error_in(self, names: tuple[str, ...]) -> bool:
        return not set(names).isdisjoint(self.errors)


def cost_of_the_list(problem: Problem) -> int:
    """With each project done in its main way."""
    return int(problem.total_costs[problem.where(lambda project: not project.alternative_to)].clip(min=0).sum())


def _free_name(source: Portfolio, suffix: str) -> str:
    """`Plan, optimized`, then `Plan, optimized 2` and so on."""
    stem = re.sub(rf"{re.escape(gettext(', optimized'))}( \d+)?$", "", source.name)
    stem = stem[: NAME_LENGTH - len(suffix) - 6] + suffix
    taken = set(Portfolio.objects.filter(name__startswith=stem).values_list("name", flat=True))
    return next(name for number in count(1) if (name := f"{stem} {number}" if number > 1 else stem) not in taken)
