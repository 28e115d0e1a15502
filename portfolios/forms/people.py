"""What the People page sends."""

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portfolios.forms.base import Form
from portfolios.services.roles import Role


class RoleForm(Form):
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=Role.choices,
        coerce=lambda number: Role(int(number)),
        initial=Role.VIEWER,
        help_text=_("Viewers read, export and comment. Analysts also edit and approve. Admins also manage people."),
    )


class InviteForm(RoleForm):
    field_order = ["username", "role"]
    username = UsernameField(
        label=_("Username"),
        max_length=150,
        validators=[User.username_validator],
        help_text=_("They log in with it, and it signs their edits and comments."),
    )

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exists():
            raise forms.ValidationError(gettext("That name is taken. Choose another, or give its owner a new link."))
        return username
