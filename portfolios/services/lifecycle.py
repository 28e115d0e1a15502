"""A portfolio from creation through approval to the bin."""

import uuid
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.rules import requested_peak
from optimizer.synthetic import BENCHMARK_PLANS, synthetic_city, synthetic_plan
from portfolios.models import Portfolio, Roll
from portfolios.models.fields import storable
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.services import comments, history, storage
from portfolios.services.differences import Difference
from portfolios.services.numbering import Renumbering, earlier_numbers
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, require


def create(user: User | None, problem: Problem, *, name: str, origin: str, **fields: Any) -> Portfolio:
    """`store`, for analysts only."""
    require(user, Role.ANALYST)
    return store(user, problem, name=name, origin=origin, **fields)


def store(
    user: User | None,
    problem: Problem,
    *,
    name: str,
    origin: str,
    description: str = "",
    file_name: str = "",
    token: uuid.UUID | None = None,
    renumbered: Renumbering | None = None,
    remarks: Sequence[Difference] = (),
    **fields: Any,
) -> Portfolio:
    """Store `problem` whole or not at all. A second call with the same `token` returns the first one's portfolio.

    `renumbered` leads from its source's project numbers to its own, and `remarks` go into its first history entry.
    """
    if (source := fields.get("source")) and "last_roll" not in fields:
        fields["last_roll_id"] = source.last_roll_id
    portfolio = Portfolio(
        name=storable(name)[:NAME_LENGTH],
        description=storable(description),
        file_name=storable(file_name),
        origin=origin,
        token=token or uuid.uuid4(),
        created_by=user,
        **storage.portfolio_fields(problem),
        **fields,
    )
    try:
        with transaction.atomic():
            portfolio.save()
            storage.insert_projects(portfolio, problem.projects)
            if source := portfolio.source:
                renumbered = _former_numbers(source, problem) if renumbered is None else renumbered
                comments.hand_down(source, portfolio, problem.position, renumbered)
            history.record(user, portfolio, _creation_summary(portfolio), remarks, renumbered=renumbered or None)
    except IntegrityError:
        if first := Portfolio.objects.filter(token=portfolio.token).first():
            return first
        raise
    return portfolio


def create_demo(user: User | None, token: uuid.UUID | None = None) -> Portfolio:
    description = _("A synthetic utility plan. Its projects, costs and risks are made up.")
    plan = synthetic_plan(**BENCHMARK_PLANS["utility"])
    problem, origin = replace(plan, max_active=requested_peak(plan)), Portfolio.Origin.DEMO
    return create(user, problem, name=_("Demo plan"), description=description, origin=origin, token=token)


def create_city_demo(user: User | None, token: uuid.UUID | None = None) -> Portfolio:
    description = _("A synthetic city whose departments ask for more than it has. Its places and figures are made up.")
    origin = Portfolio.Origin.DEMO
    return create(user, synthetic_city(), name=_("Demo city"), description=description, origin=origin, token=token)


def duplicate(user: User | None, portfolio: Portfolio, name: str, token: uuid.UUID | None = None) -> Portfolio:
    problem = storage.load(portfolio)
    kept = {"description": portfolio.description, "reserve": portfolio.reserve}
    return create(user, problem, name=name, origin=Portfolio.Origin.DUPLICATED, source=portfolio, token=token, **kept)


@transaction.atomic
def rename(user: User | None, portfolio: Portfolio, version: int, name: str, description: str) -> None:
    require(user, Role.ANALYST)
    history.check_editable(portfolio, version)
    rows = [(_("Name"), portfolio.name, name), (_("Description"), portfolio.description, description)]
    if found := [Difference("", *row) for row in rows if row[1] != row[2]]:
        history.advance(portfolio, version, name=name, description=description)
        history.record(user, portfolio, _("Changed the name or description"), found)


@transaction.atomic
def approve(user: User, portfolio: Portfolio, version: int, comment: str) -> None:
    require(user, Role.ANALYST)
    history.check_editable(portfolio, version)
    history.advance(portfolio, version, approved_at=timezone.now(), approved_by=user.username, approval_comment=comment)
    history.record(user, portfolio, _("Approved: %s") % comment)


@transaction.atomic
def reopen(user: User | None, portfolio: Portfolio) -> None:
    require(user, Role.ADMIN)
    if portfolio.approved_at:
        history.advance(portfolio, portfolio.version, approved_at=None, approved_by="", approval_comment="")
        history.record(user, portfolio, _("Reopened"))


@transaction.atomic
def move_to_bin(user: User | None, portfolio: Portfolio) -> None:
    require(user, Role.ANALYST)
    if not portfolio.deleted_at:
        history.check_editable(portfolio, portfolio.version)
        history.advance(portfolio, portfolio.version, deleted_at=timezone.now())
        history.record(user, portfolio, _("Moved to the bin"))


@transaction.atomic
def restore(user: User | None, portfolio: Portfolio) -> None:
    require(user, Role.ANALYST)
    if portfolio.deleted_at:
        history.advance(portfolio, portfolio.version, deleted_at=None)
        history.record(user, portfolio, _("Restored from the bin"))


@transaction.atomic
def purge(user: User | None, portfolio: Portfolio) -> None:
    """Delete a portfolio that is in the bin for good, with its history."""
    require(user, Role.ADMIN)
    if not portfolio.deleted_at:
        raise RefusalError(_("Only a portfolio in the bin can be deleted for good."))
    history.advance(portfolio, portfolio.version)
    portfolio.delete()
    Roll.objects.delete_unused()
    comments.discard_unplaced()


def _former_numbers(source: Portfolio, problem: Problem) -> dict[str, str]:
    """A file, or a run that was waiting, may still have a project under a number that its source has since changed."""
    entries: list[Any] = list(source.changes.filter(renumbered__isnull=False).values_list("renumbered", flat=True))
    former: dict[str, str] = {}
    for count in range(len(entries), 0, -1):  # so that the most recent number prevails
        numbers = earlier_numbers(entries[:count]).items()
        former |= {now: then for now, then in numbers if now not in problem.position and then in problem.position}
    return {now: then for now, then in former.items() if then not in storage.load(source).position}


def _creation_summary(portfolio: Portfolio) -> str:
    values = {"how": portfolio.get_origin_display(), "from": portfolio.file_name or portfolio.source}
    return _("%(how)s from %(from)s") % values if values["from"] else str(values["how"])
