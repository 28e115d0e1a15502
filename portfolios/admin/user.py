"""Users have one role, in place of Django's flags, groups and permissions. Passwords are set through People."""

from typing import Any

from axes.models import AccessFailureLog
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from portfolios.forms.people import RoleForm
from portfolios.services import people
from portfolios.services.accounts import set_role
from portfolios.services.roles import role_of


class ChangeForm(RoleForm, UserChangeForm):
    password = None  # type: ignore[assignment]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance).value


class UserAdmin(auth_admin.UserAdmin):
    form = ChangeForm
    fieldsets = (
        (None, {"fields": ("username", "role", "is_active")}),
        (_("Details"), {"fields": ("first_name", "last_name", "email", "last_login", "date_joined")}),
    )
    readonly_fields = ("last_login", "date_joined")
    list_display = ("username", "role_name", "is_active", "first_name", "last_name", "last_login")
    list_filter = ("is_active",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return people.everybody()

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("people")

    def user_change_password(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("people")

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
        with people.keeping_an_admin():
            set_role(obj, form.cleaned_data["role"])
            if not obj.is_active:
                people.withdraw_link(obj)

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        with people.keeping_an_admin():
            super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        with people.keeping_an_admin():
            super().delete_queryset(request, queryset)

    @admin.display(description=_("role"))
    def role_name(self, user: User) -> Any:
        return role_of(user).label


admin.site.unregister([User, Group, AccessFailureLog])
admin.site.register(User, UserAdmin)
