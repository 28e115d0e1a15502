"""The list of a portfolio's projects."""

import heapq
from dataclasses import replace
from urllib.parse import quote, unquote

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.messages import words
from portfolios.forms.base import units_note
from portfolios.forms.projects.bulk import DELETE, BulkForm
from portfolios.forms.projects.project import DeleteForm
from portfolios.models import Portfolio
from portfolios.reports.display.figures import periods
from portfolios.reports.projects.project_list import ProjectList, searched_texts
from portfolios.reports.projects.search import matcher
from portfolios.services import editing
from portfolios.services.roles import Role, role_of
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.projects.grid import grid_of
from portfolios.views.projects.project import confirm_deletion

MOST_FOUND = 8


@allow(Role.VIEWER)
def project_list(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    return _list_page(request, portfolio, problem, BulkForm(portfolio, None))


@allow(Role.ANALYST, "GET", "POST")
def bulk_edit(request: Request, pk: int) -> HttpResponse:
    back = f"{reverse('projects', args=[pk])}?{request.GET.urlencode()}"
    if request.method != "POST":  # a link on a list that came back with an error
        return redirect(back)
    portfolio, problem = open_portfolio(pk)
    form = BulkForm(portfolio, request.POST)
    if form.is_valid():
        data = form.cleaned_data
        if data["everything"]:
            numbers = [row.project.number for row in ProjectList(problem, request.GET).rows]
        else:
            numbers = [number for number in map(unquote, request.POST.getlist("project")) if number in problem.position]
        if data["action"] == DELETE:
            return confirm_deletion(request, portfolio, problem, numbers, DeleteForm(portfolio))
        with form.catching():
            editing.edit_projects(request.user, portfolio, data["version"], numbers, data["change"])
            done = {"action": form.actions[data["action"]].label, "projects": words.count(len(numbers), "project")}
            messages.success(request, _("%(action)s: done for %(projects)s.") % done)
            return redirect(back)
    return _list_page(request, portfolio, problem, form)


@allow(Role.VIEWER)
def find(request: Request, pk: int) -> HttpResponse:
    """For the predecessor picker. A project whose number is the query comes first."""
    query = request.GET.get("q", "").strip()
    matches = matcher(query)
    found = (project for project in open_portfolio(pk)[1].projects if matches(*searched_texts(project)))
    first = heapq.nsmallest(MOST_FOUND, found, key=lambda p: (p.number != query, words.natural_key(p.number)))
    return JsonResponse(
        {"projects": [{"number": p.number, "key": quote(p.number), "description": p.description} for p in first]}
    )


def _list_page(request: Request, portfolio: Portfolio, problem: Problem, form: BulkForm) -> HttpResponse:
    grid = grid_of(request, problem)
    if ticked := request.POST.getlist("project"):
        grid = replace(grid, ticked=list(map(unquote, ticked)))
    listed = grid.listed
    filters = [
        ("area", _("All areas"), [(area, area) for area in problem.grouped_by("area")]),
        ("class", _("All classes"), [(name, name) for name in problem.classes]),
        ("show", _("All projects"), listed.views()),
        ("year", _("Any start"), [(year, _("Starts in %s") % year) for year in periods(problem, yearly=True)]),
        *grid.own_filters(),
    ]
    context = {
        "portfolio": portfolio,
        "listed": listed,
        "can_edit": role_of(request.user) >= Role.ANALYST and not portfolio.is_frozen,
        "grid": grid,
        "units_note": units_note(problem),
        "price_year": problem.calendar.year_label(0),
        "latest": portfolio.changes.values("author", "summary").first(),
        "form": form,
        "filters": [(name, label, choices, request.GET.get(name)) for name, label, choices in filters],
    }
    return render(request, "projects/list.html", context)
