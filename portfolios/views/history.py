"""Who changed what, and when, and the way back."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from portfolios.forms.portfolios import DuplicateForm
from portfolios.services import storage
from portfolios.services.differences import differences
from portfolios.services.restoring import states
from portfolios.services.roles import Role
from portfolios.spreadsheets import table_csv
from portfolios.views.access import Request, allow, get_portfolio, posted
from portfolios.views.results.downloads import download


@allow(Role.VIEWER)
def changes(request: Request, pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    page = Paginator(portfolio.changes.defer("undo"), 20).get_page(request.GET.get("page"))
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


@allow(Role.ANALYST, "GET", "POST")
def restore(request: Request, pk: int, change_pk: int) -> HttpResponse:
    portfolio = get_portfolio(pk)
    entry = get_object_or_404(portfolio.changes, pk=change_pk)
    named = {"name": portfolio.name[:160], "when": date_format(timezone.localtime(entry.at), "j M Y, H:i")}
    form = DuplicateForm(posted(request), initial={"name": _("%(name)s, as on %(when)s") % named})
    if form.is_valid():
        restored = states.restore_as_new(request.user, portfolio, entry, **form.cleaned_data)
        messages.success(request, _("Restored as a new portfolio. “%s” is as it was.") % portfolio.name)
        return redirect(restored)
    earlier = states.state_after(portfolio, entry)
    found = list(differences(storage.load(portfolio), earlier.problem, earlier.numbers))
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    context = {"portfolio": portfolio, "entry": entry, "form": form, "earlier": earlier, "page": page}
    return render(request, "portfolios/restore.html", context)
