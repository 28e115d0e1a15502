"""The list of portfolios, and what is done to a portfolio as a whole."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import practical
from portfolios.forms.base import Form, OnceForm
from portfolios.forms.portfolios import ApproveForm, CreateForm, DuplicateForm, EditBudgetsForm, RenameForm
from portfolios.models import Portfolio, Run
from portfolios.reports.projects.search import matcher
from portfolios.reports.results.proof import proof_of
from portfolios.services import editing, lifecycle, storage
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, get_portfolio, listed, open_portfolio, posted

PAGE_SIZE = 50


@allow(Role.VIEWER)
def home(request: Request, in_bin: bool = False) -> HttpResponse:
    found = Portfolio.objects.filter(deleted_at__isnull=not in_bin)
    if query := request.GET.get("q", "").strip():
        matches, texts = matcher(query), found.values_list("pk", "name", "description", "file_name")
        found = found.filter(pk__in=[pk for pk, *text in texts if matches(*text)])
    page = Paginator(listed(found), PAGE_SIZE).get_page(request.GET.get("page"))
    active = Run.objects.active().with_submission().filter(kind=Run.Kind.PLAN, submission__created_by=request.user)
    context = {
        "page": page,
        "query": query,
        "in_bin": in_bin,
        "binned": Portfolio.objects.filter(deleted_at__isnull=False).count(),
        "active_runs": active,
        "demo_form": OnceForm(),
    }
    return render(request, "portfolios/home.html", context)


@allow(Role.ANALYST, "POST")
def demo(request: Request) -> HttpResponse:
    form = OnceForm(request.POST)
    make = lifecycle.create_city_demo if "city" in request.POST else lifecycle.create_demo
    return redirect(make(request.user, form.cleaned_data["token"] if form.is_valid() else None))


@allow(Role.ANALYST, "GET", "POST")
def create(request: Request) -> HttpResponse:
    form = CreateForm(posted(request))
    if form.is_valid():
        data = form.cleaned_data
        problem = practical(Problem(projects=[], first_year=data.pop("first_year"), years=data.pop("years")))
        return redirect("projects", lifecycle.create(request.user, problem, origin=Portfolio.Origin.BLANK, **data).pk)
    return _form_page(request, None, form, _("New empty portfolio"), _("Create"))


@allow(Role.ANALYST, "GET", "POST")
def duplicate(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    form = DuplicateForm(posted(request), initial={"name": _("%s, what if") % portfolio.name[:180]})
    if form.is_valid():
        copy = lifecycle.duplicate(request.user, portfolio, **form.cleaned_data)
        messages.success(request, _("This is the copy. Change a score or a cost, optimize, then compare."))
        return redirect("projects", copy.pk)
    return _form_page(
        request,
        portfolio,
        form,
        _("Duplicate"),
        _("Duplicate"),
        _("The copy has its own projects. Editing one never changes the other."),
    )


@allow(Role.ANALYST, "GET", "POST")
def rename(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    form = RenameForm(
        portfolio, posted(request), initial={"name": portfolio.name, "description": portfolio.description}
    )
    if form.is_valid():
        with form.catching():
            lifecycle.rename(request.user, portfolio, **form.cleaned_data)
            return redirect(portfolio)
    return _form_page(request, portfolio, form, _("Rename"), _("Save"))


@allow(Role.ANALYST, "GET", "POST")
def budgets(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = EditBudgetsForm(portfolio, posted(request))
    form.show(problem, problem.budgets)
    if form.is_valid():
        with form.catching():
            changed = form.cleaned_data["problem"]
            if not changed.all_years and all(set(row) == {None} for row in changed.budgets.values()):
                changed = replace(changed, budgets={})
            editing.edit(
                request.user, portfolio, form.cleaned_data["version"], lambda _old: changed, _("Edited the budgets")
            )
            messages.success(request, _("The budgets are saved."))
            return redirect(portfolio)
    return render(request, "portfolios/budgets.html", {"portfolio": portfolio, "form": form})


@allow(Role.ANALYST, "GET", "POST")
def approve(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    form = ApproveForm(portfolio, posted(request))
    if form.is_valid():
        with form.catching():
            lifecycle.approve(request.user, portfolio, **form.cleaned_data)
            return redirect(portfolio)
    proof = proof_of(portfolio, storage.load(portfolio))
    return render(request, "portfolios/approve.html", {"portfolio": portfolio, "form": form, "proof": proof})


@allow(Role.ADMIN, "POST")
def reopen(request: Request, pk: int) -> HttpResponse:
    lifecycle.reopen(request.user, portfolio := get_portfolio(pk))
    return redirect(portfolio)


@allow(Role.ANALYST, "POST")
def delete(request: Request, pk: int) -> HttpResponse:
    lifecycle.move_to_bin(request.user, portfolio := get_portfolio(pk))
    messages.success(request, _("“%s” is in the bin, from where it can be restored.") % portfolio.name)
    return redirect("home")


@allow(Role.ANALYST, "POST")
def restore(request: Request, pk: int) -> HttpResponse:
    lifecycle.restore(request.user, portfolio := get_portfolio(pk))
    return redirect(portfolio)


def _form_page(
    request: Request, portfolio: Portfolio | None, form: Form, title: str, action: str, note: str = ""
) -> HttpResponse:
    context = {"portfolio": portfolio, "form": form, "title": title, "action": action, "note": note}
    return render(request, "portfolios/form.html", context)
