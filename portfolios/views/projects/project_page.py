"""One project's page: where it stands, why, and what funding it would displace."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem, Project
from optimizer.analysis import sources_and_uses
from optimizer.model import MONTHS_PER_YEAR, PROJECT_FIELDS
from portfolios.forms.base import OnceForm
from portfolios.reports.display.chart import Chart, Series, class_colours
from portfolios.reports.display.measures import Measures
from portfolios.reports.display.units import Money
from portfolios.reports.remembered import as_scheduled
from portfolios.reports.results.displacement import displacement_of, has_lost
from portfolios.reports.results.reasons import reasons_for
from portfolios.services import editing
from portfolios.services.differences import field_label, field_text
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_queue import why_waiting
from portfolios.services.roles import Role
from portfolios.templatetags.pps import project_url
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.projects.project import asked_project
from portfolios.views.results.downloads import render_with_charts
from portfolios.views.results.runs import token_of

SHOWN_APART = {"number", "description", "risk", "costs", "start", "selected", "depends_on", "extra"}


@allow(Role.VIEWER)
def show(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    project, judged = asked_project(request, problem), as_scheduled(problem)
    index = problem.position[project.number]
    start = problem.schedule[index]
    why, displaced = reasons_for(portfolio, problem), displacement_of(portfolio, problem, project.number)
    facts = [
        (field_label(name), field_text(problem, project, name)) for name in PROJECT_FIELDS if name not in SHOWN_APART
    ]
    family = problem.family_of.get(project.alternative_to or project.number, [])
    context = {
        "portfolio": portfolio,
        "project": project,
        "start": start,
        "controlled_from": start and start + int(problem.objective.delay[index]),
        "value": judged.project_values[index],
        "measures": Measures(problem),
        "reason": why.obstacle(index),
        "standing": why.standings[index],
        "has_lost": has_lost(problem, why, index),
        "displaced": displaced,
        "waiting": why_waiting(displaced.run) if displaced and displaced.run.state == "queued" else "",
        "once": OnceForm(),
        "breaches": [breach.statement for breach in judged.breaches if project.number in breach.projects],
        "facts": [(label, text) for label, text in (*facts, *project.extra.items()) if text],
        "predecessors": [(problem.projects[problem.position[link.number]], link.months) for link in project.depends_on],
        "dependents": editing.dependents(problem, [project.number, project.alternative_to or project.number]),
        "outlay": judged.outlays[index] if start and problem.inflation else None,
        "draws": _draws(judged, index),
        "ways": [(problem.projects[way], problem.schedule[way]) for way in family],
        "has_costs": any(project.costs),
        "chart": _cost_chart(problem, project),
    }
    return render_with_charts(request, "projects/project.html", context, f"{portfolio.name} {project.number}")


@allow(Role.ANALYST, "POST")
def displace(request: Request, pk: int) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    number = asked_project(request, problem).number
    runs.submit_displacement(request.user, portfolio, number, token_of(request))
    return redirect(project_url(portfolio, number))


def _draws(judged: Evaluation, index: int) -> list[tuple[str, list[int]]]:
    """By fund: each year's, and then their sum."""
    project = judged.problem.projects[index]
    funding = sources_and_uses(judged) if project.funding_shares or project.fund_costs else None
    return [(fund, [*years, sum(years)]) for fund, years in funding.of_project(index).items()] if funding else []


def _cost_chart(problem: Problem, project: Project) -> Chart:
    months, colour = range(len(project.costs)), class_colours(list(problem.classes))[project.classification]
    return Chart(
        id="cost",
        title=_("Monthly cost, before inflation") if problem.inflation else _("Monthly cost"),
        period_name=_("Month"),
        periods=[problem.month_label(project.start + m) if project.start else _("Month %d") % (m + 1) for m in months],
        series=[Series(project.classification, project.costs, "bar", colour)],
        periods_in_year=MONTHS_PER_YEAR,
        unit=Money.of(problem),
    )
