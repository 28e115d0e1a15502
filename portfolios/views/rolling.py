"""Rolling a portfolio into next year, and looking back on the years that are over."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from optimizer import ProblemError
from optimizer.messages import text_from_data
from optimizer.rolling import reconciliation, roll
from portfolios.forms.base import units_note
from portfolios.forms.rolling import RollForm
from portfolios.models import Portfolio
from portfolios.reports.projects.search import matcher
from portfolios.reports.rolling.actuals import STATUS_NAMES, TrackRecord
from portfolios.reports.rolling.preview import Preview
from portfolios.services import rolling
from portfolios.services.roles import Role
from portfolios.spreadsheets import tables_xlsx, write_actuals
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio, posted
from portfolios.views.results.downloads import download

PAGE_SIZE = 50


@allow(Role.ANALYST, "GET", "POST")
def roll_forward(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    initial = {"name": _next_name(portfolio)}
    form = RollForm(portfolio, problem, posted(request), request.FILES or None, initial=initial)
    # A workbook is previewed first, whichever button sent it.
    if form.is_valid() and "make" in request.POST and not form.taken:
        with form.catching():
            version, name, token = (form.cleaned_data[field] for field in ("version", "name", "token"))
            following = rolling.roll_forward(request.user, portfolio, version, form.actuals, name=name, token=token)
            messages.success(request, _("This is the next plan. Add new projects, then optimize it."))
            return redirect(following)
    context = {"portfolio": portfolio, "form": form, "year": problem.calendar.year_label(0), **_grid(request, form)}
    try:
        context["preview"] = Preview(roll(problem, form.actuals))
    except ProblemError as error:
        context["obstacles"] = error.faults
    return render(request, "rolling/roll.html", context)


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


def _grid(request: Request, form: RollForm) -> dict[str, Any]:
    """The page of rows that was asked for. One with a bad cell stays until that is corrected."""
    query, which = request.POST.get("q", ""), request.POST.get("which", "due")
    matches = matcher(query)

    def is_listed(number: str) -> bool:
        is_due = form.planned[number].has_begun and which == "due"
        return number in form.actuals or is_due or which == "all" or (bool(query) and which == "due")

    found = form.problem.where(
        lambda each: is_listed(each.number) and matches(each.number, each.description, each.area)
    )
    going = None if form.has_bad_rows else request.POST.get("go")
    page = Paginator(found.tolist(), PAGE_SIZE).get_page(going or request.POST.get("page"))
    return {
        "rows": form.typed if form.has_bad_rows else list(form.rows(page)),
        "page": page,
        "query": query,
        "which": which,
        "statuses": STATUS_NAMES,
        "units_note": units_note(form.problem),
    }
