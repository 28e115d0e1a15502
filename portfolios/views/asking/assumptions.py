"""What a portfolio takes as given, and how its projects are scored."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import RankChange, is_papers_model, overshadowed, rank_changes
from optimizer.model import unscored
from portfolios.forms.asking.assumptions import AssumptionsForm, SwitchForm
from portfolios.forms.asking.scoring import ScoringForm
from portfolios.models import Portfolio
from portfolios.services import editing
from portfolios.services.assumptions import leave_papers_model, use_papers_model
from portfolios.services.roles import Role, role_of
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio

MOST_SHOWN = 8


@allow(Role.VIEWER)
def assumptions(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    return _assumptions_page(request, AssumptionsForm(portfolio, problem, None))


@allow(Role.ANALYST, "GET", "POST")
def edit_assumptions(request: Request, pk: int) -> HttpResponse:
    if request.method != "POST":
        return redirect("assumptions", pk)
    portfolio, problem = open_portfolio(pk)
    form = AssumptionsForm(portfolio, problem, request.POST)
    if form.is_valid():
        with form.catching():
            converted = _("Changed the assumptions, and converted the costs to the first year's prices")
            _save(request, form, converted if form.converts_costs else _("Changed the assumptions"))
            messages.success(request, _("The assumptions are saved. Optimize to plan by them."))
            return redirect("assumptions", pk)
    return _assumptions_page(request, form)


@allow(Role.ANALYST, "POST")
def switch_model(request: Request, pk: int) -> HttpResponse:
    form = SwitchForm(portfolio := get_portfolio(pk), request.POST)
    if form.is_valid():
        switch = use_papers_model if form.cleaned_data["papers_model"] else leave_papers_model
        switch(request.user, portfolio, form.cleaned_data["version"])
    return redirect("assumptions", pk)


@allow(Role.VIEWER)
def scoring(request: Request, pk: int) -> HttpResponse:
    return _scoring_page(request, ScoringForm(*open_portfolio(pk), None))


@allow(Role.ANALYST, "GET", "POST")
def edit_scoring(request: Request, pk: int) -> HttpResponse:
    """Only the button `save` stores anything. Every other post shows what that would do."""
    if request.method != "POST":
        return redirect("scoring", pk)
    form = ScoringForm(*open_portfolio(pk), request.POST)
    if form.is_valid() and "save" in request.POST:
        with form.catching():
            if form.rows:
                _save(request, form, _("Changed the scoring"))
                messages.success(request, _("The scores are saved. Optimize to plan by them."))
            else:
                _save(request, form, _("Removed the criteria and kept the scores"))
                messages.success(request, _("The scores stay as they were, and can now be edited one by one."))
            return redirect("scoring", pk)
    return _scoring_page(request, form)


def _save(request: Request, form: AssumptionsForm | ScoringForm, summary: str) -> None:
    data = form.cleaned_data
    editing.edit(request.user, form.portfolio, data["version"], lambda _old: data["problem"], summary)


def _can_edit(request: Request, portfolio: Portfolio) -> bool:
    return role_of(request.user) >= Role.ANALYST and not portfolio.is_frozen


def _assumptions_page(request: Request, form: AssumptionsForm) -> HttpResponse:
    context = {
        "portfolio": form.portfolio,
        "form": form,
        "can_edit": _can_edit(request, form.portfolio),
        "is_papers_model": is_papers_model(form.problem),
    }
    return render(request, "assumptions/assumptions.html", context)


def _scoring_page(request: Request, form: ScoringForm) -> HttpResponse:
    context = {"portfolio": form.portfolio, "form": form, "can_edit": _can_edit(request, form.portfolio)}
    if form.is_valid():
        context["effect"] = _effect(form.problem, form.cleaned_data["problem"])
    return render(request, "assumptions/scoring.html", context)


def _effect(before: Problem, after: Problem) -> dict[str, Any]:
    def group(title: str, changes: list[RankChange]) -> dict[str, Any]:
        cost = sum(change.project.total_cost for change in changes)
        return {"title": title, "count": len(changes), "cost": cost, "shown": changes[:MOST_SHOWN]}

    changes = rank_changes(before, after)
    # Out of one great tie, every project is rising or falling.
    was_level = len(set(before.risks.tolist())) < 2
    moved = sorted(
        (change for change in changes if change.places_gained and (was_level or change.is_clear)),
        key=lambda change: (-abs(change.places_gained), -change.project.total_cost),
    )
    rising = group(_("Rising"), [change for change in moved if change.places_gained > 0])
    falling = group(_("Falling"), [change for change in moved if change.places_gained < 0])
    return {
        "is_unsaved": (before.criteria, before.score) != (after.criteria, after.score),
        "has_moves": bool(moved),
        "is_level": len(set(after.risks.tolist())) == 1,
        "groups": [rising, falling] if moved else [group(_("Highest scores"), changes)],
        "worthless": group("", [each for each in changes if not each.project.risk and each.project.total_cost > 0]),
        "overshadowed": overshadowed(after),
        "unscored": unscored(after.projects, after.criteria),
    }
