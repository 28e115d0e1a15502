"""The panel's unsaved changes on their way to the optimizer. They wait in the session, and never touch the plan."""

import secrets
from uuid import UUID

from django.utils.translation import gettext as _

from optimizer import Problem
from portfolios.models import Portfolio
from portfolios.services import panel
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.views.access import Request, get_portfolio, open_portfolio

MOST_KEPT = 3


def keep(request: Request, revision: UUID, edits: panel.Edits) -> str:
    """Each draft has a key of its own, so that a form runs the one that it was opened with."""
    key = secrets.token_hex(8)
    request.session["drafts"] = [*request.session.get("drafts", []), [key, str(revision), edits]][-MOST_KEPT:]
    return key


def open_draft(request: Request, pk: int) -> tuple[Portfolio, Problem]:
    """As `open_portfolio`, with the changes of the draft that the address names, if it names one."""
    if "draft" not in request.GET:
        return open_portfolio(pk)
    portfolio = get_portfolio(pk)
    for key, revision, rows in request.session.get("drafts", []):
        if key == request.GET["draft"]:
            edits = {number: panel.Edit(*row) for number, row in rows.items()}
            try:
                return portfolio, panel.edited(panel.load_for(portfolio, UUID(revision), edits), edits)
            except ConflictError:
                break
    raise RefusalError(_("This draft is out of date. Open the schedule, check your changes, and re-optimize again."))
