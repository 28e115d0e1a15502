"""Store what a run found."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from optimizer import Problem, evaluate
from optimizer.analysis import is_better, scaled
from portfolios.jobs.solver import figures
from portfolios.models import Portfolio, Run, Submission
from portfolios.services import lifecycle
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, require
from portfolios.services.runs import frozen_problem


@transaction.atomic
def finish(attempt: Run, problem: Problem, outcome: dict[str, Any]) -> None:
    """All in one transaction, and only if `attempt` still holds the run. So it is safe to repeat."""
    if attempt.kind == Run.Kind.PLAN:
        _locked_source(attempt.submission)  # first, as when it is purged, or the two could deadlock
    # Points that finish at once must see each other, or the curve could fall.
    Submission.objects.select_for_update().only("pk").filter(pk=attempt.submission_id).first()
    found = {"outcome": (outcome := dict(outcome)), "schedule": outcome.pop("schedule", [])}
    done = {"state": Run.State.DONE, "finished_at": timezone.now(), "fraction": 1, "progress": attempt.progress}
    if not Run.objects.held_by(attempt).update(percent=outcome.pop("percent", attempt.percent), **found, **done):
        return
    run = Run.objects.with_submission().get(pk=attempt.pk)
    if run.kind == Run.Kind.PLAN:
        _make_portfolio(run, problem, run.submission.name, reserve=run.submission.reserve)
    elif run.submission.kind == Submission.Kind.FRONTIER:
        _keep_curve_rising(run.submission, problem)


@transaction.atomic
def open_point(user: User, run: Run) -> Portfolio:
    """A frontier point as a portfolio of its own, made once."""
    require(user, Role.ANALYST)
    run = Run.objects.select_for_update().get(pk=run.pk)
    if run.submission.kind != Submission.Kind.FRONTIER or not run.outcome:
        raise RefusalError(_("This run has no plan to open."))
    name = _("%(name)s at %(percent)g%%") % {"name": run.submission.name, "percent": run.percent}
    return run.result or _make_portfolio(run, scaled(frozen_problem(run.submission), run.percent), name, user)


@transaction.atomic
def delete_runs(user: User, chosen: QuerySet[Run]) -> None:
    """For good, with the runs submitted alongside them and their frozen input."""
    require(user, Role.ADMIN)
    submissions = Submission.objects.filter(pk__in=chosen.values("submission"))
    if busy := submissions.filter(runs__state__in=Run.ACTIVE).only("name").first():
        raise RefusalError(_("“%s” is still waiting or running. Cancel it first.") % busy.name)
    if approved := Portfolio.objects.filter(run__submission__in=submissions, approved_at__isnull=False).first():
        raise RefusalError(_("“%s” is approved, and its run is part of its record.") % approved.name)
    submissions.only("pk").delete()


def _make_portfolio(run: Run, problem: Problem, name: str, user: User | None = None, reserve: float = 0) -> Portfolio:
    submission = run.submission
    portfolio = lifecycle.store(
        user or submission.created_by,
        problem.rescheduled(run.schedule),
        name=name,
        description=submission.description,
        origin=Portfolio.Origin.OPTIMIZED,
        source=_locked_source(submission),
        reserve=reserve,
    )
    run.result, run.result_revision = portfolio, portfolio.revision
    run.save(update_fields=["result", "result_revision"])
    return portfolio


def _locked_source(submission: Submission) -> Portfolio | None:
    return Portfolio.objects.select_for_update(no_key=True).filter(pk=submission.source_id or 0).first()


def _keep_curve_rising(submission: Submission, problem: Problem) -> None:
    """Where a cheaper point found a better plan, the dearer one takes that plan."""
    below = None
    for point in submission.runs.filter(state=Run.State.DONE).order_by("percent"):
        if not point.outcome:
            continue
        if below and below.outcome["value"] > point.outcome["value"]:
            at_percent = scaled(problem, point.percent)
            if is_better(at_percent, below.schedule, point.schedule):
                point.outcome |= figures(evaluate(at_percent, below.schedule))
                point.schedule, point.result = below.schedule, None
                point.save(update_fields=["outcome", "schedule", "result"])
        below = point
