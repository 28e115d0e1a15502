"""Changes to what a portfolio takes as given: the paper's model and back, and where its scores come from."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import looks_yearly, papers_model, practical, settings_beyond_the_paper
from optimizer.model import Criterion, Score, cells_of, numbers_in
from portfolios.models import Portfolio
from portfolios.services import editing, storage


def use_papers_model(user: User, portfolio: Portfolio, version: int) -> None:
    given_up = settings_beyond_the_paper(storage.load(portfolio))
    editing.edit(user, portfolio, version, papers_model, _("Switched to the paper's model"), given_up=given_up)


def leave_papers_model(user: User, portfolio: Portfolio, version: int) -> None:
    """Back to the settings that the last switch gave up, or else to the practical ones."""
    kept = portfolio.changes.values_list("given_up", flat=True).filter(given_up__isnull=False).first()

    def change(problem: Problem) -> Problem:
        if kept:
            return replace(problem, **kept)
        score = "priority" if problem.criteria or problem.from_ranks else problem.score
        return practical(replace(problem, score=score), is_yearly=looks_yearly(problem))

    summary = _("Switched back from the paper's model") if kept else _("Switched to the practical assumptions")
    editing.edit(user, portfolio, version, change, summary)


def with_scores_kept(problem: Problem) -> Problem:
    """With its scores in a column too, if criteria would otherwise be the end of them."""
    scores = problem.risks.tolist()
    if problem.criteria or len(set(scores)) < 2:
        return problem
    headers = {header for project in problem.projects for header in project.extra}
    if any(numbers_in(cells_of(header, problem.projects)) == scores for header in headers):
        return problem
    names = (_("Earlier score %d") % number if number else _("Original score") for number in count())
    header = next(name for name in names if name not in headers)
    projects = [replace(p, extra={**p.extra, header: repr(float(p.risk)).removesuffix(".0")}) for p in problem.projects]
    return replace(problem, projects=projects)


def rescored(problem: Problem, criteria: Sequence[Criterion], score: Score) -> Problem:
    """Without criteria, the scores stay as they are."""
    if not criteria:
        return replace(problem, criteria=())
    return replace(with_scores_kept(problem), criteria=criteria, score=score, from_ranks=False)
