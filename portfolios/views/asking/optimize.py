"""The optimization form, and the two questions that it asks as it is filled in."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from optimizer import Problem
from optimizer.analysis import is_papers_model, proof_assumptions, sum_of, total_budget
from optimizer.evaluation import conflicts, too_long, too_long_notice
from optimizer.model import RowKind, row_kind
from portfolios.forms.asking.budgets import ALL_YEARS, FillForm, Grid, is_floor, is_further
from portfolios.forms.asking.optimize import OptimizeForm, cost_of_the_list
from portfolios.forms.asking.purposes import Purpose
from portfolios.reports.remembered import as_scheduled
from portfolios.reports.results.overview import site_notices
from portfolios.services.optimizing import runs
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, posted
from portfolios.views.projects.drafts import open_draft


@allow(Role.ANALYST, "GET", "POST")
def optimize(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_draft(request, pk)
    form = OptimizeForm(portfolio, problem, posted(request))
    form.preset(request.GET)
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
        "is_replan": "replan" in request.GET,
        "shows_more": "benefit_years" in request.GET,
        **_checks(problem, too_long(problem)),
    }
    if any(choice["is_chosen"] and choice["purpose"] == Purpose.CUT for choice in form.purpose_choices()):
        context["given"] = proof_assumptions(replace(problem, only_cuts=True))
    return render(request, "runs/optimize.html", context)


@allow(Role.ANALYST, "POST")
def checks(request: Request, pk: int) -> HttpResponse:
    """What the form should warn of, as it stands. Nothing while it has errors."""
    portfolio, problem = open_draft(request, pk)
    form = OptimizeForm(portfolio, problem, request.POST)
    if not form.is_valid():
        return HttpResponse(status=204)
    context = _checks(form.cleaned_data["problem"], form.cleaned_data["too_long"])
    context["outlay"] = _outlay(form.cleaned_data["problem"])
    return render(request, "runs/checks.html", {"portfolio": portfolio, "form": form, **context})


@allow(Role.ANALYST, "POST")
def budget_sums(request: Request) -> HttpResponse:
    """The server reads the amounts, so that the grid's totals are those that a run would use."""
    form = FillForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"error": " ".join(str(error) for errors in form.errors.values() for error in errors)})
    years, units = form.cleaned_data["years"], form.amount(0).units
    names, classes = request.POST.getlist("budget_row"), request.POST.getlist("budget_class")
    grid, all_years = Grid.posted(request.POST, names, years), Grid.posted(request.POST, names, 1, ALL_YEARS)
    rows, totals = (
        {
            name: row if is_floor(name, classes) else form.changed(row)
            for name, row in one.amounts(units, classes).items()
        }
        for one in (grid, all_years)
    )
    by_year = list(zip(*(row for name, row in rows.items() if not is_further(name, classes)), strict=True))
    by_year = by_year or [(None,)] * years

    def total(amounts: Sequence[int | None]) -> str:
        return "" if (cents := sum_of(amounts)) is None else str(form.amount(cents))

    def errors(of: Grid) -> list[list[Any]]:
        return [[list(rows).index(name), year, cause] for (name, year), cause in of.errors.items()]

    targets = {name for name in rows if row_kind(name, classes)[0] == RowKind.TARGET}
    return JsonResponse(
        {
            "rows": list(Grid.of([], rows, years).rows.values()),
            "allYears": [text for (text,) in Grid.of([], totals, 1).rows.values()],
            "rowTotals": ["" if name in targets else total(row) for name, row in rows.items()],
            "yearTotals": [*map(total, by_year), total([cents for year in by_year for cents in year])],
            "errors": errors(grid),
            "allYearsErrors": errors(all_years),
        }
    )


def _checks(problem: Problem, long: tuple[str, ...]) -> dict[str, Any]:
    return {
        "conflicts": [conflict.statement for conflict in conflicts(problem)],
        "notices": site_notices(problem),
        "too_long": too_long_notice(problem, long) if long else "",
        "given": proof_assumptions(problem),
        "moves_freely": is_papers_model(problem),
        "lacks_scores": len(problem.projects) > 1 and len(set(problem.risks.tolist())) == 1,
    }


def _outlay(problem: Problem) -> dict[str, int] | None:
    """What the budgets come to, against what is asked for, so that a slip of a unit shows before the run."""
    if (budget := total_budget(problem)) is None:
        return None
    spend, listed = as_scheduled(problem).spend, cost_of_the_list(problem)
    return {"budget": budget, "spend": spend, "over": max(0, spend - budget), "listed": listed}
