"""The form field of a declared rule."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from optimizer.messages import words
from optimizer.model import MAX_AMOUNT, Kind, RuleField, Share
from portfolios.forms.base import MonthField, NumberField
from portfolios.spreadsheets import join_list, parse_shares, shares_text, split_list


class NamesField(forms.CharField):
    """`Crane; Divers`, as in a file's cell."""

    def prepare_value(self, value: Any) -> Any:
        return join_list(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[str, ...]:
        return tuple(dict.fromkeys(split_list(super().clean(value))))


class SharesField(forms.CharField):
    """`Grant 60%; Bond`, as in a file's cell."""

    def prepare_value(self, value: Any) -> Any:
        return shares_text(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[Share, ...]:
        return parse_shares(super().clean(value))


class CalendarMonthsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(choices=[(month, words.month_name(month)) for month in range(1, 13)], **kwargs)

    def clean(self, value: Any) -> tuple[int, ...]:
        return tuple(map(int, super().clean(value)))


def form_field(rule: RuleField) -> forms.Field:
    """It cleans to the rule's own type, or to None where it is left blank."""
    texts: dict[str, Any] = {"label": _(rule.label), "help_text": _(rule.help)}
    match rule.kind:
        case Kind.FLAG:
            return forms.BooleanField(required=False, **texts)
        case Kind.SCORE:
            return NumberField(min_value=0, max_value=MAX_AMOUNT, required=False, **texts)
        case Kind.PERCENT:
            return NumberField(required=False, **texts)
        case Kind.SHARES:
            return SharesField(required=False, **texts)
        case Kind.MONTH:
            return MonthField(earliest=None, **texts)
        case Kind.GROUP | Kind.PROJECT:
            return forms.CharField(required=False, **texts)
        case Kind.NAMES:
            return NamesField(required=False, **texts)
        case Kind.CALENDAR_MONTHS:
            return CalendarMonthsField(required=False, **texts)
