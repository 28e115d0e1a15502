"""The requests that the project grid's script makes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from optimizer import Problem
from portfolios.forms.grid import SAVED, Cell, DraftForm, Step
from portfolios.forms.projects.grid import Draft
from portfolios.reports.projects.grid import Grid, whole_grid
from portfolios.reports.projects.project_list import ProjectList
from portfolios.reports.results.reasons import reasons_for
from portfolios.services import editing, history
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, open_portfolio
from portfolios.views.grid_answers import listed_faults, refusal_of
from portfolios.views.projects.project import asked_project


def grid_of(request: Request, problem: Problem) -> Grid:
    return Grid(ProjectList(problem, request.GET), request.GET.getlist("col")) if request.GET else whole_grid(problem)


@allow(Role.ANALYST, "POST")
def check(request: Request, pk: int) -> HttpResponse:
    """The edited rows as they would be saved into the portfolio as it is now, with any bad cells and clashes."""
    portfolio, problem = open_portfolio(pk)
    if not (form := DraftForm(request.POST, request.FILES)).is_valid():
        return refusal_of(form)
    steps = form.cleaned_data["steps"]
    draft, saved = Draft(portfolio, problem, steps), grid_of(request, problem)
    edited = grid_of(request, draft.edited)
    places = {row: draft.edited.position[p.number] for row, p in draft.projects.items() if draft.edited is not problem}
    cells = edited.cells(edited.listed.rows_at(places.values()), saved.columns)
    faults = listed_faults(draft.faults, saved.title)
    rows_by_key = dict(zip(places, zip(*cells, strict=True), strict=True))
    return JsonResponse({"rows": rows_by_key, "faults": faults, "clashes": list(_clashes(saved, steps))})


@allow(Role.ANALYST, "POST")
def save(request: Request, pk: int) -> HttpResponse:
    """As in the panel, a refusal is an ordinary answer, and the revision decides what is a conflict."""
    portfolio, problem = open_portfolio(pk)
    if not (form := DraftForm(request.POST, request.FILES)).is_valid():
        return refusal_of(form)
    try:
        history.check_editable(portfolio, portfolio.version)
        if portfolio.revision != form.cleaned_data["revision"]:
            raise history.conflict(portfolio)
        draft = Draft(portfolio, problem, form.cleaned_data["steps"])
        if draft.faults:
            raise RefusalError(_("Nothing was saved. Correct the marked cells, or drop them."))
        numbers = [project.number for project in draft.projects.values()]
        editing.save_projects(request.user, portfolio, portfolio.version, draft.edited, numbers)
    except RefusalError as refusal:
        return JsonResponse({"refusal": str(refusal), "isOutdated": isinstance(refusal, ConflictError)})
    messages.success(request, _("Your changes are saved."))
    return JsonResponse({})


@allow(Role.VIEWER)
def reason(request: Request, pk: int) -> HttpResponse:
    """Why a project starts when it does. It is asked for when wanted, so that a long list opens without it."""
    portfolio, problem = open_portfolio(pk)
    place = problem.position[asked_project(request, problem).number]
    return JsonResponse({"reason": capfirst(str(reasons_for(portfolio, problem).obstacle(place)))})


def _clashes(saved: Grid, steps: list[Step]) -> Iterator[dict[str, Any]]:
    """The edited cells that somebody else has changed meanwhile."""
    position = saved.listed.problem.position
    by_column: dict[str, dict[int, Cell]] = defaultdict(dict)
    for cell in (cell for step in steps for cell in step if cell.row.startswith(SAVED)):
        if (place := position.get(cell.row.removeprefix(SAVED))) is not None:
            by_column[cell.column][place] = cell
    for column, cells in by_column.items():
        (theirs,) = saved.values([column], saved.listed.rows_at(cells))
        for cell, value in zip(cells.values(), theirs, strict=True):
            if value != cell.was:
                yield {"row": cell.row, "column": column, "title": saved.title(column), "theirs": value}
