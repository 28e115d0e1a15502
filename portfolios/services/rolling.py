"""Rolling a portfolio forward. It stays as it is, so an approved one can be rolled too."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem
from optimizer.messages import text_to_data
from optimizer.rolling import Actual, Status, roll
from portfolios.models import Portfolio, Roll
from portfolios.services import history, lifecycle, storage
from portfolios.services.refusals import FrozenError
from portfolios.services.roles import Role, require

STATUS_NAMES: dict[Status, Any] = {
    "done": gettext_lazy("Done"),
    "under way": gettext_lazy("Under way"),
    "not started": gettext_lazy("Not started"),
    "cancelled": gettext_lazy("Cancelled"),
}


@transaction.atomic
def roll_forward(
    user: User | None,
    portfolio: Portfolio,
    version: int,
    actuals: Mapping[str, Actual],
    *,
    name: str,
    token: UUID | None = None,
) -> Portfolio:
    """The next plan, if the portfolio is still at the `version` whose outcome was shown."""
    require(user, Role.ANALYST)
    problem = storage.load(portfolio)
    if portfolio.deleted_at:
        raise FrozenError(_("This portfolio is in the bin. Restore it to roll it forward."))
    if portfolio.version != version:
        raise history.conflict(portfolio)
    rolled = roll(problem, actuals)
    record = Roll.objects.create(
        previous_id=portfolio.last_roll_id,
        year=problem.calendar.year_label(0),
        plan_name=portfolio.name,
        author=user.get_username() if user else "",
        currency=problem.currency,
        units=problem.units,
        budget=rolled.budget,
        rows=rolled.entries,
        notes=text_to_data(rolled.notes),
        repeated_year=rolled.problem.calendar.year_labels[-1],
        repeated_budgets=_last_budgets(rolled.problem),
    )
    fields = {"description": portfolio.description, "reserve": portfolio.reserve, "last_roll": record}
    following = lifecycle.create(
        user, rolled.problem, name=name, origin=Portfolio.Origin.ROLLED, source=portfolio, token=token, **fields
    )
    if following.last_roll_id != record.pk:  # the form was sent twice
        record.delete()
    return following


def year_to_review(portfolio: Portfolio) -> str:
    """The one that a roll added, for as long as its budgets are still the repeated ones."""
    if not portfolio.last_roll_id:
        return ""
    year, budgets = Roll.objects.values_list("repeated_year", "repeated_budgets").get(pk=portfolio.last_roll_id)
    is_as_repeated = (year, budgets) == (portfolio.calendar.year_labels[-1], _last_budgets(portfolio))
    return year if budgets and is_as_repeated else ""


def _last_budgets(plan: Problem | Portfolio) -> dict[str, int]:
    return {name: cents for name, row in plan.budgets.items() if (cents := row[-1]) is not None}
