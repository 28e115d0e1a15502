"""The settings of the budget frontier and of the simulation."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.analysis import CUT_PERCENT, DEFAULT_PERCENTS, Assumptions
from portfolios.forms.base import Form, NumberField, OnceForm

MOST_POINTS = 25
_TYPICAL = Assumptions()


class FrontierForm(OnceForm):
    lowest = forms.IntegerField(
        label=_("From % of the budgets"), min_value=0, max_value=1000, initial=DEFAULT_PERCENTS[0]
    )
    highest = forms.IntegerField(label=_("to"), min_value=0, max_value=1000, initial=DEFAULT_PERCENTS[-1])
    step = forms.IntegerField(label=_("in steps of"), min_value=1, initial=DEFAULT_PERCENTS[1] - DEFAULT_PERCENTS[0])

    keep_long = forms.BooleanField(required=False, initial=True)

    def range_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("lowest", "highest", "step")]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            percents = range(data["lowest"], data["highest"] + 1, data["step"])
            if not 1 <= len(percents) <= MOST_POINTS:
                text = gettext("That makes %(count)d points. Choose a range with 1 to %(most)d.")
                raise forms.ValidationError(text % {"count": len(percents), "most": MOST_POINTS})
            # These two tell what drops out at a cut.
            data["percents"] = {*percents, 100 - CUT_PERCENT, 100}
        return data


class OutlookForm(Form):
    overrun = NumberField(
        label=_("Typical cost overrun in %"), min_value=-90, max_value=500, initial=100 * _TYPICAL.overrun
    )
    spread = NumberField(label=_("Its spread in %"), min_value=0, max_value=500, initial=100 * _TYPICAL.spread)
    delay_chance = NumberField(
        label=_("Chance of a delay in %"), min_value=0, max_value=100, initial=100 * _TYPICAL.delay_chance
    )
    longest_delay = forms.IntegerField(
        label=_("Longest delay in months"), min_value=1, max_value=120, initial=_TYPICAL.longest_delay
    )
    seed = forms.IntegerField(label=_("Seed"), min_value=0, max_value=2**31 - 1, initial=_TYPICAL.seed)

    def __init__(self, query: dict[str, Any]) -> None:
        super().__init__({name: query.get(name, field.initial) for name, field in self.base_fields.items()})

    def everyday_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "seed"]

    def assumptions(self) -> Assumptions:
        shares = {name: self.cleaned_data[name] / 100 for name in ("overrun", "spread", "delay_chance")}
        return Assumptions(**self.cleaned_data | shares)
