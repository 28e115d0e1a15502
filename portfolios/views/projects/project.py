"""Adding, editing and deleting one project."""

import hashlib
import json
from dataclasses import replace
from urllib.parse import quote, unquote, urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import MAX_MONTHS, project_to_data
from portfolios.forms.base import DenominationForm
from portfolios.forms.projects.project import DeleteForm, ProjectForm
from portfolios.models import Portfolio
from portfolios.services import editing
from portfolios.services.roles import Role
from portfolios.spreadsheets import AmountsError, parse_month, parse_typed_amounts
from portfolios.templatetags.pps import project_url
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio, posted


@allow(Role.ANALYST, "GET", "POST")
def add(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    project = editing.blank_project(portfolio, problem)
    if (index := problem.position.get(request.GET.get("after", ""))) is not None:  # the one that was just saved
        last = problem.projects[index]
        project = replace(project, classification=last.classification, area=last.area)
    return _form_page(request, portfolio, problem, project, None)


@allow(Role.ANALYST, "GET", "POST")
def edit(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    if request.method == "POST" and request.GET.get("number") not in problem.position:
        # Deleted or renumbered meanwhile: after the conflict message, saving again adds it back.
        return _form_page(request, portfolio, problem, Project(number="?"), None)
    project = asked_project(request, problem)
    return _form_page(request, portfolio, problem, project, project.number)


@allow(Role.ANALYST, "GET", "POST")
def delete(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = DeleteForm(portfolio, posted(request))
    if not form.is_bound:
        return confirm_deletion(request, portfolio, problem, [asked_project(request, problem).number], form)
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


def asked_project(request: Request, problem: Problem) -> Project:
    if (index := problem.position.get(request.GET.get("number", ""))) is None:
        raise Http404
    return problem.projects[index]


def _form_page(
    request: Request, portfolio: Portfolio, problem: Problem, project: Project, number: str | None
) -> HttpResponse:
    by_month = request.GET.get("costs") == "months"
    form = ProjectForm(portfolio, problem, project, posted(request), is_new=number is None, by_month=by_month)
    if number is None and not form.is_bound:
        form.fields["description"].widget.attrs["autofocus"] = True
    fingerprint = hashlib.sha256(json.dumps(project_to_data(project)).encode()).hexdigest()
    if form.is_valid():
        saved = form.cleaned_data["project"]
        with form.catching():
            if number is not None and request.POST.get("fingerprint") == fingerprint:
                editing.replace_project(request.user, portfolio, project, saved)
            else:
                editing.save_project(request.user, portfolio, form.cleaned_data["version"], saved, number)
            messages.success(request, _("Project %s is saved.") % saved.number)
            if "another" in request.POST:
                return redirect(f"{reverse('project_add', args=[portfolio.pk])}?{urlencode({'after': saved.number})}")
            return redirect(project_url(portfolio, saved.number))
    context = {
        "portfolio": portfolio,
        "form": form,
        "number": number,
        "fingerprint": request.POST.get("fingerprint", fingerprint),
        "classes": dict.fromkeys([*problem.classes, "CAPEX", "OPEX"]),
        "areas": list(problem.grouped_by("area")),
    }
    return render(request, "projects/form.html", context)
