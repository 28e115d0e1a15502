"""Ask for optimizations, and stop them."""

import json
import uuid
import zlib
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone

from optimizer import Problem, Settings, evaluate
from optimizer.analysis import plannable_percent, point_settings, proof_assumptions
from optimizer.messages import text_to_data
from optimizer.model import problem_from_data, problem_to_data
from portfolios import __version__
from portfolios.models import Portfolio, Run, Submission
from portfolios.services import storage
from portfolios.services.roles import Role, require
from portfolios.services.run_queue import check_queue_limit, dispatch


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
    runs = [Run(kind=Run.Kind.PLAN, percent=plannable_percent(reserve))]
    if settings.method == "best" and any(project.is_overruled for project in problem.projects):
        runs.append(Run(kind=Run.Kind.FREE, percent=plannable_percent(reserve)))
    asked = Submission(kind=Submission.Kind.OPTIMIZATION, name=name, description=description, reserve=reserve)
    return _submit(user, source, problem, settings, asked, runs, token).runs.get(kind=Run.Kind.PLAN)


def submit_frontier(
    user: User | None, source: Portfolio, problem: Problem, percents: Iterable[float], token: uuid.UUID | None = None
) -> Submission:
    runs = [*(Run(kind=Run.Kind.POINT, percent=p) for p in sorted(set(percents))), Run(kind=Run.Kind.BREAK_EVEN)]
    asked = Submission(kind=Submission.Kind.FRONTIER, name=source.name)
    return _submit(user, source, problem, point_settings(problem), asked, runs, token)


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


def frozen_json(submission: Submission) -> bytes:
    return zlib.decompress(submission.problem)


def frozen_problem(submission: Submission) -> Problem:
    return problem_from_data(json.loads(frozen_json(submission)))


def _submit(
    user: User | None,
    source: Portfolio,
    problem: Problem,
    settings: Settings,
    submission: Submission,
    runs: list[Run],
    token: uuid.UUID | None,
) -> Submission:
    require(user, Role.ANALYST)
    submission.token = token or submission.token
    assumptions = proof_assumptions(problem, reserve=submission.reserve)
    submission.baseline = _baseline(source, problem) | {"assumptions": text_to_data(assumptions)}
    submission.source, submission.source_revision = source, source.revision
    submission.problem = zlib.compress(json.dumps(problem_to_data(problem), separators=(",", ":")).encode(), 1)
    submission.options, submission.app_version, submission.created_by = asdict(settings), __version__, user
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


def _baseline(source: Portfolio, problem: Problem) -> dict[str, Any]:
    judged = evaluate(problem)
    return {
        "name": source.name,
        "footing": [problem.years, problem.benefit_years],
        "budgets": storage.load(source).budgets,
        "carry_over": source.carry_over,
        "value": judged.value,
        "spend": judged.spend,
        "selected": judged.selected,
        "overspend": judged.overspend,
        "cumulative_risk": judged.cumulative_risk,
    }
