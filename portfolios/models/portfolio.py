import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from optimizer.model import LONGEST_CURRENCY, Calendar
from portfolios.models.fields import JSONText
from portfolios.models.roll import Roll

NAME_LENGTH = 200


class Portfolio(models.Model):
    """A set of projects with a schedule, a horizon and budgets. It owns its projects, as a file does."""

    class Origin(models.TextChoices):
        IMPORTED = "imported", _("Imported")
        DEMO = "demo", _("Synthetic demo")
        BLANK = "blank", _("Started empty")
        RESTORED = "restored", _("Restored")
        DUPLICATED = "duplicated", _("Duplicated")
        OPTIMIZED = "optimized", _("Optimized")
        EDITED = "edited", _("Rescheduled by hand")
        REIMPORTED = "reimported", _("Re-imported")
        ROLLED = "rolled", _("Rolled forward")

    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    description = models.TextField(_("description"), blank=True)

    # These mirror optimizer.Problem, field for field.
    first_year = models.PositiveSmallIntegerField(_("first year"))
    years = models.PositiveSmallIntegerField(_("years"))
    budgets = JSONText(_("budgets"), default=dict, blank=True)
    carry_over = models.BooleanField(_("carry-over"), default=False)
    benefit_years = models.PositiveSmallIntegerField(_("benefit years"), default=0)
    resource_limits = JSONText(_("resource limits"), default=dict, blank=True)
    freeze_before = models.PositiveSmallIntegerField(_("frozen before"), default=1)
    score = models.CharField(_("score"), max_length=10, default="risk")
    criteria = JSONText(_("criteria"), default=list, blank=True)
    from_ranks = models.BooleanField(_("scores are ranks"), default=False)
    no_spill = models.BooleanField(_("work ends inside the horizon"), default=False)
    step = models.PositiveSmallIntegerField(_("step in months"), default=1)
    max_advance = models.PositiveSmallIntegerField(_("most months early"), null=True, blank=True)
    max_delay = models.PositiveSmallIntegerField(_("most months late"), null=True, blank=True)
    max_active = models.PositiveIntegerField(_("most under way at once"), null=True, blank=True)
    only_cuts = models.BooleanField(_("only delay or drop"), default=False)
    discount = models.FloatField(_("discount rate"), default=0)
    inflation = models.FloatField(_("inflation"), default=0)
    all_years = JSONText(_("budgets for all years"), default=dict, blank=True)
    year_starts = models.PositiveSmallIntegerField(_("year starts in"), default=1)
    currency = models.CharField(_("currency"), max_length=LONGEST_CURRENCY, blank=True)
    units = models.PositiveIntegerField(_("units"), default=1)

    reserve = models.FloatField(
        _("reserve"), default=0, help_text=_("Percent of each budget that it was planned without.")
    )

    origin = models.CharField(_("origin"), max_length=20, choices=Origin)
    file_name = models.TextField(_("file name"), blank=True)
    source = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="derived", verbose_name=_("source")
    )
    last_roll = models.ForeignKey(Roll, models.PROTECT, null=True, editable=False, related_name="portfolios")
    token = models.UUIDField(
        unique=True, default=uuid.uuid4, help_text=_("Of the form that made it, which may be sent twice.")
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("created by")
    )
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    updated_at = models.DateTimeField(_("updated at"), default=timezone.now)
    deleted_at = models.DateTimeField(null=True, blank=True)

    version = models.PositiveIntegerField(default=1, help_text=_("Counts every change, to catch edits made at once."))
    revision = models.UUIDField(default=uuid.uuid4, help_text=_("Changes when the projects, schedule or budgets do."))

    approved_at = models.DateTimeField(null=True, blank=True)
    approved_by = models.CharField(_("approved by"), max_length=150, blank=True)
    approval_comment = models.TextField(_("approval comment"), blank=True)

    # Headline figures, kept so that a list of portfolios reads no projects.
    project_count = models.PositiveIntegerField(default=0)
    selected_count = models.PositiveIntegerField(default=0)
    breach_count = models.PositiveIntegerField(default=0)
    value = models.FloatField(default=0)
    full_value = models.FloatField(
        null=True, blank=True, help_text=_("What the value is shown as a share of, if it is.")
    )
    spend = models.BigIntegerField(default=0)

    class Meta:
        verbose_name, verbose_name_plural = _("portfolio"), _("portfolios")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("portfolio", args=[self.pk])

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.first_year, self.years, self.year_starts)

    @property
    def is_frozen(self) -> bool:
        return bool(self.approved_at or self.deleted_at)
