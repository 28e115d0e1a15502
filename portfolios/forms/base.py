"""What all forms that change something have in common."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem, ProblemError
from optimizer.messages import Amount, language, words
from optimizer.model import Calendar
from portfolios.models import Portfolio
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.spreadsheets import parse_month
from portfolios.spreadsheets.values.amounts import readings

SCORE_MEANINGS = {
    "risk": gettext_lazy("the benefit of the whole project"),
    "priority": gettext_lazy("how urgent it is, whatever its size"),
}
UNIT_NAMES = {1: gettext_lazy("whole units"), 1000: gettext_lazy("thousands"), 10**6: gettext_lazy("millions")}


def unit_name(units: int) -> str:
    return str(UNIT_NAMES.get(units) or _("%ss") % words.figure(units))


def units_note(plan: Problem) -> str:
    """What a figure that is typed stands for. Blank where nobody could be in doubt."""
    if plan.units == 1:
        return _("Figures are in %s.") % plan.currency if plan.currency else ""
    text = _("Figures are in %(units)s, so 1 is %(one)s. With a suffix, as in 2.5M, an amount is meant as it reads.")
    return text % {"units": unit_name(plan.units), "one": plan.amount(100)}


def as_sent_back(value: object) -> str:
    """What a one-line input makes of `value`. A spreadsheet's cell may hold line breaks, and losing them is no edit."""
    return "" if value is None else str(value).translate({ord("\r"): None, ord("\n"): None, 0: "\ufffd"})


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Show a refusal on the form, with all that was typed still in it."""
        try:
            yield
        except ProblemError as error:
            for fault in error.faults:
                self.add_error(fault.field if fault.field in self.fields else None, fault.message)
        except RefusalError as refusal:
            self.refused(refusal)

    def refused(self, refusal: RefusalError) -> None:
        self.add_error(None, str(refusal))

    def is_untouched(self, name: str) -> bool:
        """Whether a field came back as it was shown, whatever reading it again would make of it."""
        bound = self[name]
        if isinstance(bound.field.widget, forms.TextInput):
            return as_sent_back(bound.field.prepare_value(bound.initial)) == as_sent_back(bound.data)
        return not bound.field.has_changed(bound.initial, bound.data)


class OnceForm(Form):
    """Creates something. Its token lets a second submission find what the first one made."""

    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4, required=False)

    def clean_token(self) -> uuid.UUID | None:
        """Going back in the browser brings the old token, but a form that was then changed asks for something new."""
        token = self.cleaned_data["token"]
        return token and uuid.uuid5(token, repr(sorted(dict(self.data).items())))


class EditForm(Form):
    """Changes a portfolio as it was when the form was opened."""

    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)

    def __init__(self, portfolio: Portfolio, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.portfolio = portfolio
        self.initial["version"] = portfolio.version

    def refused(self, refusal: RefusalError) -> None:
        super().refused(refusal)
        if isinstance(refusal, ConflictError):
            self.add_error(None, _("What you typed is still here. Look at the history, then save again to apply it."))
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["version"] = self.portfolio.version


class DenominationForm(Form):
    """The currency and units that a page sends along when it asks for sums."""

    currency = forms.CharField(required=False)
    units = forms.IntegerField(min_value=1, max_value=10**9, required=False)

    def amount(self, cents: int) -> Amount:
        data = self.cleaned_data if self.is_valid() else {}
        return Amount(cents, data.get("currency", ""), data.get("units") or 1)


class MonthField(forms.CharField):
    """A month of the plan, typed as `Mar 2027`, `2027-03` or in any other way that a spreadsheet may have it."""

    calendar: Calendar

    def __init__(self, *, earliest: int | None = 1, latest: int | None = None, **kwargs: Any) -> None:
        super().__init__(required=False, **kwargs)
        self.earliest, self.latest = earliest, latest

    def follow(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.widget.attrs["placeholder"] = _("such as %s") % calendar.month_label(3)

    def prepare_value(self, value: Any) -> Any:
        return self.calendar.month_label(value) if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        if not (text := super().clean(value)):
            return None
        try:
            month = parse_month(text, self.calendar)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error
        if self.earliest is not None and month < self.earliest:
            raise forms.ValidationError(
                _("The plan begins in %s; give that month or a later one.") % self.prepare_value(1)
            )
        if self.latest is not None and month > self.latest:
            text = _("The plan ends in %s; give that month or an earlier one.")
            raise forms.ValidationError(text % self.prepare_value(self.latest))
        return month


class NumberField(forms.FloatField):
    """A plain number, or one written as an amount may be: `1,234.5`, `12,5`. The language settles `1,234`."""

    widget = forms.TextInput(attrs={"inputmode": "decimal"})

    def prepare_value(self, value: Any) -> Any:
        return words.with_marks(repr(value).removesuffix(".0")) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        values = readings(str(value).strip())
        return super().to_python(values.get(language().decimal_mark, next(iter(values.values()), value)))


class PercentField(NumberField):
    """With or without its sign: `15`, `15%`."""

    def to_python(self, value: Any) -> Any:
        return super().to_python(value.strip().removesuffix("%") if isinstance(value, str) else value)
