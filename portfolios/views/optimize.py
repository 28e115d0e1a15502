"""The optimization form, and the two questions that it asks as it is filled in."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from optimizer import Problem
from optimizer.analysis import reduced_yearly, sum_of
from optimizer.evaluation import conflicts, too_long, too_long_notice
from optimizer.messages import words
from portfolios.forms.budgets import FillForm, Grid, is_further
from portfolios.forms.optimize import OptimizeForm
from portfolios.reports.overview import site_notices
from portfolios.services import runs
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, open_portfolio, posted

PRESETS = ("reserve", "keep_long", "benefit_years", "calm")
"""Other pages link here with these in the query."""


@allow(Role.ANALYST, "GET", "POST")
def optimize(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = OptimizeForm(portfolio, problem, posted(request))
    form.initial.update({name: request.GET[name] for name in PRESETS if name in request.GET})
    if form.is_valid():
        data = form.cleaned_data
        with form.catching():
            asked = {name: data[name] for name in ("name", "description", "token")}
            reserve = data["reserve"] or 0
            return redirect(
                runs.submit_optimization(
                    request.user, portfolio, data["problem"], data["settings"], reserve=reserve, **asked
                )
            )
    context = {
        "portfolio": portfolio,
        "form": form,
        "overrides": sum(project.is_overruled for project in problem.projects),
        "is_replan": bool({"replan", "calm"} & set(request.GET) or problem.freeze_before > 1 or form["calm"].value()),
        "shows_more": bool(
            {"reserve", "benefit_years"} & set(request.GET) or form.errors or form.has_further_settings()
        ),
        **_checks(problem, too_long(problem)),
    }
    return render(request, "runs/optimize.html", context)


@allow(Role.ANALYST, "POST")
def checks(request: Request, pk: int) -> HttpResponse:
    """What the form should warn of, as it stands. Nothing while it has errors."""
    portfolio, problem = open_portfolio(pk)
    form = OptimizeForm(portfolio, problem, request.POST)
    if not form.is_valid():
        return HttpResponse(status=204)
    context = _checks(form.cleaned_data["problem"], form.cleaned_data["too_long"])
    return render(request, "runs/checks.html", {"form": form, **context})


@allow(Role.ANALYST, "POST")
def budget_sums(request: Request) -> HttpResponse:
    """The server reads the amounts, so that the grid's totals are those that a run would use."""
    form = FillForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"error": " ".join(str(error) for errors in form.errors.values() for error in errors)})
    years, reduction = form.cleaned_data["years"], form.cleaned_data["reduction"]
    grid = Grid.posted(request.POST, request.POST.getlist("budget_row"), years)
    rows = grid.amounts()
    if reduction is not None:
        rows |= {name: [*reduced_yearly(row[0], reduction, years)] for name, row in rows.items() if row[0] is not None}
    by_year = list(zip(*(row for name, row in rows.items() if not is_further(name)), strict=True))
    by_year = by_year or [(None,)] * years
    return JsonResponse(
        {
            "rows": list(Grid.of([], rows, years).rows.values()),
            "rowTotals": [_total(row) for row in rows.values()],
            "yearTotals": [*map(_total, by_year), _total([cents for year in by_year for cents in year])],
            "errors": [[list(rows).index(name), year, cause] for (name, year), cause in grid.errors.items()],
        }
    )


def _total(amounts: Any) -> str:
    total = sum_of(amounts)
    return "" if total is None else words.money(total)


def _checks(problem: Problem, long: tuple[str, ...]) -> dict[str, Any]:
    return {
        "conflicts": [conflict.message for conflict in conflicts(problem)],
        "notices": site_notices(problem),
        "too_long": too_long_notice(problem, long) if long else "",
    }
