"""One project: its page, and adding, editing and deleting it."""

import hashlib
import json
from urllib.parse import quote, unquote

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from optimizer import Problem, Project, evaluate
from optimizer.messages import words
from optimizer.model import MAX_MONTHS, PROJECT_FIELDS, project_to_data
from portfolios.forms.base import DenominationForm
from portfolios.forms.project import DeleteForm, ProjectForm
from portfolios.models import Portfolio
from portfolios.reports.chart import Chart, Series, class_colours
from portfolios.reports.overview import reasons_of
from portfolios.services import editing
from portfolios.services.differences import field_label, field_text
from portfolios.services.roles import Role
from portfolios.spreadsheets import AmountsError, parse_month, parse_typed_amounts
from portfolios.templatetags.pps import project_url
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio, posted
from portfolios.views.downloads import render_with_charts

SHOWN_APART = {"number", "description", "risk", "costs", "start", "selected", "depends_on", "extra"}


@allow(Role.VIEWER)
def show(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    project, judged = _asked_project(request, problem), evaluate(problem)
    index = problem.position[project.number]
    start = problem.schedule[index]
    facts = [
        (field_label(name), field_text(problem, project, name)) for name in PROJECT_FIELDS if name not in SHOWN_APART
    ]
    context = {
        "portfolio": portfolio,
        "project": project,
        "start": start,
        "controlled_from": start and start + int(problem.objective.delay[index]),
        "value": judged.project_values[index],
        "reason": reasons_of(portfolio, problem)[index],
        "breaches": [breach.message for breach in judged.breaches if project.number in breach.projects],
        "facts": [(label, text) for label, text in (*facts, *project.extra.items()) if text],
        "predecessors": [(problem.projects[problem.position[link.number]], link.months) for link in project.depends_on],
        "dependents": editing.dependents(problem, [project.number]),
        "has_costs": any(project.costs),
        "chart": _cost_chart(problem, project),
    }
    return render_with_charts(request, "projects/project.html", context, f"{portfolio.name} {project.number}")


@allow(Role.ANALYST, "GET", "POST")
def add(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    taken = (int(number) for number in problem.position if number.isdecimal() and len(number) < 18)
    return _form_page(request, portfolio, problem, Project(number=str(max(taken, default=0) + 1), start=1), None)


@allow(Role.ANALYST, "GET", "POST")
def edit(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    if request.method == "POST" and request.GET.get("number") not in problem.position:
        # Deleted or renumbered meanwhile: after the conflict message, saving again adds it back.
        return _form_page(request, portfolio, problem, Project(number="?"), None)
    project = _asked_project(request, problem)
    return _form_page(request, portfolio, problem, project, project.number)


@allow(Role.ANALYST, "GET", "POST")
def delete(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = DeleteForm(portfolio, posted(request))
    if not form.is_bound:
        return confirm_deletion(request, portfolio, problem, [_asked_project(request, problem).number], form)
    numbers = [
        number for number in map(unquote, request.POST.get("projects", "").split()) if number in problem.position
    ]
    if form.is_valid():
        with form.catching():
            editing.delete_projects(request.user, portfolio, numbers=numbers, **form.cleaned_data)
            messages.success(request, _("Deleted %s.") % words.count(len(numbers), "project"))
            return redirect("projects", pk)
    return confirm_deletion(request, portfolio, problem, numbers, form)


def confirm_deletion(
    request: Request, portfolio: Portfolio, problem: Problem, numbers: list[str], form: DeleteForm
) -> HttpResponse:
    context = {
        "portfolio": portfolio,
        "form": form,
        "named": words.named(numbers),
        "keys": " ".join(map(quote, numbers)),
        "dependents": editing.dependents(problem, numbers),
    }
    return render(request, "projects/delete.html", context)


@allow(Role.ANALYST, "POST")
def cost_sum(request: Request) -> HttpResponse:
    """The cost editor's total, read as the form will read it."""
    in_money = DenominationForm(request.POST).amount
    try:
        costs = parse_typed_amounts(request.POST.getlist("cost"), in_money(0).units)
    except AmountsError as error:
        return JsonResponse({"total": "", "bad": error.causes})
    return JsonResponse({"total": str(in_money(sum(filter(None, costs)))), "bad": {}})


@allow(Role.ANALYST)
def month_labels(request: Request, pk: int) -> HttpResponse:
    """For the cost editor: the months from the typed start on, or none while that cannot be read."""
    calendar = get_portfolio(pk).calendar
    try:
        start = parse_month(request.GET.get("start", ""), calendar)
    except ValueError:
        return JsonResponse({"labels": []})
    return JsonResponse({"labels": [calendar.month_label(start + offset) for offset in range(MAX_MONTHS)]})


def _asked_project(request: Request, problem: Problem) -> Project:
    if (index := problem.position.get(request.GET.get("number", ""))) is None:
        raise Http404
    return problem.projects[index]


def _form_page(
    request: Request, portfolio: Portfolio, problem: Problem, project: Project, number: str | None
) -> HttpResponse:
    form = ProjectForm(portfolio, problem, project, posted(request), is_new=number is None)
    fingerprint = hashlib.sha256(json.dumps(project_to_data(project)).encode()).hexdigest()
    if form.is_valid():
        saved = form.cleaned_data["project"]
        with form.catching():
            if number is not None and request.POST.get("fingerprint") == fingerprint:
                editing.replace_project(request.user, portfolio, project, saved)
            else:
                editing.save_project(request.user, portfolio, form.cleaned_data["version"], saved, number)
            messages.success(request, _("Project %s is saved.") % saved.number)
            return redirect(project_url(portfolio, saved.number))
    context = {
        "portfolio": portfolio,
        "form": form,
        "number": number,
        "fingerprint": request.POST.get("fingerprint", fingerprint),
        "classes": dict.fromkeys([*problem.classes, "CAPEX", "OPEX"]),
        "areas": list(problem.grouped(lambda other: [other.area])),
    }
    return render(request, "projects/form.html", context)


def _cost_chart(problem: Problem, project: Project) -> Chart:
    months, colour = range(len(project.costs)), class_colours(list(problem.classes))[project.classification]
    return Chart(
        id="cost",
        title=_("Monthly cost"),
        period_name=_("Month"),
        periods=[problem.month_label(project.start + m) if project.start else _("Month %d") % (m + 1) for m in months],
        series=[Series(project.classification, project.costs, "bar", colour)],
        is_money=True,
    )
