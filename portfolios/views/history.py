"""Who changed what, and when."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from portfolios.services.roles import Role
from portfolios.spreadsheets import table_csv
from portfolios.views.access import Request, allow, get_portfolio
from portfolios.views.results.downloads import download


@allow(Role.VIEWER)
def changes(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    page = Paginator(portfolio.changes.all(), 20).get_page(request.GET.get("page"))
    return render(request, "portfolios/history.html", {"portfolio": portfolio, "page": page})


@allow(Role.VIEWER)
def change(request: Request, pk: int, change_pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    entry = get_object_or_404(portfolio.changes, pk=change_pk)
    if "csv" in request.GET:
        rows = [[_("Project"), _("Field"), _("Before"), _("After")], *entry.differences]
        return download(table_csv(rows), _("%(name)s change %(id)d") % {"name": portfolio.name, "id": entry.pk}, "csv")
    page = Paginator(entry.differences, 200).get_page(request.GET.get("page"))
    return render(request, "portfolios/change.html", {"portfolio": portfolio, "entry": entry, "page": page})
