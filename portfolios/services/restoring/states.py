"""A portfolio as it stood after one entry of its history."""

from dataclasses import dataclass
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError
from portfolios.models import Change, Portfolio
from portfolios.services import lifecycle, storage
from portfolios.services.differences import Difference
from portfolios.services.numbering import earlier_numbers
from portfolios.services.refusals import RefusalError
from portfolios.services.restoring import first_release
from portfolios.services.restoring.first_release import Doubt
from portfolios.services.restoring.first_release_texts import UNREADABLE
from portfolios.services.steps import State


@dataclass(frozen=True)
class Earlier:
    problem: Problem
    numbers: dict[str, str]
    """From today's number to the one it had then, for each project that has been renumbered since."""
    doubts: list[Doubt]
    is_order_unknown: bool
    """Release 1.0 did not record where in the list a deleted project stood."""


def state_after(portfolio: Portfolio, entry: Change) -> Earlier:
    now, later = _with_later_entries(portfolio, entry)
    state, doubts, renumberings, is_order_unknown = State.of(now), [], [], False
    for change in later:
        if change.undo is not None:
            state.revert(change.undo)
            renumberings.append(change.renumbered or {})
            continue
        try:
            doubts += first_release.revert(state, change.differences)
        except UNREADABLE as error:
            text = _("The later entry “%s” cannot be read back. Restore that entry, or one after it.")
            raise RefusalError(text % change.summary) from error
        renumberings.append(first_release.renumbered(change.differences))
        is_order_unknown |= first_release.removes_projects(change.differences)
    try:
        return Earlier(state.problem(), earlier_numbers(renumberings), doubts, is_order_unknown)
    except ProblemError as error:
        raise RefusalError(_("That state is not a valid plan, so choose another entry. %s") % error) from error


def restore_as_new(user: User | None, portfolio: Portfolio, entry: Change, name: str, token: UUID | None) -> Portfolio:
    """What was in doubt stays on record, in the first entry of the new portfolio."""
    earlier = state_after(portfolio, entry)
    return lifecycle.create(
        user,
        earlier.problem,
        name=name,
        origin=Portfolio.Origin.RESTORED,
        source=portfolio,
        token=token,
        description=portfolio.description,
        reserve=portfolio.reserve,
        renumbered=earlier.numbers,
        remarks=[Difference(doubt.project, doubt.why, doubt.recorded, "") for doubt in earlier.doubts],
    )


def _with_later_entries(portfolio: Portfolio, entry: Change) -> tuple[Problem, list[Change]]:
    """Newest first. Both are read again if somebody saves in between."""
    while True:
        problem, revision = storage.load(portfolio), portfolio.revision
        later = list(portfolio.changes.filter(pk__gt=entry.pk))
        portfolio.refresh_from_db(fields=["revision"])
        if portfolio.revision == revision:
            return problem, later
        portfolio.refresh_from_db()
