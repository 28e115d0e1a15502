"""Start an optimization, watch it, and stop it."""

import math
from dataclasses import replace
from datetime import datetime
from typing import Any, Literal

from django.utils.translation import gettext as _
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from optimizer import Problem, Settings, evaluate
from optimizer.analysis import (
    CALM,
    cut_settings,
    default_budgets,
    has_schedule,
    keep_in_place,
    less_reserve,
    total_budget,
)
from optimizer.evaluation import too_long
from optimizer.messages import words
from optimizer.methods import METHODS, relative_gap
from portfolios.api.errors import fault, invalid
from portfolios.api.idempotency import ApiRequest
from portfolios.api.paging import Page, Paging
from portfolios.api.schemas.values import LARGEST_INTEGER, Input, Money, Name, Text, Version, money
from portfolios.forms.asking.optimize import DEFAULTS
from portfolios.forms.asking.purposes import cut_by
from portfolios.models import Run
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.reports.results.proof import assumptions_of, shown_concerns
from portfolios.services import history
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_inputs import run_input, source_problem
from portfolios.services.optimizing.run_queue import why_waiting
from portfolios.services.optimizing.unfinished import LONGEST_RUN_SECONDS
from portfolios.views.access import open_portfolio
from portfolios.views.results.runs import get_run

router = Router(tags=["Runs"])


class Order(Input):
    version: Version | None = Field(None, description="If given, 409 unless the portfolio is at this version.")
    name: Name | None = Field(None, description="Of the portfolio that the run makes.")
    description: Text = ""
    cut: float | None = Field(
        None,
        ge=0,
        le=100,
        description="Percent to take off every budget, by only delaying or dropping work. 0 fits them as they are.",
    )
    method: Literal[METHODS] = DEFAULTS.method  # type: ignore[valid-type]
    reserve: float | None = Field(None, ge=0, le=99, description="Percent to leave unplanned. By default, as before.")
    calm: float | None = Field(
        None, ge=0, le=1, description=f"Share of the value to give up for fewer changes. In a cut, {CALM} by default."
    )
    keep_long: bool = Field(False, description="Keep work in place that is too long to count.")
    time_limit: float = Field(DEFAULTS.time_limit, ge=0.1, le=LONGEST_RUN_SECONDS, description="In seconds.")
    gap: float = Field(DEFAULTS.gap, ge=0, lt=1, description="Stop within this share of the best possible.")
    seed: int = Field(DEFAULTS.seed, ge=0, le=LARGEST_INTEGER)
    k: int = Field(DEFAULTS.k, ge=1, le=10_000, description="For kCRGH.")

    model_config = {"json_schema_extra": {"examples": [{"cut": 10}]}}


class RunRow(BaseModel):
    id: int
    name: str
    kind: str = Field(description="`plan` for what was asked. Others go with one, or are points of a frontier.")
    state: Run.State
    fraction: float
    method: str
    source_id: int | None
    result_id: int | None = Field(description="The portfolio that it made.")
    created_at: datetime
    finished_at: datetime | None
    value: float | None = Field(description="While it runs, the best so far.")
    bound: float | None = Field(description="No plan under the same assumptions is worth more.")
    gap: float | None = Field(description="Between the two, as a share.")
    spend: Money | None
    overspend: Money | None
    selected_count: int | None
    moved_count: int | None
    stopped_by: str | None
    seconds: float | None
    error: str


class Asked(BaseModel):
    method: str
    only_cuts: bool
    cut: float | None = Field(description="In a cut, the percentage by which `budget` is below `budget_before`.")
    budget: Money | None = Field(description="Over all years, with the reserve in it. Null unless all have a limit.")
    budget_before: Money | None = Field(description="The source's own, or else what it spent.")
    reserve: float
    planned_percent: float = Field(description="Of `budget`: less the reserve, or a frontier's point.")
    calm: float | None
    time_limit: float
    gap: float


class Concern(BaseModel):
    code: str
    message: str
    remedy: str
    can_be_applied: bool


class RunDetail(RunRow):
    waiting_for: str
    question: Asked
    source_value: float = Field(description="Of the schedule that it started from.")
    baselines: dict[str, float] = Field(description="The value that simple lists reach with the same money.")
    concerns: list[Concern] = Field(description="Reasons to doubt the result, however small its gap.")
    warnings: list[str]
    assumptions: list[str] = Field(description="What the bound takes as given.")


class RemedyOrder(Input):
    concern: Text = Field(description="Its code.")


def _row(run: Run) -> dict[str, Any]:
    outcome, submission = run.outcome, run.submission
    so_far = run.progress[-1][1:] if run.state == Run.State.RUNNING and run.progress else (None, None)
    value, bound = (outcome["value"], outcome["bound"]) if outcome else so_far
    gap = None if value is None or bound is None else relative_gap(value, bound)
    return {
        **{name: getattr(run, name) for name in ("id", "kind", "state", "fraction", "method", "result_id")},
        **{name: getattr(submission, name) for name in ("name", "source_id", "created_at")},
        **{name: outcome.get(name) for name in ("stopped_by", "seconds")},
        **{name: money(outcome.get(name)) for name in ("spend", "overspend")},
        **{f"{name}_count": outcome.get(name) for name in ("selected", "moved")},
        "finished_at": run.finished_at,
        "error": run.error,
        "value": value,
        "bound": bound,
        "gap": gap if gap is None or math.isfinite(gap) else None,
    }


