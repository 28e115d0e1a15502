"""Store what a run found."""

from itertools import pairwise
from typing import Any

from django.db import transaction
from django.utils import timezone

from optimizer import Problem
from optimizer.analysis import stand_in
from portfolios.jobs.solver import figures
from portfolios.models import Run, Submission
from portfolios.services.optimizing.results import locked_source, make_portfolio


@transaction.atomic
def finish(attempt: Run, problem: Problem, outcome: dict[str, Any]) -> None:
    """All in one transaction, and only if `attempt` still holds the run. So it is safe to repeat."""
    if attempt.kind == Run.Kind.PLAN:
        locked_source(attempt.submission)  # first, as when it is purged, or the two could deadlock
    # Points that finish at once must see each other, or the curve could fall.
    Submission.objects.select_for_update().only("pk").filter(pk=attempt.submission_id).first()
    outcome = dict(outcome)
    apart = {"schedule": outcome.pop("schedule", []), "percent": outcome.pop("percent", attempt.percent)}
    done = {"state": Run.State.DONE, "finished_at": timezone.now(), "fraction": 1, "progress": attempt.progress}
    if not Run.objects.held_by(attempt).update(outcome=outcome, **apart, **done):
        return
    run = Run.objects.with_submission().get(pk=attempt.pk)
    if run.kind == Run.Kind.PLAN:
        make_portfolio(run, problem, run.submission.name, reserve=run.submission.reserve)
    elif run.submission.kind == Submission.Kind.FRONTIER:
        _keep_curve_rising(run.submission, problem)


def _keep_curve_rising(submission: Submission, problem: Problem) -> None:
    """Where a cheaper point found a better plan, the dearer one takes that plan."""
    done = submission.runs.filter(state=Run.State.DONE).exclude(kind=Run.Kind.CUT)
    points = [run for run in done.order_by("percent") if run.outcome]
    for cheaper, point in pairwise(points):
        if better := stand_in(problem, cheaper, point):
            point.outcome |= figures(better.judged) | {"bound": better.bound}
            point.outcome.pop("concerns", None)
            point.schedule, point.result = cheaper.schedule, None
            point.save(update_fields=["outcome", "schedule", "result"])
