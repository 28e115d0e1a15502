"""The schedule panel, and the requests that its script makes."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from portfolios.forms.projects.panel import CheckForm, EditsForm, SaveAsForm
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.reports.display.measures import Measures
from portfolios.reports.projects.panel import legend_entries, plan_for_page
from portfolios.reports.projects.panel_verdict import verdict
from portfolios.services import panel as service
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio
from portfolios.views.projects import drafts


@allow(Role.VIEWER)
def panel(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    context = {
        "portfolio": portfolio,
        "plan": plan_for_page(problem),
        "measures": Measures(problem),
        "legend": legend_entries(),
        "latest": portfolio.changes.values("author", "summary").first(),
        "new_name": (_("%s, rescheduled") % portfolio.name)[:NAME_LENGTH],
        "name_length": NAME_LENGTH,
    }
    return render(request, "panel/panel.html", context)


@allow(Role.VIEWER, "POST")
def check(request: Request, pk: int) -> HttpResponse:
    """Changes nothing; it is a POST because the edits may be many."""
    portfolio = get_portfolio(pk)

    def judge(revision: Any, edits: service.Edits, project: str) -> dict[str, Any]:
        return verdict(portfolio, service.load_for(portfolio, revision, edits), edits, project)

    return _answer(CheckForm(request.POST), judge)


@allow(Role.ANALYST, "POST")
def save(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)

    def store(**sent: Any) -> dict[str, Any]:
        service.save(request.user, portfolio, **sent)
        return {"revision": portfolio.revision}

    return _answer(EditsForm(request.POST), store)


@allow(Role.ANALYST, "POST")
def save_as(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)

    def store(**sent: Any) -> dict[str, Any]:
        new = service.save_as_new(request.user, portfolio, **sent)
        messages.success(request, _("Saved as a new portfolio. “%s” is as it was.") % portfolio.name)
        return {route: reverse(route, args=[new.pk]) for route in ("panel", "optimize")}

    return _answer(SaveAsForm(request.POST), store)


@allow(Role.ANALYST, "POST")
def draft(request: Request, pk: int) -> HttpResponse:
    """Set the unsaved changes aside for the optimization form."""
    portfolio = get_portfolio(pk)

    def keep(revision: Any, edits: service.Edits) -> dict[str, Any]:
        service.load_for(portfolio, revision, edits)
        return {"draft": drafts.keep(request, revision, edits)}

    return _answer(EditsForm(request.POST), keep)


def _answer(form: EditsForm, act: Callable[..., dict[str, Any]]) -> HttpResponse:
    """As on a form's page, a refusal is an ordinary answer that says why."""
    if not form.is_valid():
        return JsonResponse({"refusal": " ".join(str(error) for errors in form.errors.values() for error in errors)})
    try:
        return JsonResponse(act(**form.cleaned_data))
    except RefusalError as refusal:
        return JsonResponse({"refusal": str(refusal), "isOutdated": isinstance(refusal, ConflictError)})
