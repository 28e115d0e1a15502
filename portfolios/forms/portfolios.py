"""Small forms about a portfolio as a whole."""

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from optimizer.model import FIRST_YEARS, MAX_YEARS
from portfolios.forms.asking.budgets import BudgetsForm
from portfolios.forms.base import EditForm, OnceForm
from portfolios.models.portfolio import NAME_LENGTH


def _name() -> forms.CharField:
    return forms.CharField(label=_("Name"), max_length=NAME_LENGTH, widget=forms.TextInput({"autofocus": True}))


def _description() -> forms.CharField:
    return forms.CharField(label=_("Description"), required=False, widget=forms.Textarea({"rows": 3}))


class CreateForm(OnceForm):
    name = _name()
    description = _description()
    first_year = forms.IntegerField(
        label=_("First year"),
        min_value=FIRST_YEARS[0],
        max_value=FIRST_YEARS[-1],
        initial=lambda: timezone.now().year + 1,
    )
    years = forms.IntegerField(label=_("Years"), min_value=1, max_value=MAX_YEARS, initial=5)


class DuplicateForm(OnceForm):
    name = _name()


class RenameForm(EditForm):
    name = _name()
    description = _description()


class ApproveForm(EditForm):
    comment = forms.CharField(
        label=_("Decision on record"),
        help_text=_("Who approved this plan, and on what grounds. It is shown with the approval."),
        widget=forms.Textarea({"rows": 2}),
    )


class EditBudgetsForm(EditForm, BudgetsForm):
    pass
