"""What a schedule comes to, as flat rows that a spreadsheet takes as they are."""

from datetime import date
from typing import Any

import numpy as np
from ninja import Query, Router
from pydantic import BaseModel, Field

from optimizer import Problem, evaluate
from optimizer.analysis import available_by_row
from optimizer.model import Calendar, row_kind
from portfolios.api.idempotency import ApiRequest
from portfolios.api.paging import PlanPage, PlanPaging
from portfolios.api.schemas.values import Money, Month, first_day, money
from portfolios.reports.results.reasons import reasons_for
from portfolios.spreadsheets import review
from portfolios.views.access import open_portfolio

router = Router(tags=["Figures"])


class ScheduleRow(BaseModel):
    number: str
    description: str
    classification: str
    area: str
    selected: bool = Field(description="It starts inside the horizon.")
    start: Month | None
    finish: Month | None = Field(description="Its last month of work.")
    start_date: date | None = Field(description="The first day of `start`.")
    start_month: int | None = Field(description="Counted from 1, the first of the plan.")
    requested_start: Month | None
    months_moved: int | None = Field(description="From the requested start. Later is positive.")
    duration: int
    risk: float = Field(description="Its score.")
    value: float = Field(description="What it adds to the portfolio's value, without synergy.")
    cost: Money = Field(description="In the first year's prices, selected or not.")
    outlay: Money = Field(description="What it spends as scheduled, with inflation and also after the horizon.")
    reason: str = Field(description="Why it is where it is.")


class InAYear(BaseModel):
    year: int = Field(description="The calendar year in which the budget year begins.")
    year_label: str = Field(examples=["2027/28"])
    year_begins: date


class YearRow(InAYear):
    row: str = Field(description="A class, or another budget row.")
    kind: str = Field(
        description="`class`, `cap`, `fund`, `minimum` or `target`. Only the classes add up to the whole spend."
    )
    budget: Money | None = Field(description="Null is no limit.")
    available: Money | None = Field(description="The budget and, under carry-over, what earlier years left.")
    spend: Money = Field(description="For a target, what is delivered by the end of the year.")


class SpendRow(InAYear):
    number: str
    classification: str
    area: str
    amount: Money


class FundingRow(InAYear):
    number: str
    fund: str
    amount: Money


class WarningRow(BaseModel):
    message: str


def _year(year: int, calendar: Calendar) -> dict[str, Any]:
    begins = first_day(calendar.first_month(year), calendar)
    return {"year": begins.year, "year_label": calendar.year_label(year), "year_begins": begins}


def _kind(name: str, problem: Problem) -> str:
    return "class" if name in problem.classes else row_kind(name)[0].name.lower()


@router.get("portfolios/{int:id}/schedule", response=PlanPage[ScheduleRow])
def read_schedule(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """A row for each project, selected or not."""
    portfolio, problem = open_portfolio(id)
    judged, calendar, reasons = evaluate(problem), problem.calendar, reasons_for(portfolio, problem)

    def row(index: int) -> dict[str, Any]:
        project, start = problem.projects[index], problem.schedule[index]
        return {
            **{name: getattr(project, name) for name in ("number", "description", "classification", "area")},
            "selected": start is not None,
            "start": start and calendar.iso_month(start),
            "finish": start and calendar.iso_month(start + project.duration - 1),
            "start_date": start and first_day(start, calendar),
            "start_month": start,
            "requested_start": project.requested and calendar.iso_month(project.requested),
            "months_moved": start - project.requested if start and project.requested else None,
            "duration": project.duration,
            "risk": project.risk,
            "value": judged.project_values[index],
            "cost": money(project.total_cost),
            "outlay": money(judged.outlays[index]),
            "reason": str(reasons.obstacles[index]),
        }

    return paging.plan_page(request, portfolio, problem, range(len(problem.projects)), row)


@router.get("portfolios/{int:id}/years", response=PlanPage[YearRow])
def read_years(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """Budget and spend, for each class or budget row and each year."""
    portfolio, problem = open_portfolio(id)
    spend, available = evaluate(problem).yearly_spend, available_by_row(problem)

    def row(cell: tuple[str, int]) -> dict[str, Any]:
        name, year = cell
        budget = problem.budgets.get(name, [None] * problem.years)
        amounts = {"budget": budget, "available": available.get(name, budget), "spend": spend[name]}
        about = {"row": name, "kind": _kind(name, problem), **_year(year, problem.calendar)}
        return about | {field: money(by_year[year]) for field, by_year in amounts.items()}

    cells = [(name, year) for name in spend for year in range(problem.years)]
    return paging.plan_page(request, portfolio, problem, cells, row)


@router.get("portfolios/{int:id}/spend", response=PlanPage[SpendRow])
def read_spend(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """What each project spends in each year of the horizon, with inflation. Zeros are left out."""
    portfolio, problem = open_portfolio(id)
    starts = evaluate(problem).starts
    chosen = np.flatnonzero(starts)
    amounts = problem.spending(chosen, starts[chosen])

    def row(cell: list[int]) -> dict[str, Any]:
        place, year = cell
        project = problem.projects[chosen[place]]
        about = {name: getattr(project, name) for name in ("number", "classification", "area")}
        return about | _year(year, problem.calendar) | {"amount": money(amounts[place, year])}

    return paging.plan_page(request, portfolio, problem, np.argwhere(amounts).tolist(), row)


@router.get("portfolios/{int:id}/funding", response=PlanPage[FundingRow])
def read_funding(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """What each fund pays for each project in each year."""
    portfolio, problem = open_portfolio(id)

    def row(draw: Any) -> dict[str, Any]:
        year = _year(draw.year - problem.first_year, problem.calendar)
        return {"number": draw.number, "fund": draw.fund, "amount": money(draw.amount), **year}

    return paging.plan_page(request, portfolio, problem, evaluate(problem).funding, row)


@router.get("portfolios/{int:id}/warnings", response=PlanPage[WarningRow])
def read_warnings(request: ApiRequest, id: int, paging: Query[PlanPaging]) -> Any:
    """Rules that contradict each other or that the schedule breaks, and what may surprise."""
    portfolio, problem = open_portfolio(id)
    return paging.plan_page(request, portfolio, problem, review(problem), lambda text: {"message": str(text)})
