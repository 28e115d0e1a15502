"""Rolling a portfolio into next year, and looking back on the years that are over."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from optimizer import ProblemError
from optimizer.messages import text_from_data
from optimizer.rolling import reconciliation, roll
from portfolios.forms.base import units_note
from portfolios.forms.grid import SAVED, DraftForm
from portfolios.forms.rolling import ActualsDraft, ReturnedWorkbooks, RollForm
from portfolios.models import Portfolio
from portfolios.reports.rolling.actuals import TrackRecord
from portfolios.reports.rolling.grid import ActualsGrid
from portfolios.reports.rolling.preview import Preview
from portfolios.services import history, rolling
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role
from portfolios.spreadsheets import tables_xlsx, write_actuals
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio
from portfolios.views.grid_answers import listed_faults, refusal_of
from portfolios.views.results.downloads import download

PAGE_SIZE = 50


@allow(Role.ANALYST)
def roll_forward(request: Request, pk: int) -> HttpResponse:
    """Nothing is stored before the next plan is made. The browser keeps the draft, and sends it with each request."""
    portfolio, problem = open_portfolio(pk)
    context = {
        "portfolio": portfolio,
        "form": RollForm(initial={"name": _next_name(portfolio)}),
        "year": problem.calendar.year_label(0),
        "data": ActualsGrid(problem).data(),
        "units_note": units_note(problem),
        "latest": portfolio.changes.values("author", "summary").first(),
    }
    return render(request, "rolling/roll.html", context)


@allow(Role.ANALYST, "POST")
def check(request: Request, pk: int) -> HttpResponse:
    """The edited rows as the roll would take them, with any bad cells."""
    problem = open_portfolio(pk)[1]
    if not (form := DraftForm(request.POST, request.FILES)).is_valid():
        return refusal_of(form)
    draft, grid = ActualsDraft(problem, form.cleaned_data["steps"]), ActualsGrid(problem)
    rows = {SAVED + number: row for number, row in grid.rows(draft.rows, draft.news).items()}
    return JsonResponse({"rows": rows, "faults": listed_faults(draft.faults, grid.title)})


@allow(Role.ANALYST, "POST")
def take(request: Request, pk: int) -> HttpResponse:
    problem = open_portfolio(pk)[1]
    if not (form := DraftForm(request.POST, request.FILES)).is_valid():
        return refusal_of(form)
    returned = ReturnedWorkbooks(ActualsDraft(problem, form.cleaned_data["steps"]), request.FILES.getlist("workbooks"))
    return JsonResponse({"step": returned.step(), "notes": returned.notes, "faults": returned.faults})


@allow(Role.ANALYST, "POST")
def outcome(request: Request, pk: int) -> HttpResponse:
    """Apart from the check, which is quicker."""
    portfolio, problem = open_portfolio(pk)
    if not (form := DraftForm(request.POST, request.FILES)).is_valid():
        return refusal_of(form)
    draft = ActualsDraft(problem, form.cleaned_data["steps"])
    context: dict[str, Any] = {"portfolio": portfolio, "year": problem.calendar.year_label(0)}
    try:
        context["preview"] = None if draft.faults else Preview(roll(problem, draft.news))
    except ProblemError as error:
        context["obstacles"] = error.faults
    return JsonResponse({"html": render_to_string("rolling/outcome.html", context)})


@allow(Role.ANALYST, "POST")
def make(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    if (form := RollForm(request.POST, request.FILES)).is_valid():
        steps, name, token = (form.cleaned_data[field] for field in ("steps", "name", "token"))
        with form.catching():
            if portfolio.revision != form.cleaned_data["revision"]:
                raise history.conflict(portfolio)
            if (draft := ActualsDraft(problem, steps)).faults:
                raise RefusalError(_("Nothing was saved. Correct the marked cells, or drop them."))
            following = rolling.roll_forward(
                request.user, portfolio, portfolio.version, draft.news, name=name, token=token
            )
            messages.success(request, _("This is the next plan. Add new projects, then optimize it."))
            return JsonResponse({"url": following.get_absolute_url()})
    return refusal_of(form)


@allow(Role.VIEWER)
def workbook(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    name = _("%(name)s actuals %(year)s") % {"name": portfolio.name[:70], "year": problem.calendar.year_label(0)}
    return download(write_actuals(problem), name.replace("/", "-"), "xlsx")


@allow(Role.VIEWER)
def actuals(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    context: dict[str, Any] = {"portfolio": portfolio}
    if record := _track_record(portfolio):
        shown = next((each for each in record.rolls if each.year == request.GET.get("year")), None)
        record, lists_completed = replace(record, year=shown.year if shown else ""), "completed" in request.GET
        rows: list[Any] = record.completed() if lists_completed else record.by_project()
        context |= {
            "record": record,
            "shown": shown or record.rolls[-1],
            "reconciliation": reconciliation((shown or record.rolls[-1]).entries),
            "notes": text_from_data((shown or record.rolls[-1]).notes),
            "lists_completed": lists_completed,
            "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
        }
    return render(request, "rolling/actuals.html", context)


@allow(Role.VIEWER)
def export(request: Request, pk: int) -> HttpResponse:
    if not (record := _track_record(portfolio := get_portfolio(pk))):
        raise Http404
    return download(tables_xlsx(record.sheets()), _("%s plan against actual") % portfolio.name[:70], "xlsx")


def _track_record(portfolio: Portfolio) -> TrackRecord | None:
    return TrackRecord([*portfolio.last_roll.and_earlier()][::-1]) if portfolio.last_roll else None


def _next_name(portfolio: Portfolio) -> str:
    now, then = portfolio.calendar, replace(portfolio.calendar, first_year=portfolio.first_year + 1)
    if now.span_label in portfolio.name:
        return portfolio.name.replace(now.span_label, then.span_label)
    return f"{portfolio.name[:180]} {then.span_label}"
