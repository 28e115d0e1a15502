"""Watch runs, and stop them."""

from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from optimizer.messages import words
from optimizer.methods import gap_in_words
from portfolios.forms.base import OnceForm
from portfolios.models import Run
from portfolios.reports.display.units import value_unit
from portfolios.reports.results.proof import assumptions_of, convergence_chart, ending_of
from portfolios.services.optimizing import results, runs
from portfolios.services.optimizing.run_inputs import frozen_problem
from portfolios.services.optimizing.run_queue import why_waiting
from portfolios.services.roles import Role
from portfolios.spreadsheets import write_xlsx
from portfolios.views.access import Request, allow
from portfolios.views.results.downloads import download, render_with_charts


def get_run(pk: int) -> Run:
    return get_object_or_404(Run.objects.with_submission().defer("schedule"), pk=pk)


@allow(Role.VIEWER)
def run_list(request: Request) -> HttpResponse:
    found = Run.objects.with_submission().defer("schedule", "progress", "submission__baseline")
    return render(request, "runs/list.html", {"page": Paginator(found, 50).get_page(request.GET.get("page"))})


@allow(Role.VIEWER)
def run_page(request: Request, pk: int) -> HttpResponse:
    run = get_run(pk)
    context = {
        "run": run,
        "submission": run.submission,
        "status": _status(run),
        "assumptions": assumptions_of(run),
        "chart": convergence_chart(run),
    }
    return render_with_charts(request, "runs/run.html", context, str(run))


@allow(Role.VIEWER)
def status(request: Request, pk: int) -> HttpResponse:
    run = get_run(pk)
    return JsonResponse(_status(run) | {"chart": convergence_chart(run).data()})


@allow(Role.VIEWER)
def frozen_input(request: Request, pk: int) -> HttpResponse:
    submission = get_run(pk).submission
    name = _("Input of run %d") % pk
    return download(write_xlsx(frozen_problem(submission), title=name), name, "xlsx")


@allow(Role.ANALYST, "POST")
def stop(request: Request, pk: int) -> HttpResponse:
    runs.stop(request.user, run := get_run(pk))
    return redirect(run)


@allow(Role.ANALYST, "POST")
def cancel(request: Request, pk: int) -> HttpResponse:
    runs.cancel(request.user, run := get_run(pk))
    if run.submission.kind == run.submission.Kind.FRONTIER and run.submission.source_id:
        return redirect("frontier", run.submission.source_id)
    return redirect(run)


@allow(Role.ANALYST, "POST")
def adopt(request: Request, pk: int) -> HttpResponse:
    return redirect(results.adopt(request.user, get_run(pk)))


@allow(Role.ANALYST, "POST")
def remedy(request: Request, pk: int) -> HttpResponse:
    token = token_of(request)
    return redirect(runs.submit_remedy(request.user, get_run(pk), request.POST.get("concern", ""), token))


@allow(Role.ANALYST, "POST")
def price_floor(request: Request, pk: int) -> HttpResponse:
    runs.price_floor(request.user, run := get_run(pk), request.POST.get("row", ""))
    return redirect(f"{(run.result or run).get_absolute_url()}#floors")


def token_of(request: Request) -> UUID | None:
    """So that a double click starts one run."""
    form = OnceForm(request.POST)
    return form.cleaned_data["token"] if form.is_valid() else None


def _status(run: Run) -> dict[str, Any]:
    result = run.result.get_absolute_url() if run.result else None
    return {"active": run.is_active, "fraction": run.fraction, "message": _message(run), "result": result}


def _message(run: Run) -> str:
    if run.state == Run.State.QUEUED:
        return why_waiting(run)
    if run.state == Run.State.CANCELLED:
        return _("Cancelled. Nothing was stored.")
    if run.state == Run.State.FAILED:
        return run.error
    if run.outcome:
        return f"{_standing(run, run.outcome['value'], run.outcome['bound'])} {ending_of(run)}"
    if not run.is_active:
        return _("No plan within the budgets reaches today's value.")
    if run.stop_requested:
        return _("Stopping…")
    return _standing(run, *run.progress[-1][1:]) if run.progress else _("Looking for a first plan…")


def _standing(run: Run, value: float, bound: float | None) -> str:
    full = run.submission.full_value
    figure = (_("value %s") if full is None else _("value %s of unlimited")) % value_unit(full).text(value)
    return words.sentence(figure if bound is None else f"{figure}, {gap_in_words(value, bound)}")
