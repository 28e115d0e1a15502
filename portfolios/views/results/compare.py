"""Comparisons, and the one-page report that is built on one."""

from collections.abc import Iterable

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from optimizer.analysis import proof_assumptions
from portfolios.forms.base import OnceForm
from portfolios.models import Portfolio
from portfolios.reports.display import figures
from portfolios.reports.results.comparison import MOST_PORTFOLIOS, Comparison
from portfolios.reports.results.lineage import left_of, usual_baseline
from portfolios.reports.results.moves import move_summary
from portfolios.reports.results.overview import open_risks, warnings_of
from portfolios.reports.results.result import PlanReport
from portfolios.services import storage
from portfolios.services.roles import Role
from portfolios.spreadsheets import tables_xlsx
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.results.downloads import download, render_with_charts

MOST_OFFERED = 200


@allow(Role.VIEWER)
def compare(request: Request) -> HttpResponse:
    chosen = _chosen(request)
    offered = {"chosen": chosen, "offered": _offered(chosen), "most": MOST_PORTFOLIOS}
    if not 2 <= len(chosen) <= MOST_PORTFOLIOS:
        return render(request, "compare/compare.html", offered)
    comparison, yearly = _comparison(chosen), request.GET.get("by") == "year"
    shown = next(
        (side for side in comparison.others if str(side.portfolio.pk) == request.GET.get("changes")),
        comparison.others[0],
    )
    moves, kind = comparison.moves(shown), request.GET.get("kind", "")
    context = {
        "comparison": comparison,
        "yearly": yearly,
        "charts": comparison.charts(yearly),
        "shown": shown,
        "verdict": comparison.verdict(shown),
        "once": OnceForm(),
        "kind": kind,
        "summary": move_summary(moves),
        "page": Paginator([move for move in moves if kind in ("", move.kind)], 25).get_page(request.GET.get("page")),
    }
    return render_with_charts(request, "compare/compare.html", offered | context, _("Comparison"))


@allow(Role.VIEWER)
def export(request: Request) -> HttpResponse:
    if not 2 <= len(chosen := _chosen(request)) <= MOST_PORTFOLIOS:
        raise Http404
    return download(tables_xlsx(_comparison(chosen).sheets()), _("Comparison"), "xlsx")


@allow(Role.VIEWER)
def report(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    plan = PlanReport.of(portfolio, problem)
    judged, proof = plan.judged, plan.proof
    asked = next(iter(_found(request.GET.getlist("baseline"))), None)
    baseline = asked if "baseline" in request.GET else usual_baseline(portfolio)
    earlier = None
    # The plan that was optimized counts as it was then, so that the figures are those of the overview.
    if not baseline:
        plan = plan.against(None, "")
    elif not (proof and baseline == portfolio.source):
        stored = storage.load(baseline)
        earlier = stored if stored.first_year < problem.first_year else None
        plan = plan.against(left_of(stored, by=portfolio), baseline.name)
    caveats = []
    if baseline and plan.source:
        caveats = Comparison([(baseline, earlier or plan.source), (portfolio, problem)]).caveats()
    assumptions = (
        proof.assumptions if proof and proof.is_current else proof_assumptions(problem, reserve=portfolio.reserve)
    )
    context = {
        "portfolio": portfolio,
        "problem": problem,
        "report": plan,
        "measures": plan.measures,
        "judged": judged,
        "proof": proof,
        "once": OnceForm(),
        "warnings": warnings_of(judged, proof),
        "baseline": baseline,
        "offered": [other for other in _offered([baseline] if baseline else []) if other != portfolio],
        "caveats": caveats,
        "open_risks": open_risks(portfolio, judged, most=3),
        "overrides": sum(project.is_overruled for project in problem.projects),
        "assumptions": assumptions,
        "mandatory": sum(project.mandatory for project in problem.projects),
        "charts": [figures.cost_chart(judged), plan.curve_chart()],
    }
    return render_with_charts(request, "compare/report.html", context, portfolio.name)


def _found(ids: Iterable[str]) -> list[Portfolio]:
    """In the order asked for."""
    wanted = list(dict.fromkeys(int(text) for text in ids if text.isdecimal() and len(text) < 18))[:MOST_OFFERED]
    found = Portfolio.objects.in_bulk(wanted)
    return [found[pk] for pk in wanted if pk in found]


def _chosen(request: Request) -> list[Portfolio]:
    """The baseline first: the one named, or else the oldest."""
    return sorted(
        _found(request.GET.getlist("p")), key=lambda one: (str(one.pk) != request.GET.get("baseline"), one.pk)
    )


def _offered(chosen: list[Portfolio]) -> list[Portfolio]:
    return list(dict.fromkeys([*chosen, *Portfolio.objects.filter(deleted_at=None).only("name")[:MOST_OFFERED]]))


def _comparison(chosen: list[Portfolio]) -> Comparison:
    return Comparison([(portfolio, storage.load(portfolio)) for portfolio in chosen])
