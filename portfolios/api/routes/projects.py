"""A portfolio's projects, in the form in which they are changed."""

from collections import Counter
from typing import Any

from django.http import Http404
from ninja import Query, Router, Status

from optimizer import Problem, Project
from portfolios.api.errors import fault, invalid
from portfolios.api.idempotency import ApiRequest
from portfolios.api.paging import PlanPage, PlanPaging
from portfolios.api.routes.portfolios import saved
from portfolios.api.schemas import plan
from portfolios.api.schemas.values import Input, Saved, Version
from portfolios.models import Portfolio
from portfolios.services import editing, history
from portfolios.views.access import open_portfolio

router = Router(tags=["Projects"])

_ALL = "portfolios/{int:id}/projects"
_ONE = _ALL + "/{path:number}"


class ProjectChanges(Input):
    version: Version
    projects: list[plan.NumberedChange]


def _to_edit(pk: int, version: int) -> tuple[Portfolio, Problem]:
    """The version comes first, since it may be why a project has gone."""
    portfolio, problem = open_portfolio(pk)
    history.check_editable(portfolio, version)
    return portfolio, problem


def _project(problem: Problem, number: str) -> Project:
    if number not in problem.position:
        raise Http404(f"This portfolio has no project {number}.")
    return problem.projects[problem.position[number]]


@router.get(_ALL, response=PlanPage[plan.ProjectRow])
def list_projects(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """With every field. `schedule` has flat rows, which suit a spreadsheet better."""
    portfolio, problem = open_portfolio(id)
    return paging.plan_page(
        request, portfolio, problem, problem.projects, lambda project: plan.project_data(project, problem.calendar)
    )


@router.post(_ALL, response={201: Saved})
def add_project(request: ApiRequest, id: int, body: plan.VersionedProject) -> Any:
    portfolio, problem = _to_edit(id, body.version)
    project = plan.changed_project(problem, None, body.given("version"))
    editing.save_project(request.user, portfolio, body.version, project, None)
    return Status(201, saved(portfolio))


@router.patch(_ALL, response=Saved)
def change_projects(request: ApiRequest, id: int, body: ProjectChanges) -> Any:
    """Several, each named by its `number`: all or none, as one entry of the history."""
    portfolio, problem = _to_edit(id, body.version)
    changes = {each.number: each.given() for each in body.projects}
    if unknown := [number for number in changes if number not in problem.position]:
        raise invalid(fault("The portfolio has no such project.", "number", unknown))
    if repeated := [number for number, count in Counter(each.number for each in body.projects).items() if count > 1]:
        raise invalid(fault("Name each project once.", "number", repeated))
    editing.edit_projects(
        request.user, portfolio, body.version, changes, lambda p: plan.changed_project(problem, p, changes[p.number])
    )
    return saved(portfolio)


@router.get(_ONE, response=plan.VersionedProject)
def read_project(request: ApiRequest, id: int, number: str) -> Any:
    portfolio, problem = open_portfolio(id)
    return plan.project_data(_project(problem, number), problem.calendar) | {"version": portfolio.version}


@router.patch(_ONE, response=Saved)
def change_project(request: ApiRequest, id: int, number: str, body: plan.ProjectChange) -> Any:
    """A field that is left out stays. Dependents follow a new `number`."""
    portfolio, problem = _to_edit(id, body.version)
    project = plan.changed_project(problem, _project(problem, number), body.given("version"))
    editing.save_project(request.user, portfolio, body.version, project, number)
    return saved(portfolio)


@router.delete(_ONE, response=Saved)
def delete_project(request: ApiRequest, id: int, number: str, version: Query[Version], release: bool = False) -> Any:
    """One that others depend on goes only with `release`, which removes those dependencies."""
    portfolio, problem = _to_edit(id, version)
    editing.delete_projects(request.user, portfolio, version, [_project(problem, number).number], release=release)
    return saved(portfolio)
