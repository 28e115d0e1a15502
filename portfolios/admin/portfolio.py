from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from optimizer.messages import words
from portfolios.admin.base import DataAdmin, ServiceForm
from portfolios.models import Portfolio
from portfolios.services import lifecycle
from portfolios.services.refusals import RefusalError


def for_each(portfolios: Iterable[Portfolio], action: Callable[[Portfolio], None]) -> None:
    """A refusal says which portfolio it is about."""
    for portfolio in portfolios:
        try:
            action(portfolio)
        except RefusalError as refusal:
            raise RefusalError(f"“{portfolio.name}”: {refusal}") from refusal


class PortfolioForm(ServiceForm):
    def portfolio(self) -> Portfolio:
        return self.instance

    def apply(self, version: int, changed: dict[str, Any]) -> None:
        kept = {"name": self.instance.name, "description": self.instance.description}
        lifecycle.rename(self.user, self.instance, version, **kept | changed)


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("open", pgettext("state of a portfolio", "Open")),
            ("approved", _("Approved")),
            ("bin", _("In the bin")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        conditions: dict[str | None, dict[str, Any]] = {
            "open": {"approved_at": None, "deleted_at": None},
            "approved": {"approved_at__isnull": False},
            "bin": {"deleted_at__isnull": False},
        }
        return queryset.filter(**conditions.get(self.value(), {}))


@admin.register(Portfolio)
class PortfolioAdmin(DataAdmin):
    form = PortfolioForm
    actions = ["move_to_bin", "restore", "reopen", "delete_selected"]
    list_display = ["name", "state", "project_list", "origin", "created_by", "updated_at"]
    list_filter = [StateFilter, "origin"]
    list_select_related = ["created_by"]
    search_fields = ["name", "description", "file_name"]
    readonly_fields = [
        *("state", "project_list", "history", "first_year", "years", "origin", "file_name", "source"),
        *("created_by", "created_at", "updated_at", "approved_by", "approval_comment"),
    ]
    deletion_note = _("Their projects and their history go too. The bin keeps all of that instead.")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        editable = ["name", "description", "seen_version"]
        return [*(editable if self.has_change_permission(request, obj) else editable[:-1]), *self.readonly_fields]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.is_frozen)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.approved_at)

    def remove(self, user: Any, rows: QuerySet[Any]) -> None:
        def delete(portfolio: Portfolio) -> None:
            lifecycle.move_to_bin(user, portfolio)
            lifecycle.purge(user, portfolio)

        for_each(rows, delete)

    @admin.display(description=_("state"))
    def state(self, portfolio: Portfolio) -> Any:
        return (
            _("In the bin")
            if portfolio.deleted_at
            else _("Approved")
            if portfolio.approved_at
            else pgettext("state of a portfolio", "Open")
        )

    @admin.display(description=_("projects"), ordering="project_count")
    def project_list(self, portfolio: Portfolio) -> str:
        url, count = reverse("admin:portfolios_storedproject_changelist"), portfolio.project_count
        return format_html('<a href="{}?portfolio={}">{}</a>', url, portfolio.pk, words.count(count, "project"))

    @admin.display(description=_("history"))
    def history(self, portfolio: Portfolio) -> str:
        return format_html('<a href="{}">{}</a>', reverse("history", args=[portfolio.pk]), _("Who changed what"))

    @admin.action(description=_("Move the selected portfolios to the bin"))
    def move_to_bin(self, request: HttpRequest, rows: QuerySet[Portfolio]) -> None:
        self._apply(request, rows, lifecycle.move_to_bin, gettext("Moved to the bin."))

    @admin.action(description=_("Restore the selected portfolios from the bin"))
    def restore(self, request: HttpRequest, rows: QuerySet[Portfolio]) -> None:
        self._apply(request, rows, lifecycle.restore, gettext("Restored."))

    @admin.action(description=_("Reopen the selected approved portfolios"))
    def reopen(self, request: HttpRequest, rows: QuerySet[Portfolio]) -> None:
        self._apply(request, rows, lifecycle.reopen, gettext("Reopened."))

    def _apply(self, request: HttpRequest, rows: QuerySet[Portfolio], service: Callable[..., None], done: str) -> None:
        self.all_or_nothing(request, partial(for_each, rows, partial(service, request.user)), done)
