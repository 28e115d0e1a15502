from collections.abc import Iterator
from functools import cached_property

from django.db import models
from django.utils import timezone

from optimizer.model import LONGEST_CURRENCY
from optimizer.rolling import Entry
from portfolios.models.fields import JSONText


class RollManager(models.Manager["Roll"]):
    def delete_unused(self) -> None:
        """Those that no portfolio descends from any more."""
        while self.filter(portfolios=None, following=None).delete()[0]:
            pass


class Roll(models.Model):
    """The record of a year that is over. Every portfolio that descends from the roll shares it."""

    previous = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="following")
    year = models.CharField(max_length=10, help_text="Its label, such as 2027/28.")
    plan_name = models.TextField(help_text="Of the portfolio that was rolled. Names outlive what they name.")
    author = models.CharField(max_length=150, blank=True)
    at = models.DateTimeField(default=timezone.now)

    currency = models.CharField(max_length=LONGEST_CURRENCY, blank=True)
    units = models.PositiveIntegerField(default=1)
    budget = models.BigIntegerField(null=True, blank=True)
    rows = JSONText(default=list, help_text="An Entry for each project.")
    notes = JSONText(default=list, help_text="Messages, as codes.")
    repeated_year = models.CharField(max_length=10, help_text="The year that the roll added.")
    repeated_budgets = JSONText(default=dict, help_text="What that year was given, by budget row.")

    objects = RollManager()

    def __str__(self) -> str:
        return self.year

    @cached_property
    def entries(self) -> list[Entry]:
        return [Entry(*row) for row in self.rows]

    def and_earlier(self) -> Iterator["Roll"]:
        roll: Roll | None = self
        while roll:
            yield roll
            roll = roll.previous
