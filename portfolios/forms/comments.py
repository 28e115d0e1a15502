from django import forms
from django.utils.translation import gettext_lazy as _

from portfolios.forms.base import OnceForm
from portfolios.models.comment import COMMENT_LENGTH


class CommentForm(OnceForm):
    text = forms.CharField(
        label=_("Add a comment"),
        max_length=COMMENT_LENGTH,
        widget=forms.Textarea({"rows": 2}),
        error_messages={"required": _("Write the comment first.")},
    )
