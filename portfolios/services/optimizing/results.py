"""What becomes of a finished run: a portfolio of its own, or deletion."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import scaled
from optimizer.messages import words
from portfolios.models import Portfolio, Run, Submission
from portfolios.services import lifecycle
from portfolios.services.optimizing.run_inputs import run_input
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, require


@transaction.atomic
def adopt(user: User, run: Run) -> Portfolio:
    """The plan of a run that only answered a question, such as a frontier's point, as a portfolio. It is made once."""
    require(user, Role.ANALYST)
    run = Run.objects.select_for_update().get(pk=run.pk)
    if run.kind in (Run.Kind.PLAN, Run.Kind.FREE, Run.Kind.FLOOR) or not run.outcome:
        raise RefusalError(_("This run has no plan to open."))
    if run.result:
        return run.result
    submission, problem = run.submission, run_input(run)
    if submission.kind == Submission.Kind.FRONTIER:
        name = _("%(name)s, cut to %(percent)s") if run.kind == Run.Kind.CUT else _("%(name)s at %(percent)s")
        name %= {"name": submission.name, "percent": words.figure(run.percent, "g") + "%"}
        return make_portfolio(run, scaled(problem, run.percent), name, user)
    name = _("%s, not strictly in order") % submission.name if run.kind == Run.Kind.OPTIMIZED else submission.name
    return make_portfolio(run, problem, name, user, submission.reserve)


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


def make_portfolio(run: Run, problem: Problem, name: str, user: User | None = None, reserve: float = 0) -> Portfolio:
    submission = run.submission
    portfolio = lifecycle.store(
        user or submission.created_by,
        problem.rescheduled(run.schedule),
        name=name,
        description=submission.description,
        origin=Portfolio.Origin.OPTIMIZED,
        source=locked_source(submission),
        reserve=reserve,
    )
    run.result, run.result_revision = portfolio, portfolio.revision
    run.save(update_fields=["result", "result_revision"])
    return portfolio


def locked_source(submission: Submission) -> Portfolio | None:
    return Portfolio.objects.select_for_update(no_key=True).filter(pk=submission.source_id or 0).first()
