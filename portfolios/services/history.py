"""The one way in which a stored portfolio changes: if nobody else has, and with a record."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import Change, Portfolio
from portfolios.models.fields import storable
from portfolios.services import comments
from portfolios.services.differences import Difference
from portfolios.services.refusals import ConflictError, FrozenError
from portfolios.services.steps import Step


def record(
    user: User | None, portfolio: Portfolio, summary: str, differences: Iterable[Difference] = (), **fields: Any
) -> None:
    """An entry that leaves the plan as it is, unless `fields` has an `undo`."""
    fields.setdefault("undo", {})
    author, rows = user.get_username() if user else "", list(differences)
    Change.objects.create(portfolio=portfolio, author=author, summary=storable(summary), differences=rows, **fields)


def record_edit(
    user: User | None, portfolio: Portfolio, summary: str, differences: Iterable[Difference], step: Step, **fields: Any
) -> None:
    if renumbered := step.renumbered:
        comments.renumber(portfolio, renumbered)
    record(user, portfolio, summary, differences, undo=step.undo(), renumbered=renumbered or None, **fields)


def advance(portfolio: Portfolio, version: int, **fields: Any) -> None:
    """Set `fields` if the portfolio is still at `version`. Inside a transaction this also locks it."""
    rows = Portfolio.objects.filter(pk=portfolio.pk, version=version)
    is_updated = rows.update(version=F("version") + 1, updated_at=timezone.now(), **fields)
    portfolio.refresh_from_db()
    if not is_updated:
        raise conflict(portfolio)


def check_editable(portfolio: Portfolio, version: int) -> None:
    """Approving and deleting advance the version, so what holds here still holds if `advance` succeeds."""
    if portfolio.deleted_at:
        raise FrozenError(_("This portfolio is in the bin. Restore it to change it."))
    if portfolio.approved_at:
        raise FrozenError(
            _("This portfolio is approved and cannot change. Duplicate it, or ask an admin to reopen it.")
        )
    if portfolio.version != version:
        raise conflict(portfolio)


def conflict(portfolio: Portfolio) -> ConflictError:
    author, summary = portfolio.changes.values_list("author", "summary").first() or ("", "")
    text = _("%(author)s changed this portfolio after you opened it (%(summary)s), so nothing was saved.")
    return ConflictError(text % {"author": author or _("Somebody"), "summary": summary})
