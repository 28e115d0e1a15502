"""The import wizard: choose a file, check what was understood, store it."""

import uuid
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from portfolios.forms.importing import FileForm, MappingForm
from portfolios.models import Upload
from portfolios.services.importing import uploads
from portfolios.services.importing.stored_preview import preview_in_words, rows_in_words
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role
from portfolios.spreadsheets import table_csv
from portfolios.views.access import Request, allow, get_portfolio, posted
from portfolios.views.results.downloads import download

_ROWS_SHOWN = 100


def _own(request: Request, key: uuid.UUID, *only: str) -> Upload:
    rows = Upload.objects.only(*only) if only else Upload.objects.defer("content").select_related("source")
    return get_object_or_404(rows, pk=key, owner=request.user)


@allow(Role.ANALYST, "GET", "POST")
def choose(request: Request, pk: int | None = None) -> HttpResponse:
    source = None if pk is None else get_portfolio(pk)
    form = FileForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.catching():
            file = form.cleaned_data["file"]
            return redirect(uploads.receive(request.user, file.name, file.read(), source, form.cleaned_data["token"]))
    unfinished = Upload.objects.filter(owner=request.user, source=source).exclude(state=Upload.State.STORED)
    context = {
        "form": form,
        "source": source,
        "unfinished": unfinished.only("file_name", "updated_at").order_by("-updated_at")[:5],
    }
    return render(request, "importing/choose.html", context)


@allow(Role.ANALYST, "GET", "POST")
def check(request: Request, key: uuid.UUID) -> HttpResponse:
    upload = _own(request, key)
    if upload.state == Upload.State.STORED:
        portfolio = uploads.portfolio_of(upload)
        if portfolio and uploads.awaits_weights(upload):
            return redirect("scoring", portfolio.pk)
        return redirect(portfolio or "home")
    if upload.is_busy:
        return render(request, "importing/busy.html", {"upload": upload})
    form = MappingForm(upload, posted(request))
    if form.is_valid():
        try:
            _act(request, upload, form)
        except RefusalError as refusal:
            messages.warning(request, str(refusal))
        return redirect(upload)
    context = {
        **preview_in_words(upload.preview),
        "upload": upload,
        "form": form,
        "faults": rows_in_words(upload.faults[:_ROWS_SHOWN]),
        "page": Paginator(upload.differences, _ROWS_SHOWN).get_page(request.GET.get("page")),
    }
    return render(
        request, "importing/check.html" if upload.state == Upload.State.READ else "importing/failed.html", context
    )


def _act(request: Request, upload: Upload, form: MappingForm) -> None:
    action, attempt = request.POST.get("action"), form.cleaned_data["attempt"]
    name = form.cleaned_data["name"] or upload.name
    if action in ("store", "skip") and not form.corrections():
        uploads.confirm(request.user, upload, attempt, name, skip_bad_rows=action == "skip")
        return
    fixed: dict[str | None, dict[str, Any]] = {"guess": {}, "retry": upload.options}
    options = fixed[action] if action in fixed else form.answered(request.POST.get("answer", ""))
    uploads.read_again(request.user, upload, attempt, options, name)
    if action in ("store", "skip"):
        messages.info(request, _("The file was read again with your changes. Check it, then import."))


@allow(Role.ANALYST)
def progress(request: Request, key: uuid.UUID) -> HttpResponse:
    upload = _own(request, key, "state", "fraction", "updated_at")
    return JsonResponse({"busy": upload.is_busy, "fraction": upload.fraction})


@allow(Role.ANALYST)
def listing(request: Request, key: uuid.UUID, what: str) -> HttpResponse:
    """The errors or the changes, in full."""
    upload = _own(request, key, "name", what)
    if what == "faults":
        name, header = _("%s errors"), [_("Sheet"), _("Cell"), _("Column"), _("Value"), _("Cause")]
    else:
        name, header = _("%s changes"), [_("Project"), _("Field"), _("Before"), _("After")]
    return download(table_csv([header, *rows_in_words(getattr(upload, what))]), name % upload.name, "csv")


@allow(Role.ANALYST, "POST")
def discard(request: Request, key: uuid.UUID) -> HttpResponse:
    if not (upload := Upload.objects.filter(pk=key, owner=request.user).only("source").first()):
        return redirect("import")
    uploads.discard(request.user, upload)
    return redirect("reimport", upload.source_id) if upload.source_id else redirect("import")
