from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portfolios.admin.base import DataAdmin
from portfolios.models import Run, Worker
from portfolios.services.optimizing import results, runs


@admin.register(Run)
class RunAdmin(DataAdmin):
    """A run is a record, so it cannot be edited."""

    actions = ["cancel", "delete_selected"]
    list_display = ["__str__", "submission", "state", "attempts", "asked_by", "started_at", "finished_at"]
    list_filter = ["state", "kind"]
    search_fields = ["submission__name", "submission__created_by__username"]
    fields = [
        *("submission", "kind", "percent", "state", "error", "attempts", "asked_by", "settings", "version"),
        *("started_at", "finished_at", "result"),
    ]
    deletion_note = _("The runs submitted with them go too, and so does their frozen input. Their portfolios stay.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        large = ("schedule", "progress", "outcome", "submission__baseline")
        return Run.objects.with_submission().defer(*large).order_by("-pk")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def remove(self, user: Any, rows: QuerySet[Any]) -> None:
        results.delete_runs(user, rows)

    @admin.display(description=_("asked by"))
    def asked_by(self, run: Run) -> Any:
        return run.submission.created_by

    @admin.display(description=_("settings"))
    def settings(self, run: Run) -> str:
        return ", ".join(f"{name} = {value}" for name, value in run.submission.options.items() if value is not None)

    @admin.display(description=_("PPS version"))
    def version(self, run: Run) -> str:
        return run.submission.app_version

    @admin.action(description=_("Cancel the selected runs"))
    def cancel(self, request: Any, rows: Any) -> None:
        for run in rows.active():
            runs.cancel(request.user, run)
        self.message_user(request, gettext("Those that were waiting or running are cancelled."))


@admin.register(Worker)
class WorkerAdmin(admin.ModelAdmin):
    list_display = ["host", "process", "seen_at"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Worker]:
        return Worker.objects.alive()

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission
