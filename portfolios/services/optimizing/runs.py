"""Ask for optimizations, and stop them."""

import json
import uuid
import zlib
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from optimizer import Problem, Settings, evaluate
from optimizer.analysis import (
    CALM,
    displacement_inquiry,
    floor_rows,
    has_schedule,
    plannable_percent,
    point_settings,
    proof_assumptions,
    scaled,
)
from optimizer.messages import language, text_to_data
from optimizer.model import problem_to_data
from portfolios import __version__
from portfolios.models import Portfolio, Run, Submission
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.services import panel, storage
from portfolios.services.optimizing.run_inputs import concerns_of, run_input
from portfolios.services.optimizing.run_queue import check_queue_limit, dispatch
from portfolios.services.optimizing.unfinished import UNFINISHED, is_unfinished, with_more_time
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, require

FLOORS_PRICED_UNASKED = 3


def submit_optimization(
    user: User | None,
    source: Portfolio,
    problem: Problem,
    settings: Settings,
    *,
    name: str,
    description: str = "",
    reserve: float = 0,
    token: uuid.UUID | None = None,
) -> Run:
    """`problem` is the source's, with the horizon and budgets asked for. `reserve` percent of those stays unplanned."""
    asked = _about(source, problem, Submission.Kind.OPTIMIZATION, name=name, description=description, reserve=reserve)
    return _optimize(user, asked, problem, settings, token)


def submit_remedy(user: User | None, run: Run, code: str, token: uuid.UUID | None = None) -> Run:
    """Optimize the run's input again, with the remedy for one of its concerns."""
    if code == UNFINISHED and is_unfinished(run):
        settings = with_more_time(Settings(**run.submission.options))
        return _optimize_again(user, run, run_input(run), settings, _("Search for longer"), token)
    remedy = next((one.remedy for one in concerns_of(run) if one.code == code), None) if run.outcome else None
    if remedy is None or remedy.apply is None:
        raise RefusalError(_("This result has no such concern, or none that PPS can remedy by itself."))
    earlier, settings = run.submission, Settings(**run.submission.options)
    given = run_input(run)
    given = given if run.kind in (Run.Kind.PLAN, Run.Kind.OPTIMIZED) else scaled(given, run.percent)
    problem = remedy.apply(replace(given, only_cuts=False) if earlier.project_number else given)
    if earlier.kind != Submission.Kind.OPTIMIZATION:
        settings = Settings(calm=CALM if problem.only_cuts else None)
    elif run.kind == Run.Kind.OPTIMIZED:
        settings = replace(settings, method="best")
    if problem.only_cuts and settings.method == "best" and settings.calm is None:
        settings = replace(settings, calm=CALM)
    return _optimize_again(user, run, problem, settings, str(remedy.label), token)


def _optimize_again(
    user: User | None, run: Run, problem: Problem, settings: Settings, label: str, token: uuid.UUID | None
) -> Run:
    earlier = run.submission
    suffix = f": {label[:1].lower()}{label[1:]}"
    asked = Submission(
        kind=Submission.Kind.OPTIMIZATION,
        name=(run.result or earlier).name.removesuffix(suffix)[: NAME_LENGTH - len(suffix)] + suffix,
        description=earlier.description,
        reserve=earlier.reserve if earlier.kind == Submission.Kind.OPTIMIZATION else 0,
        source_id=earlier.source_id,
        source_revision=earlier.source_revision,
        baseline=earlier.baseline | _figures(problem),
    )
    return _optimize(user, asked, problem, settings, token)


def submit_frontier(
    user: User | None, source: Portfolio, problem: Problem, percents: Iterable[float], token: uuid.UUID | None = None
) -> Submission:
    """Below 100%, a schedule is also cut: a plan that may start work earlier would make the cut look harmless."""
    points = sorted(set(percents))
    cuts = [percent for percent in points if percent < 100] if has_schedule(problem) else []
    runs = [
        *(Run(kind=Run.Kind.POINT, percent=percent) for percent in points),
        Run(kind=Run.Kind.BREAK_EVEN),
        *(Run(kind=Run.Kind.CUT, percent=percent) for percent in reversed(cuts)),
    ]
    asked = _about(source, problem, Submission.Kind.FRONTIER, name=source.name)
    return _submit(user, asked, problem, point_settings(problem), runs, token)


def submit_displacement(
    user: User | None, source: Portfolio, number: str, token: uuid.UUID | None = None
) -> Submission:
    """Ask what funding one project would displace. No portfolio is made until the answer is adopted."""
    current = storage.load(source)
    name = _("%(name)s, with project %(number)s") % {"name": source.name, "number": number}
    asked = _about(source, current, Submission.Kind.DISPLACEMENT, name=name[:NAME_LENGTH], reserve=source.reserve)
    asked.project_number, asked.baseline["start"] = number, current.schedule[current.position[number]]
    run = Run(kind=Run.Kind.DISPLACEMENT, percent=plannable_percent(source.reserve))
    made_by = Run.objects.with_submission().defer("schedule", "progress").filter(result=source).first()
    settings = Settings(calm=made_by.calm if made_by else None)
    return _submit(user, asked, *displacement_inquiry(current, number, settings), [run], token)


@transaction.atomic
def price_floor(user: User | None, run: Run, row: str) -> None:
    """Solve the run's input again without one minimum or target, unless that is done or under way."""
    require(user, Role.ANALYST)
    if run.kind != Run.Kind.PLAN or not run.outcome or row not in floor_rows(run_input(run)):
        raise RefusalError(_("This result has no such minimum or target."))
    submission = Submission.objects.select_for_update().only("pk").get(pk=run.submission_id)
    if not submission.runs.filter(floor=row, state__in=(*Run.ACTIVE, Run.State.DONE)).exists():
        if not submission.runs.active().exists():
            check_queue_limit(user)
        submission.runs.create(kind=Run.Kind.FLOOR, percent=run.percent, floor=row)
        transaction.on_commit(dispatch)


def stop(user: User | None, run: Run) -> None:
    """End the search, and keep the best so far."""
    require(user, Role.ANALYST)
    Run.objects.filter(submission=run.submission_id).active().update(stop_requested=True)


def cancel(user: User | None, run: Run) -> None:
    """Give up the run and those submitted with it. A worker notices at its next heartbeat."""
    require(user, Role.ANALYST)
    Run.objects.filter(submission=run.submission_id).active().update(
        state=Run.State.CANCELLED, finished_at=timezone.now()
    )


def _about(source: Portfolio, problem: Problem, kind: str, **fields: Any) -> Submission:
    own = {"name": source.name, "budgets": storage.load(source).budgets, "carry_over": source.carry_over}
    own["all_years"] = source.all_years
    baseline = own | _figures(problem) | {"saved": panel.saved_places(storage.load(source), problem)}
    return Submission(kind=kind, source=source, source_revision=source.revision, baseline=baseline, **fields)


def _optimize(
    user: User | None, asked: Submission, problem: Problem, settings: Settings, token: uuid.UUID | None
) -> Run:
    """A second run tells what the overrides cost, or what following the list does. A few floors get one each."""
    kinds = [Run.Kind.PLAN]
    if settings.method == "best" and any(project.is_overruled for project in problem.projects):
        kinds.append(Run.Kind.FREE)
    if settings.method == "ranked":
        kinds.append(Run.Kind.OPTIMIZED)
    runs = [Run(kind=kind, percent=plannable_percent(asked.reserve)) for kind in kinds]
    if settings.method == "best" and len(rows := floor_rows(problem)) <= FLOORS_PRICED_UNASKED:
        runs += [Run(kind=Run.Kind.FLOOR, percent=runs[0].percent, floor=row) for row in rows]
    return _submit(user, asked, problem, settings, runs, token).runs.get(kind=Run.Kind.PLAN)


def _submit(
    user: User | None,
    submission: Submission,
    problem: Problem,
    settings: Settings,
    runs: list[Run],
    token: uuid.UUID | None,
) -> Submission:
    require(user, Role.ANALYST)
    submission.token = token or submission.token
    submission.baseline["assumptions"] = text_to_data(proof_assumptions(problem, reserve=submission.reserve))
    submission.full_value = storage.full_value(problem)
    submission.problem = zlib.compress(json.dumps(problem_to_data(problem), separators=(",", ":")).encode(), 1)
    submission.options, submission.app_version, submission.created_by = asdict(settings), __version__, user
    submission.language = language().code
    try:
        with transaction.atomic():
            submission.save()
            check_queue_limit(user)
            for run in runs:
                run.submission = submission
            Run.objects.bulk_create(runs)
            transaction.on_commit(dispatch)
    except IntegrityError:
        if first := Submission.objects.filter(token=submission.token).first():
            return first
        raise
    return submission


def _figures(problem: Problem) -> dict[str, Any]:
    judged = evaluate(problem)
    return {
        "footing": [problem.years, problem.benefit_years],
        "value": judged.value,
        "spend": judged.spend,
        "selected": judged.selected,
        "overspend": judged.overspend,
        "cumulative_risk": judged.cumulative_risk,
    }
