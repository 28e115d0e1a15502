"""A plan's settings as sentences, each with its control inside. A new setting is one more entry in `SECTIONS`."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from string import Formatter
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem, evaluate
from optimizer.analysis import has_dates, in_first_year_prices, with_dates_of
from optimizer.messages import words
from optimizer.model import FIRST_YEARS, LONGEST_CURRENCY
from optimizer.rules import peak_under_way, requested_peak
from portfolios.forms.base import SCORE_MEANINGS, UNIT_NAMES, EditForm, PercentField, unit_name
from portfolios.models import Portfolio

CONVERT = "convert_costs"


@dataclass(frozen=True)
class Sentence:
    text: Any
    """With the name of each of its settings in braces."""
    fields: dict[str, forms.Field]
    """By attribute of `Problem`, whose values they clean to. `CONVERT` alone is an action, and no setting."""
    hint: Callable[[Problem], Any] = lambda _problem: ""
    applies: Callable[[Problem], bool] = lambda _problem: True


@dataclass(frozen=True)
class Section:
    title: Any
    sentences: tuple[Sentence, ...]
    is_used: Callable[[Problem], bool] = lambda _problem: True
    """It is folded away until it is."""


class _RateField(PercentField):
    """Percent a year. A blank is none."""

    def __init__(self, label: Any) -> None:
        super().__init__(
            label=label, required=False, widget=forms.TextInput({"inputmode": "decimal", "class": "narrow"})
        )

    def to_python(self, value: Any) -> Any:
        return super().to_python(value) or 0.0


def _choice(label: Any, choices: dict[Any, Any]) -> forms.TypedChoiceField:
    kind = type(next(iter(choices)))
    coerce: Any = (lambda text: text == "True") if kind is bool else kind
    return forms.TypedChoiceField(label=label, choices=choices, coerce=coerce)


def _count(label: Any, least: int = 0, most: int | None = None, *, blank: Any = "") -> forms.IntegerField:
    """`blank` is what leaving it empty means, where that is allowed."""
    widget = forms.NumberInput({"placeholder": blank} if blank else {})
    return forms.IntegerField(label=label, min_value=least, max_value=most, required=not blank, widget=widget)


def _score_hint(problem: Problem) -> str:
    if problem.score == "priority":
        return gettext("Money goes to the highest score first, and work has to end inside the horizon.")
    if problem.score == "npv":
        return gettext("It is what the project is worth if it starts in the first month, and may be negative.")
    return gettext("The most benefit for the money comes first, which favours small projects.")


def _inflation_hint(problem: Problem) -> str:
    if not problem.inflation:
        return gettext("Budgets are in the prices of their own year, so work that slips costs more.")
    return gettext("Costs are in %s prices, and budgets in those of their own year.") % problem.calendar.year_label(0)


def _pace_hint(problem: Problem) -> str:
    if peak := requested_peak(problem):
        return gettext("The requested schedule has up to %s under way at once.") % words.count(peak, "project")
    peak = peak_under_way(problem, evaluate(problem).starts)
    return gettext("This schedule has up to %s under way at once.") % words.count(peak, "project") if peak else ""


def _units_hint(problem: Problem) -> str:
    total = int(problem.total_costs.sum())
    text = gettext("The costs add up to %(figure)s, now shown as %(shown)s. No stored figure changes.")
    return text % {"figure": words.money(total), "shown": problem.amount(total).short}


def _may_have_requests(problem: Problem) -> bool:
    return bool(problem.requested_starts.any()) or not problem.projects


_SCORES = {**SCORE_MEANINGS, "npv": _("its net present value")}
_PRICES = {False: _("are in the first year's prices"), True: _("already include it, so convert them once")}

SECTIONS = (
    Section(
        _("What counts"),
        (
            Sentence(_("A project's score is {score}."), {"score": _choice(_("Score"), _SCORES)}, _score_hint),
            Sentence(
                _("Work keeps counting for {benefit_years} years after the horizon."),
                {"benefit_years": _count(_("Benefit years"), most=100)},
                lambda _problem: _("With 0, work late in the horizon is worth next to nothing."),
                applies=lambda problem: problem.score != "npv",
            ),
        ),
    ),
    Section(
        _("How far work may move"),
        (
            Sentence(
                _("Work {no_spill} after the horizon."),
                {"no_spill": _choice(_("Work after the horizon"), {True: _("may not end"), False: _("may end")})},
                lambda _problem: _("What was requested to end later may still do so."),
                applies=lambda problem: problem.score == "risk",
            ),
            Sentence(
                _("It moves by whole {step}."),
                {"step": _choice(_("Step"), {1: _("months"), 3: _("quarters"), 12: _("years")})},
            ),
            Sentence(
                _("It starts at most {max_advance} months before its requested start, and {max_delay} months after."),
                {
                    "max_advance": _count(_("Most months early"), blank=_("no limit")),
                    "max_delay": _count(_("Most months late"), blank=_("no limit")),
                },
                lambda _problem: _("Mandatory work, pins and deadlines come first. Leaving work out stays allowed."),
                applies=_may_have_requests,
            ),
            Sentence(
                _("At most {max_active} projects are under way at once."),
                {"max_active": _count(_("Most under way at once"), least=1, blank=_("no limit"))},
                _pace_hint,
            ),
        ),
    ),
    Section(
        _("Money"),
        (
            Sentence(
                _("Budget that a year leaves unspent {carry_over}."),
                {"carry_over": _choice(_("Carry-over"), {False: _("is lost"), True: _("carries over to the next")})},
            ),
        ),
    ),
    Section(
        _("Inflation and discounting"),
        (
            Sentence(
                _("Costs rise by {inflation} % a year."), {"inflation": _RateField(_("Inflation"))}, _inflation_hint
            ),
            Sentence(
                _("The costs as entered {convert_costs}."),
                {CONVERT: _choice(_("Prices of the costs"), _PRICES)},
                lambda _problem: _("Converting takes inflation out at today's dates, so this plan spends what it did."),
                applies=lambda problem: not problem.inflation,
            ),
            Sentence(
                _("Later benefits are discounted at {discount} % a year."),
                {"discount": _RateField(_("Discount rate"))},
                lambda _problem: _("This changes the value, and no amount of money."),
            ),
        ),
        is_used=lambda problem: bool(problem.inflation or problem.discount) or problem.score == "npv",
    ),
    Section(
        _("Budget years, currency and units"),
        (
            Sentence(
                _("The first budget year begins in {year_starts} {first_year}."),
                {
                    "year_starts": _choice(_("Month in which the year starts"), MONTHS),
                    "first_year": _count(_("First year"), FIRST_YEARS[0], FIRST_YEARS[-1]),
                },
            ),
            Sentence(
                _("Figures are in {units} of the currency {currency}."),
                {
                    "units": _choice(_("Units"), UNIT_NAMES),
                    "currency": forms.CharField(
                        label=_("Currency"),
                        max_length=LONGEST_CURRENCY,
                        required=False,
                        widget=forms.TextInput({"placeholder": "$, €, CHF"}),
                    ),
                },
                _units_hint,
            ),
        ),
        is_used=lambda problem: (problem.year_starts, problem.currency, problem.units) != (1, "", 1),
    ),
)
KEEP_DATES, KEEP_YEARS = "dates", "years"


class AssumptionsForm(EditForm):
    """It cleans to the changed `problem`. Another first month is saved only once the user has said what moves."""

    keep = forms.ChoiceField(choices={KEEP_YEARS: "", KEEP_DATES: ""}, widget=forms.RadioSelect, required=False)

    def __init__(self, portfolio: Portfolio, problem: Problem, data: QueryDict | None) -> None:
        super().__init__(portfolio, data)
        self.problem, self.asks_what_moves = problem, False
        shown = (each for section in SECTIONS for each in self._sentences(section))
        self.settings = {name: deepcopy(field) for each in shown for name, field in each.fields.items()}
        for name, field in self.settings.items():
            field.widget.attrs["aria-label"] = field.label
            self.fields[name], self.initial[name] = field, name != CONVERT and getattr(problem, name)
        if self.settings.pop(CONVERT, None):
            self.fields[CONVERT].required = False
        if problem.units not in UNIT_NAMES:
            self.fields["units"].choices = {**UNIT_NAMES, problem.units: unit_name(problem.units)}  # type: ignore[attr-defined]

    def sections(self) -> Iterator[dict[str, Any]]:
        for section in SECTIONS:
            sentences = self._sentences(section)
            is_touched = self.is_bound and any(name in self.changed_data for one in sentences for name in one.fields)
            yield {
                "title": section.title,
                "is_open": is_touched or section.is_used(self.problem),
                "sentences": [{"parts": self._parts(one), "hint": one.hint(self.problem)} for one in sentences],
            }

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            with self.catching():
                changed = replace(self.problem, **{name: self.cleaned_data[name] for name in self.settings})
                if changed.calendar != self.problem.calendar and has_dates(self.problem):
                    changed = self._redated(changed)
                self.cleaned_data["problem"] = self._converted(changed) if self.converts_costs else changed
        return self.cleaned_data

    @property
    def converts_costs(self) -> bool:
        return bool(self.cleaned_data.get(CONVERT))

    def _converted(self, changed: Problem) -> Problem:
        if not changed.inflation:
            self.add_error("inflation", gettext("Give the rate that the costs include, or do not convert them."))
        return in_first_year_prices(changed)

    def _redated(self, changed: Problem) -> Problem:
        months = {"old": self.problem.month_label(1), "new": changed.month_label(1)}
        self.asks_what_moves = True
        self.fields["keep"].choices = {  # type: ignore[attr-defined]
            KEEP_YEARS: gettext(
                "The dates. Work that starts in %(old)s now starts in %(new)s, and each budget year spends what it did."
            )
            % months,
            KEEP_DATES: gettext(
                "The spend. Every date stays, so costs fall into other budget years. Budgets keep their order."
            ),
        }
        if not self.cleaned_data["keep"]:
            text = gettext("The plan would begin in %(new)s instead of %(old)s. Choose what moves, then save again.")
            self.add_error(None, text % months)
        return with_dates_of(self.problem, changed) if self.cleaned_data["keep"] == KEEP_DATES else changed

    def _sentences(self, section: Section) -> list[Sentence]:
        return [sentence for sentence in section.sentences if sentence.applies(self.problem)]

    def _parts(self, sentence: Sentence) -> list[tuple[str, forms.BoundField | None]]:
        return [(text, self[name] if name else None) for text, name, *_rest in Formatter().parse(str(sentence.text))]


class SwitchForm(EditForm):
    papers_model = forms.BooleanField(required=False)
