import uuid

from django.db import models
from django.db.models.functions import Coalesce
from django.utils import timezone

from portfolios.models.portfolio import Portfolio

COMMENT_LENGTH = 5000


class Comment(models.Model):
    """Something said about a portfolio or a project. It is resolved once, for every portfolio that shows it."""

    written_in = models.ForeignKey(Portfolio, models.SET_NULL, null=True, blank=True, related_name="+")
    author = models.CharField(max_length=150, help_text="A name, so that it outlives the account.")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    token = models.UUIDField(unique=True, default=uuid.uuid4, help_text="Of the form, which may be sent twice.")
    resolved_at = models.DateTimeField(null=True, blank=True)
    resolved_by = models.CharField(max_length=150, blank=True)

    def __str__(self) -> str:
        return self.text


class PlacementManager(models.Manager["Placement"]):
    def with_comments(self) -> models.QuerySet["Placement"]:
        """Oldest first."""
        return self.select_related("comment__written_in").order_by("comment_id")


class Placement(models.Model):
    """A comment as one portfolio shows it, under the number that its project has there."""

    comment = models.ForeignKey(Comment, models.CASCADE, related_name="placements")
    portfolio = models.ForeignKey(Portfolio, models.CASCADE, related_name="placements")
    number = models.TextField(blank=True, help_text="Blank for a comment on the portfolio as a whole.")

    objects = PlacementManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["comment", "portfolio"], name="one_placement_a_portfolio")]

    def __str__(self) -> str:
        return f"{self.comment_id} in {self.portfolio_id}"


def open_comment_count() -> Coalesce:
    """To annotate portfolios with, so that showing the count takes no query of its own."""
    unresolved = Placement.objects.filter(portfolio=models.OuterRef("pk"), comment__resolved_at=None)
    return Coalesce(models.Subquery(unresolved.values("portfolio").annotate(n=models.Count("pk")).values("n")), 0)
