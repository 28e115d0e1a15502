"""Comments, and how those on a project follow it into the portfolios that are derived from theirs.

They change no plan, so every role may write them, an approved portfolio takes them, and they advance no version.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from uuid import UUID, uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import Change, Comment, Placement, Portfolio, StoredProject
from portfolios.models.fields import storable
from portfolios.services import storage
from portfolios.services.numbering import Renumbering, followed, inverted
from portfolios.services.refusals import FrozenError, RefusalError
from portfolios.services.roles import Role, require


@transaction.atomic
def add(user: User, portfolio: Portfolio, text: str, number: str = "", token: UUID | None = None) -> Comment:
    """On project `number`, or else on the portfolio as a whole."""
    # The lock keeps the project from being renumbered meanwhile.
    portfolio.refresh_from_db(from_queryset=Portfolio.objects.select_for_update(no_key=True))
    if portfolio.deleted_at:
        raise FrozenError(_("This portfolio is in the bin. Restore it to comment on it."))
    if number and number not in storage.load(portfolio).position:
        raise RefusalError(_("This portfolio has no project %s. It may have been renumbered or deleted.") % number)
    fields = {"written_in": portfolio, "author": user.get_username(), "text": storable(text)}
    comment, is_new = Comment.objects.get_or_create(token=token or uuid4(), defaults=fields)
    if is_new:
        places = {portfolio.pk: number} | (_in_descendants(portfolio, number) if number else {})
        Placement.objects.bulk_create(Placement(comment=comment, portfolio_id=pk, number=n) for pk, n in places.items())
    return comment


def set_resolved(user: User, comment: Comment, is_resolved: bool) -> None:
    """Viewers resolve and reopen their own comments, and analysts anybody's."""
    if comment.author != user.get_username():
        require(user, Role.ANALYST)
    at, by = (timezone.now(), user.get_username()) if is_resolved else (None, "")
    Comment.objects.filter(pk=comment.pk, resolved_at__isnull=is_resolved).update(resolved_at=at, resolved_by=by)


def hand_down(source: Portfolio, derived: Portfolio, numbers: Collection[str], renumbered: Renumbering) -> None:
    """Show in a new portfolio what was said in its source about the projects that it has."""
    rows = source.placements.exclude(number="").values_list("comment", "number")
    moved = ((comment, followed(number, [renumbered])) for comment, number in rows)
    Placement.objects.bulk_create(
        Placement(comment_id=comment, portfolio=derived, number=number)
        for comment, number in moved
        if number and number in numbers
    )


def renumber(portfolio: Portfolio, renumbering: Renumbering) -> None:
    moved = [placement for placement in portfolio.placements.all() if placement.number in renumbering]
    for placement in moved:
        placement.number = renumbering[placement.number]
    Placement.objects.bulk_update(moved, ["number"], batch_size=500)


def discard_unplaced() -> None:
    Comment.objects.filter(placements=None).delete()


def _in_descendants(portfolio: Portfolio, number: str) -> dict[int, str]:
    """By portfolio, the project's number there. Either side may have renumbered it since they parted."""
    children = defaultdict(list)
    for pk, source, made_at in Portfolio.objects.exclude(source=None).values_list("pk", "source", "created_at"):
        children[source].append((pk, made_at))
    history: dict[int, list[tuple[datetime, Renumbering]]] = defaultdict(list)
    entries = Change.objects.filter(renumbered__isnull=False).order_by("pk")
    for pk, at, renumbering in entries.values_list("portfolio", "at", "renumbered"):
        history[pk].append((at, renumbering or {}))

    found, waiting = {}, [(portfolio.pk, number)]
    while waiting:
        parent, in_parent = waiting.pop()
        for child, made_at in children[parent]:
            back = [inverted(renumbering) for at, renumbering in reversed(history[parent]) if at > made_at]
            if in_child := followed(in_parent, [*back, *(renumbering for _at, renumbering in history[child])]):
                found[child] = in_child
                waiting.append((child, in_child))
    projects = StoredProject.objects.filter(portfolio__in=found, number__in=set(found.values()))
    return {pk: number for pk, number in projects.values_list("portfolio", "number") if found[pk] == number}
