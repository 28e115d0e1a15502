"""Files that pages offer."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import groupings
from optimizer.messages import words
from portfolios.reports.display.chart import Chart
from portfolios.reports.results.proof import Proof, proof_of
from portfolios.reports.results.reasons import reasons_for
from portfolios.services.roles import Role
from portfolios.spreadsheets import table_csv, write_csv, write_template, write_xlsx
from portfolios.views.access import Request, allow, open_portfolio

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(content: bytes, name: str, extension: str) -> HttpResponse:
    file_name = f"{slugify(name, allow_unicode=True)[:100] or 'portfolio'}.{extension}"
    disposition = content_disposition_header(as_attachment=True, filename=file_name)
    return HttpResponse(content, CONTENT_TYPES[extension], headers={"Content-Disposition": disposition})


def render_with_charts(request: HttpRequest, template: str, context: Mapping[str, Any], name: str) -> HttpResponse:
    """The page or, for `?csv=ID`, the table of the chart with that id in `context`."""
    if "csv" not in request.GET:
        return render(request, template, context)
    values: Iterable[Any] = (item for value in context.values() for item in (value if type(value) is list else [value]))
    for chart in values:
        if isinstance(chart, Chart) and chart.id == request.GET["csv"]:
            return download(table_csv(chart.rows()), f"{name} {chart.title}", "csv")
    raise Http404


def asked_grouping(request: HttpRequest, problem: Problem) -> str | None:
    """A link that names a column which has gone gives the usual grouping."""
    asked = request.GET.get("by")
    return asked if asked is not None and asked in ("", *groupings(problem)) else None


@allow(Role.VIEWER)
def export(request: Request, pk: int, extension: str) -> HttpResponse:
    portfolio, problem = open_portfolio(pk)
    reasons = list(map(str, reasons_for(portfolio, problem).obstacles))
    if extension == "csv":
        return download(write_csv(problem, reasons=reasons), portfolio.name, extension)
    proof = proof_of(portfolio, problem)
    notes = [portfolio.description] if portfolio.description else []
    if portfolio.approved_at:
        facts = {"who": portfolio.approved_by, "when": f"{portfolio.approved_at:%Y-%m-%d}"}
        approval = _("approved by %(who)s on %(when)s") % facts
        notes.append(words.sentence(f"{approval}: {portfolio.approval_comment}"))
    content = write_xlsx(
        problem,
        title=portfolio.name,
        reasons=reasons,
        baseline=proof.source if proof else None,
        notes=notes,
        reserve=portfolio.reserve,
        group_by=asked_grouping(request, problem),
        concerns=[concern.statement for concern in proof.concerns] if proof else (),
        **(_proven(proof) if proof and proof.is_current else {}),
    )
    is_for_council = "by" in request.GET  # only the table to adopt asks for a grouping
    return download(content, _("%s table to adopt") % portfolio.name if is_for_council else portfolio.name, extension)


def _proven(proof: Proof) -> dict[str, Any]:
    return {"bound": proof.run.outcome["bound"], "assumptions": proof.assumptions, **proof.against_lists}


@allow(Role.VIEWER)
def template(request: Request) -> HttpResponse:
    return download(write_template(timezone.now().year + 1), "pps template", "xlsx")
