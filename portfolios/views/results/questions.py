"""The budget meeting's questions: what money buys, and whether the plan will hold."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from optimizer import Problem, evaluate
from optimizer.analysis import SHARED_VARIANCE, default_budgets, keep_in_place, simulate
from optimizer.evaluation import too_long
from optimizer.model import RowKind
from portfolios.forms.asking.questions import FrontierForm, OutlookForm
from portfolios.models import Portfolio, Run, Submission
from portfolios.reports.display.figures import periods
from portfolios.reports.questions.frontier import Frontier
from portfolios.reports.questions.outlook import band_chart, exposure_rows, suggested_reserve
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_inputs import frozen_problem
from portfolios.services.optimizing.run_queue import why_waiting
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.results.downloads import render_with_charts


@allow(Role.VIEWER)
def frontier(request: Request, pk: int) -> HttpResponse:
    return _frontier_page(request, *open_portfolio(pk), FrontierForm())


@allow(Role.ANALYST, "POST")
def start_frontier(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = FrontierForm(request.POST)
    if form.is_valid():
        with form.catching():
            data = form.cleaned_data
            asked = _with_budgets(keep_in_place(problem, too_long(problem)) if data["keep_long"] else problem)
            runs.submit_frontier(request.user, portfolio, asked, data["percents"], data["token"])
            return redirect("frontier", pk)
    return _frontier_page(request, portfolio, problem, form)


@allow(Role.VIEWER)
def outlook(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    form = OutlookForm(request.GET.dict())
    context: dict[str, Any] = {"portfolio": portfolio, "form": form}
    if form.is_valid():
        judged = evaluate(_with_budgets(problem))
        found = simulate(judged.problem, form.assumptions())
        context |= {
            "assumptions": form.assumptions(),
            "shared": SHARED_VARIANCE,
            "years": periods(problem, yearly=True),
            "exposures": exposure_rows(judged, found),
            "has_choice_of_funds": any(project.has_choice_of_funds for project in problem.projects),
            "reserve": suggested_reserve(found, portfolio.reserve),
            "chart": band_chart(judged, found),
        }
    return render_with_charts(request, "questions/outlook.html", context, portfolio.name)


def _with_budgets(problem: Problem) -> Problem:
    return problem if (budgets := default_budgets(problem)) is problem.budgets else replace(problem, budgets=budgets)


def _frontier_page(request: Request, portfolio: Portfolio, problem: Problem, form: FrontierForm) -> HttpResponse:
    funded = _with_budgets(problem)
    caps = funded.rows_of(RowKind.CAP, RowKind.FUND)
    has_money = any(any(funded.budgets[name]) or funded.all_years.get(name) for name in caps)
    context: dict[str, Any] = {
        "portfolio": portfolio,
        "form": form,
        "has_money": has_money,
        "long": len(too_long(problem)),
    }
    if latest := portfolio.submissions.filter(kind=Submission.Kind.FRONTIER).defer("problem").first():
        is_stale = latest.source_revision != portfolio.revision
        found = Frontier(latest, frozen_problem(latest))
        is_waiting = found.active and all(run.state == Run.State.QUEUED for run in found.active)
        context |= {
            "frontier": found,
            "measures": found.measures,
            "is_stale": is_stale,
            "waiting": why_waiting(found.active[0]) if is_waiting else "",
            "years": periods(found.problem, yearly=True),
            "chart": found.chart(),
        }
    return render_with_charts(request, "questions/frontier.html", context, portfolio.name)
