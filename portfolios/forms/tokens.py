from django import forms
from django.utils.translation import gettext_lazy as _

from portfolios.forms.base import Form
from portfolios.models.token import TOKEN_NAME_LENGTH
from portfolios.services.tokens import USUAL_DAYS

_LIFETIMES = {30: _("30 days"), USUAL_DAYS: _("90 days"), 365: _("A year")}


class TokenForm(Form):
    name = forms.CharField(label=_("What it is for"), help_text=_("Such as Power BI."), max_length=TOKEN_NAME_LENGTH)
    days = forms.TypedChoiceField(label=_("Expires after"), choices=_LIFETIMES, coerce=int, initial=USUAL_DAYS)
    read_only = forms.BooleanField(label=_("Read only"), initial=True, required=False)
