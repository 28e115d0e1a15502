"""A portfolio's front page, and its figures in detail."""

from django.http import HttpResponse

from optimizer.analysis import sources_and_uses
from portfolios.forms.base import OnceForm
from portfolios.reports.display import figures
from portfolios.reports.display.chart import Series
from portfolios.reports.display.measures import Measures
from portfolios.reports.remembered import as_scheduled
from portfolios.reports.results.floors import floors_report
from portfolios.reports.results.funds import FundsTable
from portfolios.reports.results.overview import budget_rows, open_risks, warnings_of
from portfolios.reports.results.result import PlanReport
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.results.downloads import render_with_charts


@allow(Role.VIEWER)
def overview(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    report = PlanReport.of(portfolio, problem)
    judged, proof = report.judged, report.proof
    context = {
        "portfolio": portfolio,
        "report": report,
        "measures": report.measures,
        "judged": judged,
        "proof": proof,
        "once": OnceForm(),
        "warnings": warnings_of(judged, proof),
        "years": figures.periods(problem, yearly=True),
        "budget_rows": budget_rows(judged),
        "funds": FundsTable(funding, report.measures.money.text) if (funding := sources_and_uses(judged)) else None,
        "floors": floors_report(judged, proof),
        "open_risks": open_risks(portfolio, judged),
        "charts": [figures.cost_chart(judged), report.curve_chart()],
    }
    return render_with_charts(request, "portfolios/overview.html", context, portfolio.name)


@allow(Role.VIEWER)
def details(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    measures = Measures(problem)
    titles, areas = figures.measure_titles(measures), problem.grouped_by("area")
    measure: figures.Measure = next((name for name in titles if name == request.GET.get("measure")), "cost")
    area = request.GET["area"] if request.GET.get("area") in areas else None
    yearly = request.GET.get("by") != "month"
    judged = as_scheduled(problem) if area is None else as_scheduled(problem).of_only(areas[area])
    if measure == "cost":
        chart = figures.cost_chart(judged, yearly=yearly, area=area)
    else:
        series = Series(
            titles[measure], figures.measured(judged, measure, yearly), "bar" if measure == "risk" else "line"
        )
        chart = figures.measure_chart(problem, measure, yearly, [series])
    context = {
        "portfolio": portfolio,
        "judged": judged,
        "after_horizon": sum(judged.spend_after_horizon.values()),
        "measures": measures,
        "titles": titles,
        "measure": measure,
        "areas": list(areas),
        "area": area,
        "yearly": yearly,
        "chart": chart,
    }
    return render_with_charts(request, "portfolios/details.html", context, f"{portfolio.name} {area or ''}")
