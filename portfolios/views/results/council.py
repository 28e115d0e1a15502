"""The table that a council adopts."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from optimizer.analysis import council_table, groupings
from portfolios.reports.display.measures import Measures
from portfolios.reports.results.council import CouncilPage
from portfolios.reports.results.proof import proof_of
from portfolios.reports.results.reasons import reasons_for
from portfolios.reports.results.reserve import Reserve
from portfolios.services.roles import Role
from portfolios.spreadsheets import table_csv
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.results.downloads import asked_grouping, download

PAGE_SIZE = 500


@allow(Role.VIEWER)
def table(request: Request, pk: int) -> HttpResponse:
    """A long one comes in pages, of funded or of unfunded projects, unless all of it is asked for."""
    portfolio, problem = open_portfolio(pk)
    found = council_table(problem, asked_grouping(request, problem))
    council = CouncilPage(found, Measures(problem), reasons_for(portfolio, problem))
    if "csv" in request.GET:
        return download(table_csv(council.file_rows()), _("%s table to adopt") % portfolio.name, "csv")
    places = {"funded": range(council.funded_count), "unfunded": range(len(found.unfunded))}
    is_long = len(problem.projects) > PAGE_SIZE
    part = request.GET.get("part", "funded") if is_long else "all"
    page = Paginator(places[part], PAGE_SIZE).get_page(request.GET.get("page")) if part in places else None
    if page is not None:
        first = (page.number - 1) * PAGE_SIZE
        places = dict.fromkeys(places, range(0)) | {part: range(first, first + len(page))}
    context = {
        "portfolio": portfolio,
        "council": council,
        "measures": council.measures,
        "proof": proof_of(portfolio, problem),
        "reserve": Reserve(problem, portfolio.reserve),
        "groupings": groupings(problem),
        "is_long": is_long,
        "part": part if page is not None else "all",
        "page": page,
        "sections": list(council.sections(places["funded"])),
        "unfunded": council.unfunded(places["unfunded"]),
    }
    return render(request, "portfolios/council.html", context)
