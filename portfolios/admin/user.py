"""Users have one role, in place of Django's flags, groups and permissions."""

from typing import Any

from axes.models import AccessFailureLog
from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.contrib.auth.models import Group, User
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portfolios.services.accounts import set_role
from portfolios.services.roles import ANALYSTS, Role, role_of


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=Role.choices,
        coerce=lambda number: Role(int(number)),
        initial=Role.VIEWER,
        help_text=_("Viewers read and export. Analysts also import, edit and optimize. Admins also manage all this."),
    )


class AddForm(RoleForm, AdminUserCreationForm):
    pass


class ChangeForm(RoleForm, UserChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance).value


class UserAdmin(auth_admin.UserAdmin):
    form, add_form = ChangeForm, AddForm
    add_fieldsets = ((None, {"fields": ("username", "role", "password1", "password2")}),)
    fieldsets = (
        (None, {"fields": ("username", "password", "role", "is_active")}),
        (_("Details"), {"fields": ("first_name", "last_name", "email", "last_login", "date_joined")}),
    )
    readonly_fields = ("last_login", "date_joined")
    list_display = ("username", "role_name", "is_active", "first_name", "last_name", "last_login")
    list_filter = ("is_active",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        # role_of remembers its answer under this name, so the list needs no query for each user.
        return User.objects.annotate(_is_analyst=Exists(Group.objects.filter(name=ANALYSTS, user=OuterRef("pk"))))

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change=change, **kwargs)
        if obj != request.user:
            return form

        class OwnForm(form):
            """Admins cannot shut themselves out, so one always remains."""

            def __init__(self, *args: Any, **kwargs: Any) -> None:
                super().__init__(*args, **kwargs)
                for field in (self.fields["role"], self.fields["is_active"]):
                    field.disabled, field.help_text = True, _("Only another admin can change this.")

        return OwnForm

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj != request.user

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        set_role(obj, form.cleaned_data["role"])

    @admin.display(description=_("role"))
    def role_name(self, user: User) -> Any:
        return role_of(user).label


admin.site.unregister([User, Group, AccessFailureLog])
admin.site.register(User, UserAdmin)
