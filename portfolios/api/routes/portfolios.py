"""Portfolios as a whole: their facts, budgets, settings, history and files."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from optimizer import Problem
from optimizer.model import Criterion, RowKind, cells_of
from optimizer.rules import budget_members
from portfolios.api.errors import fault, invalid
from portfolios.api.idempotency import ApiRequest
from portfolios.api.paging import Page, Paging
from portfolios.api.schemas import plan
from portfolios.api.schemas.values import Input, Money, Month, Name, Saved, Version, money
from portfolios.models import Change, Portfolio
from portfolios.services import assumptions, editing, history, lifecycle
from portfolios.views.access import get_portfolio, open_portfolio
from portfolios.views.results import downloads

router = Router(tags=["Portfolios"])


class PortfolioRow(BaseModel):
    id: int
    name: str
    description: str
    version: int
    origin: str
    source_id: int | None = Field(description="The portfolio that it was made from.")
    first_month: Month
    last_month: Month
    years: int
    currency: str
    units: int = Field(description="What an amount of 1 stands for, such as 1000.")
    score: str
    reserve: float = Field(description="Percent of each budget that it was planned without.")
    project_count: int
    selected_count: int
    breach_count: int
    value: float
    full_value: float | None = Field(description="What unlimited budgets would give, where the site shows a share.")
    spend: Money = Field(description="Inside the horizon.")
    created_at: datetime
    updated_at: datetime
    approved_at: datetime | None
    approved_by: str
    deleted_at: datetime | None = Field(description="When it was moved to the bin.")


class Difference(BaseModel):
    project: str
    field: str
    before: str
    after: str


class HistoryRow(BaseModel):
    id: int
    at: datetime
    author: str
    summary: str
    differences: list[Difference]


class Naming(Input):
    name: Name


def _row(portfolio: Portfolio) -> dict[str, Any]:
    calendar = portfolio.calendar
    written = {
        "first_month": calendar.iso_month(1),
        "last_month": calendar.iso_month(calendar.months),
        "spend": money(portfolio.spend),
    }
    return {name: getattr(portfolio, name) for name in PortfolioRow.model_fields if name not in written} | written


def saved(portfolio: Portfolio) -> dict[str, int]:
    return {name: getattr(portfolio, name) for name in Saved.model_fields}


@router.get("portfolios", response=Page[PortfolioRow])
def list_portfolios(request: ApiRequest, paging: Query[Paging], in_bin: bool = False) -> Any:
    """The oldest first."""
    return paging.page(request, Portfolio.objects.filter(deleted_at__isnull=not in_bin).order_by("pk"), _row)


@router.get("portfolios/{int:id}", response=PortfolioRow)
def read_portfolio(request: ApiRequest, id: int) -> Any:
    return _row(get_portfolio(id))


@router.delete("portfolios/{int:id}", response=PortfolioRow)
def move_to_bin(request: ApiRequest, id: int, version: Query[Version]) -> Any:
    """It can still be read, and restored on the site."""
    portfolio = get_portfolio(id)
    if not portfolio.deleted_at:
        history.check_editable(portfolio, version)
    lifecycle.move_to_bin(request.user, portfolio)
    return _row(portfolio)


@router.post("portfolios/{int:id}/duplicate", response={201: PortfolioRow})
def duplicate(request: ApiRequest, id: int, body: Naming) -> Any:
    return Status(201, _row(lifecycle.duplicate(request.user, get_portfolio(id), body.name, request.once)))


@router.get("portfolios/{int:id}/budgets", response=plan.Budgets)
def read_budgets(request: ApiRequest, id: int) -> Any:
    """In the form in which they are changed. `years` has them as flat rows, beside the spend."""
    portfolio, problem = open_portfolio(id)
    return plan.BUDGETS.write(problem, problem.calendar) | {"version": portfolio.version}


@router.patch("portfolios/{int:id}/budgets", response=Saved)
def change_budgets(request: ApiRequest, id: int, body: plan.Budgets) -> Any:
    """A field that is left out stays. One that is sent is replaced whole, so `budgets` needs every row to keep."""

    def change(problem: Problem) -> Problem:
        changed = replace(problem, **plan.BUDGETS.read(body.given("version"), problem.calendar))
        _check_new_rows(problem, changed)
        return changed

    editing.edit(request.user, portfolio := get_portfolio(id), body.version, change, _("Changed the budgets"))
    return saved(portfolio)


def _check_new_rows(old: Problem, new: Problem) -> None:
    """A misspelt row would limit nothing, and leave the row that was meant without a limit."""
    added = [name for name in new.rows_of(RowKind.CAP) if name not in old.budgets]
    if new.projects and (idle := [name for name in added if not len(budget_members(new, name))]):
        text = f"No project counts against this row. The classes are {', '.join(new.classes)}."
        raise invalid(*(fault(text, "budgets", budget=name) for name in idle))


@router.get("portfolios/{int:id}/settings", response=plan.Settings)
def read_settings(request: ApiRequest, id: int) -> Any:
    """What the site calls assumptions, with the criteria that make the scores."""
    portfolio, problem = open_portfolio(id)
    return plan.SETTINGS.write(problem, problem.calendar) | {"version": portfolio.version}


@router.patch("portfolios/{int:id}/settings", response=Saved)
def change_settings(request: ApiRequest, id: int, body: plan.Settings) -> Any:
    """A field that is left out stays. When the first criteria replace the scores, those are kept in a column."""

    def change(problem: Problem) -> Problem:
        fields = plan.SETTINGS.read(body.given("version"), problem.calendar)
        if fields.get("criteria", problem.criteria) != problem.criteria:
            _check_columns(problem, fields["criteria"])
            problem = assumptions.rescored(problem, fields["criteria"], fields.get("score", problem.score))
        return replace(problem, **fields)

    editing.edit(request.user, portfolio := get_portfolio(id), body.version, change, _("Changed the assumptions"))
    return saved(portfolio)


def _check_columns(problem: Problem, criteria: Sequence[Criterion]) -> None:
    """A misspelt column would give every project 0 points."""
    headers = (header for criterion in criteria for header in criterion.headers(problem.projects))
    if blank := [header for header in headers if not any(cells_of(header, problem.projects))]:
        raise invalid(*(fault(f"No project has anything in a column “{header}”.", "criteria") for header in blank))


@router.get("portfolios/{int:id}/history", response=Page[HistoryRow])
def read_history(request: ApiRequest, id: int, paging: Query[Paging]) -> Any:
    """The oldest first."""

    def row(change: Change) -> dict[str, Any]:
        differences = [dict(zip(Difference.model_fields, each, strict=False)) for each in change.differences]
        return {name: getattr(change, name) for name in HistoryRow.model_fields} | {"differences": differences}

    return paging.page(request, get_portfolio(id).changes.order_by("pk"), row)


def _file(extension: str) -> dict[str, Any]:
    content = {downloads.CONTENT_TYPES[extension]: {"schema": {"type": "string", "format": "binary"}}}
    return {"responses": {200: {"description": "The file", "content": content}}}


@router.get("portfolios/{int:id}/export.xlsx", openapi_extra=_file("xlsx"))
def export_workbook(request: ApiRequest, id: int) -> HttpResponse:
    return downloads.export(request, id, "xlsx")


@router.get("portfolios/{int:id}/export.csv", openapi_extra=_file("csv"))
def export_csv(request: ApiRequest, id: int) -> HttpResponse:
    return downloads.export(request, id, "csv")
