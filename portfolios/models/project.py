from django.db import models
from django.utils.translation import gettext_lazy as _

from portfolios.models.fields import JSONText
from portfolios.models.portfolio import Portfolio


class StoredProject(models.Model):
    """Mirrors optimizer.Project, field for field. The order of the rows is that of their ids."""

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
    costs = JSONText(_("monthly costs"), default=list, blank=True)
    start = models.SmallIntegerField(_("start"), null=True, blank=True)
    selected = models.BooleanField(_("selected"), default=True)
    mandatory = models.BooleanField(_("mandatory"), default=False)
    lead_time = models.SmallIntegerField(_("lead time"), default=0)
    depends_on = JSONText(_("predecessors"), default=list, blank=True)
    override = models.CharField(_("override"), max_length=10, choices=Override, blank=True)
    deadline = models.SmallIntegerField(_("deadline"), null=True, blank=True)
    exclusive_group = models.TextField(_("exclusive group"), blank=True)
    together_group = models.TextField(_("together group"), blank=True)
    synergy_group = models.TextField(_("synergy group"), blank=True)
    synergy_risk = models.FloatField(_("synergy risk"), default=0)
    resources = JSONText(_("resources"), default=list, blank=True)
    blocked_months = JSONText(_("blocked months"), default=list, blank=True)
    extra = JSONText(_("other columns"), default=dict, blank=True)

    class Meta:
        verbose_name = _("project")

    def __str__(self) -> str:
        return self.number