def _question(run: Run) -> dict[str, Any]:
    given, source = run_input(run), source_problem(run.submission)
    budget, before = total_budget(given), total_budget(replace(source, budgets=default_budgets(source)))
    asked = Settings(**run.submission.options)
    used = cut_settings(asked, run.percent) if run.kind == Run.Kind.CUT else asked
    return {
        "time_limit": used.time_limit,
        "gap": used.gap,
        "method": run.method,
        "only_cuts": given.only_cuts,
        "cut": round(100 * (1 - budget / before), 2) if given.only_cuts and budget is not None and before else None,
        "budget": money(budget),
        "budget_before": money(before),
        "reserve": run.submission.reserve,
        "planned_percent": run.percent,
        "calm": run.calm,
    }


def _detail(pk: int) -> dict[str, Any]:
    run = get_run(pk)
    return _row(run) | {
        "waiting_for": why_waiting(run) if run.state == Run.State.QUEUED else "",
        "question": _question(run),
        "source_value": run.submission.baseline["value"],
        "baselines": run.outcome.get("baselines") or {},
        "concerns": [
            {"code": one.code, "message": str(one.statement), "remedy": str(one.remedy), "can_be_applied": one.applies}
            for one in (shown_concerns(run) if run.outcome else ())
        ],
        "warnings": run.warnings if run.outcome else [],
        "assumptions": assumptions_of(run),
    }


def _problem_to_solve(problem: Problem, order: Order, reserve: float) -> Problem:
    if not problem.budgets and not has_schedule(problem):
        raise invalid(fault("This portfolio has no budgets, nor a schedule to take them from. Set some.", "budgets"))
    problem = replace(problem, budgets=default_budgets(problem))
    if order.cut is not None:
        if not has_schedule(problem):
            raise invalid(fault("Only a schedule can be cut. Leave this out to choose from the list.", "cut"))
        problem = cut_by(problem, order.cut)
        if not order.cut and not evaluate(less_reserve(problem, reserve)).overspend:
            raise invalid(fault("The plan fits its budgets already. Give a percentage, or lower them.", "cut"))
    return keep_in_place(problem, too_long(problem)) if order.keep_long else problem


def _settings(order: Order) -> Settings:
    if order.calm is not None and order.method != "best":
        raise invalid(fault("Only the method `best` can do this.", "calm"))
    calm = CALM if order.calm is None and order.cut is not None and order.method == "best" else order.calm
    return Settings(**order.model_dump(include={"method", "k", "seed", "time_limit", "gap"}), calm=calm)


@router.post("portfolios/{int:id}/runs", response={202: RunDetail})
def start_run(request: ApiRequest, id: int, body: Order) -> Any:
    """Optimize within the portfolio's budgets or, if it has none, what it spends. The result is a new portfolio."""
    portfolio, problem = open_portfolio(id)
    if body.version not in (None, portfolio.version):
        raise history.conflict(portfolio)
    reserve = portfolio.reserve if body.reserve is None else body.reserve
    suffix = _(", cut by %s") % words.percent(body.cut / 100) if body.cut else _(", optimized")
    run = runs.submit_optimization(
        request.user,
        portfolio,
        _problem_to_solve(problem, body, reserve),
        _settings(body),
        name=body.name or portfolio.name[: NAME_LENGTH - len(suffix)] + suffix,
        description=body.description,
        reserve=reserve,
        token=request.once,
    )
    return Status(202, _detail(run.pk))


@router.get("runs", response=Page[RunRow])
def list_runs(
    request: ApiRequest,
    paging: Query[Paging],
    source_id: int | None = Query(None, ge=0, le=LARGEST_INTEGER),
    state: Run.State | None = None,
) -> Any:
    """The oldest first."""
    wanted = {"submission__source": source_id, "state": state}
    found = Run.objects.filter(**{name: value for name, value in wanted.items() if value is not None})
    return paging.page(request, found.with_submission().defer("schedule", "submission__baseline").order_by("pk"), _row)


@router.get("runs/{int:id}", response=RunDetail)
def read_run(request: ApiRequest, id: int) -> Any:
    """Ask again while it is `queued` or `running`."""
    return _detail(id)


@router.post("runs/{int:id}/stop", response=RunDetail)
def stop_run(request: ApiRequest, id: int) -> Any:
    """End the search, and keep the best so far."""
    runs.stop(request.user, get_run(id))
    return _detail(id)


@router.post("runs/{int:id}/cancel", response=RunDetail)
def cancel_run(request: ApiRequest, id: int) -> Any:
    """End it, and keep nothing."""
    runs.cancel(request.user, get_run(id))
    return _detail(id)


@router.post("runs/{int:id}/remedy", response={202: RunDetail})
def apply_remedy(request: ApiRequest, id: int, body: RemedyOrder) -> Any:
    """Start another run, with the remedy for one of this one's concerns."""
    return Status(202, _detail(runs.submit_remedy(request.user, get_run(id), body.concern, request.once).pk))
