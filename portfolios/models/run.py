import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from optimizer.analysis import Figures
from optimizer.messages import text_from_data
from portfolios.models.fields import JSONText
from portfolios.models.portfolio import NAME_LENGTH, Portfolio

METHOD_NAMES = {"best": _("Best"), "ranked": _("Strictly in order"), "ratio": _("By value for money"), "kcrgh": "kCRGH"}


class Submission(models.Model):
    """What was asked for, frozen at that moment. Its runs share it."""

    class Kind(models.TextChoices):
        OPTIMIZATION = "optimization", _("Optimization")
        FRONTIER = "frontier", _("Budget frontier")
        DISPLACEMENT = "displacement", _("What a project would displace")

    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=NAME_LENGTH)
    description = models.TextField(blank=True)
    source = models.ForeignKey(Portfolio, models.SET_NULL, null=True, blank=True, related_name="submissions")
    source_revision = models.UUIDField()
    problem = models.BinaryField(help_text="optimizer.serial's JSON, compressed with zlib.")
    options = JSONText(help_text="The fields of optimizer.Settings.")
    reserve = models.FloatField(default=0)
    baseline = JSONText(help_text="The figures of the source's own schedule, over the horizon asked for.")
    full_value = models.FloatField(null=True, blank=True, help_text="What values are shown as a share of, if they are.")
    project_number = models.TextField(blank=True, help_text="Of the project that a displacement is about.")
    language = models.CharField(max_length=20, default="en", help_text="In which its runs word their errors.")
    app_version = models.CharField(max_length=50)
    token = models.UUIDField(unique=True, default=uuid.uuid4)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class RunQuerySet(models.QuerySet["Run"]):
    def active(self) -> "RunQuerySet":
        return self.filter(state__in=Run.ACTIVE)

    def waiting(self) -> "RunQuerySet":
        return self.filter(state=Run.State.QUEUED)

    def held_by(self, attempt: "Run") -> "RunQuerySet":
        """The run that a worker claimed as `attempt`, unless it has been cancelled or taken away since."""
        return self.filter(pk=attempt.pk, state=Run.State.RUNNING, attempts=attempt.attempts)

    def with_submission(self) -> "RunQuerySet":
        return self.select_related("submission", "submission__created_by").defer("submission__problem")


class Run(models.Model):
    """One solve, as a durable row that any worker can claim."""

    class Kind(models.TextChoices):
        PLAN = "plan", _("Optimization")
        FREE = "free", _("The same without overrides")
        FLOOR = "floor", _("The same without a minimum or target")
        OPTIMIZED = "optimized", _("The same list, optimized")
        DISPLACEMENT = "displacement", _("What a project would displace")
        CUT = "cut", _("Today's plan, cut")
        POINT = "point", _("Frontier point")
        BREAK_EVEN = "break_even", _("Least money for today's value")

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    ACTIVE = (State.QUEUED, State.RUNNING)
    BACKGROUND = (Kind.FREE, Kind.FLOOR, Kind.OPTIMIZED)
    """They only add a remark to a result, so they give way to the runs that somebody is waiting for."""

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="runs", verbose_name=_("submission"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    percent = models.FloatField(_("percent"), default=100, help_text="Of the submission's budgets.")
    floor = models.TextField(blank=True, default="", help_text="The budget row that it does without, to price it.")
    state = models.CharField(_("state"), max_length=20, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    stop_requested = models.BooleanField(default=False, help_text="Stop, and keep the best so far.")
    started_at = models.DateTimeField(_("started at"), null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(_("finished at"), null=True, blank=True)
    fraction = models.FloatField(default=0)
    progress = JSONText(default=list, blank=True, help_text="Rows of seconds, value and bound.")
    error = models.TextField(_("error"), blank=True)
    outcome = JSONText(default=dict, blank=True, help_text="Value, bound, spend, warnings, prices and so on.")
    schedule = JSONText(default=list, blank=True)
    result = models.OneToOneField(
        Portfolio, models.SET_NULL, null=True, blank=True, related_name="run", verbose_name=_("result")
    )
    result_revision = models.UUIDField(null=True, blank=True, help_text="The outcome holds while the result has it.")

    objects = RunQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("run"), _("runs")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def method(self) -> str:
        return "best" if self.kind == self.Kind.OPTIMIZED else str(self.submission.options["method"])

    @property
    def method_name(self) -> str:
        return str(METHOD_NAMES[self.method])

    @property
    def calm(self) -> float | None:
        """The share of the value that it could give up to change fewer projects."""
        calm: float | None = self.outcome.get("calm", self.submission.options["calm"])
        return calm

    @property
    def warnings(self) -> list[str]:
        """They are stored as codes and arguments, and were as sentences by release 1.0."""
        return list(map(str, text_from_data(self.outcome["warnings"])))

    @property
    def figures(self) -> Figures:
        """Of a finished run, as a point of a frontier."""
        found = {name: self.outcome[name] for name in ("value", "bound", "spend", "overspend")}
        return Figures(self.percent, self.schedule, **found)
