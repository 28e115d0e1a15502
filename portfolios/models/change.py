from django.db import models
from django.utils import timezone

from portfolios.models.fields import JSONText
from portfolios.models.portfolio import Portfolio


class Change(models.Model):
    """One entry of a portfolio's history."""

    portfolio = models.ForeignKey(Portfolio, models.CASCADE, related_name="changes")
    author = models.CharField(max_length=150, blank=True, help_text="A name, so that it outlives the account.")
    at = models.DateTimeField(default=timezone.now)
    summary = models.TextField()
    differences = JSONText(default=list, help_text="Rows of project number, field, value before and value after.")
    given_up = models.JSONField(null=True, blank=True, help_text="The settings that switching back would restore.")
    undo = JSONText(null=True, blank=True, help_text="What it replaced, exactly. Release 1.0 kept only `differences`.")
    renumbered = models.JSONField(null=True, blank=True, help_text="From old project numbers to new ones.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.summary
