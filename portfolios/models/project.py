from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from optimizer.model import AT_ITS_START, RULE_FIELDS, Kind, RuleField
from portfolios.models.fields import JSONText
from portfolios.models.portfolio import Portfolio

_COLUMN_TYPES: dict[Kind, tuple[type[models.Field], dict[str, Any]]] = {
    Kind.FLAG: (models.BooleanField, {"default": False}),
    Kind.SCORE: (models.FloatField, {"default": 0}),
    Kind.PERCENT: (models.FloatField, {"default": 0}),
    Kind.PROJECT: (models.TextField, {"blank": True}),
    Kind.SHARES: (JSONText, {"default": list, "blank": True}),
    Kind.MONTH: (models.SmallIntegerField, {"null": True, "blank": True}),
    Kind.GROUP: (models.TextField, {"blank": True}),
    Kind.NAMES: (JSONText, {"default": list, "blank": True}),
    Kind.CALENDAR_MONTHS: (JSONText, {"default": list, "blank": True}),
}


class StoredProject(models.Model):
    """Mirrors optimizer.Project, field for field. The order of the rows is that of their ids.

    The fields of the further rules are added below, from their declarations.
    """

    class Override(models.TextChoices):
        PINNED = "pinned", _("Pinned to its start")
        IN = "in", _("Forced in")
        OUT = "out", _("Forced out")

    portfolio = models.ForeignKey(Portfolio, models.CASCADE, related_name="projects")
    number = models.TextField(_("project number"))
    classification = models.TextField(_("classification"))
    area = models.TextField(_("area"), blank=True)
    description = models.TextField(_("description"), blank=True)
    risk = models.FloatField(_("controlled risk"))
    may_be_negative = models.BooleanField(_("may be negative"), default=False)
    costs = JSONText(_("monthly costs"), default=list, blank=True)
    fund_costs = JSONText(_("amounts by fund"), default=dict, blank=True)
    start = models.SmallIntegerField(_("start"), null=True, blank=True)
    requested_start = models.SmallIntegerField(_("requested start"), null=True, blank=True, default=AT_ITS_START)
    selected = models.BooleanField(_("selected"), default=True)
    mandatory = models.BooleanField(_("mandatory"), default=False)
    lead_time = models.SmallIntegerField(_("lead time"), default=0)
    depends_on = JSONText(_("predecessors"), default=list, blank=True)
    override = models.CharField(_("override"), max_length=10, choices=Override, blank=True)
    kept_in_place = models.BooleanField(_("kept in place"), default=False)
    extra = JSONText(_("other columns"), default=dict, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("project"), _("projects")

    def __str__(self) -> str:
        return self.number


def _column(rule: RuleField) -> models.Field:
    column_type, options = _COLUMN_TYPES[rule.kind]
    return column_type(_(rule.label.lower()), **options)


for _rule in RULE_FIELDS:
    _column(_rule).contribute_to_class(StoredProject, _rule.name)
