"""What the admin's pages for stored data have in common."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import ProblemError
from optimizer.messages import words
from portfolios.services.refusals import ConflictError, RefusalError

NAMES_SHOWN = 20


class ServiceForm(forms.ModelForm):
    """Saves through a service as the last step of validation, so that a refusal shows beside what was typed."""

    user: User
    seen_version = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen_version"] = self.instance.pk and self.portfolio().version

    def portfolio(self) -> Any:
        raise NotImplementedError

    def apply(self, version: int, changed: dict[str, Any]) -> None:
        raise NotImplementedError

    def clean(self) -> None:
        if self.errors:
            return
        changed = {name: self.cleaned_data[name] for name in self.changed_data if name != "seen_version"}
        try:
            self.apply(self.cleaned_data["seen_version"], changed)
        except ProblemError as error:
            for fault in error.faults:
                self.add_error(fault.field if fault.field in self.fields else None, fault.message)
        except RefusalError as refusal:
            self.add_error(None, str(refusal))
            if isinstance(refusal, ConflictError):
                self.add_error(None, gettext("Open this page again to see what it holds now."))


class DataAdmin(admin.ModelAdmin):
    """Django's own deletion lists and logs every row, which fails for thousands. This one counts them."""

    actions: Any = ["delete_selected"]
    ordering = ["-pk"]
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False
    deletion_note: Any = ""

    def remove(self, user: Any, rows: QuerySet[Any]) -> None:
        raise NotImplementedError

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)  # a new class for each request
        form.user = request.user
        return form

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        """The form has saved it."""

    @admin.action(description=_("Delete the selected %(verbose_name_plural)s for good"), permissions=["delete"])
    def delete_selected(self, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
        count = rows.count()
        what = f"{words.figure(count)} {self.opts.verbose_name if count == 1 else self.opts.verbose_name_plural}"
        if request.POST.get("post"):
            self.all_or_nothing(request, lambda: self.remove(request.user, rows), gettext("Deleted %s.") % what)
            return None
        kept = (ACTION_CHECKBOX_NAME, "select_across", "action")
        context = {
            **self.admin_site.each_context(request),
            "title": gettext("Delete %s for good?") % what,
            "opts": self.opts,
            "note": self.deletion_note,
            "rows": rows[:NAMES_SHOWN],
            "more": max(0, count - NAMES_SHOWN),
            "hidden": [(name, value) for name in kept for value in request.POST.getlist(name)],
        }
        return TemplateResponse(request, "admin/confirm_deletion.html", context)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        if (row := self.get_object(request, object_id)) is None:
            raise Http404
        if not self.has_delete_permission(request, row):
            raise PermissionDenied
        page = self.delete_selected(request, self.get_queryset(request).filter(pk=row.pk))
        return page or redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")

    def all_or_nothing(self, request: HttpRequest, action: Callable[[], object], done: str) -> None:
        try:
            with transaction.atomic():
                action()
        except (RefusalError, ProblemError) as refusal:
            self.message_user(request, gettext("Nothing was changed. %s") % refusal, messages.ERROR)
        else:
            self.message_user(request, done, messages.SUCCESS)
