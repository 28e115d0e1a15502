"""What the server has to say about a schedule that is not saved yet."""

from typing import Any

import numpy as np

from optimizer import Evaluation, Problem, evaluate
from optimizer.analysis import less_reserve
from optimizer.evaluation import fitting_starts, moved_along, reason
from optimizer.model import RowKind, to_schedule
from optimizer.rules import settled_of
from portfolios.models import Portfolio
from portfolios.reports.projects.panel import limits_moves
from portfolios.reports.remembered import as_scheduled
from portfolios.reports.results.reasons import reasons_for
from portfolios.services.panel import Edits, edited

MOST_BREACHES = 100


def verdict(portfolio: Portfolio, problem: Problem, edits: Edits, number: str) -> dict[str, Any]:
    """The broken rules, the draws on funds, and advice on the selected project `number`, if there is one."""
    schedule = list(problem.schedule)
    for edited_number, edit in edits.items():
        schedule[problem.position[edited_number]] = edit.start
    judged = evaluate(problem, schedule)
    advice = _advice(portfolio, judged, edits, problem.position[number]) if number in problem.position else None
    return {**_broken_rules(judged, edits), "advice": advice, "drawn": _drawn(judged)}


def _drawn(judged: Evaluation) -> dict[str, list[str]]:
    """By fund's row and year. One move can change what every project with a choice draws."""
    return {name: list(map(str, judged.yearly_spend[name])) for name in judged.problem.rows_of(RowKind.FUND)}


def _broken_rules(judged: Evaluation, edits: Edits) -> dict[str, Any]:
    """By the saved rules, so that moving mandatory or frozen work shows. Only an override is the edit's to replace."""
    problem = judged.problem
    breaches = [one for one in judged.breaches if not (one.rule == "override" and one.projects[0] in edits)]
    saved = set(as_scheduled(problem).breaches if edits else breaches)
    breaches.sort(key=lambda breach: breach in saved)
    return {
        "count": len(breaches),
        "breaches": [
            {"message": str(one.statement), "isNew": one not in saved, "projects": one.projects}
            for one in breaches[:MOST_BREACHES]
        ],
        "breaking": sorted({number for breach in breaches for number in breach.projects}),
    }


def _advice(portfolio: Portfolio, judged: Evaluation, edits: Edits, index: int) -> dict[str, Any]:
    problem, starts = judged.problem, judged.starts
    # A changed problem has to work out its constraints again, so moves alone keep the stored one.
    overridden = {project.number for project in problem.projects if project.override}
    if overrides := {number: edit for number, edit in edits.items() if edit.override or number in overridden}:
        problem = edited(problem, overrides)
    along = moved_along(problem, starts, index)
    moved = np.flatnonzero(along != starts)
    saved = None if edits else reasons_for(portfolio, problem)
    planned = saved.planned if saved else less_reserve(problem, portfolio.reserve)
    return {
        "reason": str(reason(planned, to_schedule(starts), index)),
        "standing": str(saved.standings[index]) if saved else "",
        "range": _allowed_range(judged.problem, index) if limits_moves(problem) else None,
        "fits": fitting_starts(problem, starts, index),
        "along": list(zip(problem.numbers(moved), along[moved].tolist(), strict=True)),
    }


def _allowed_range(problem: Problem, index: int) -> tuple[int, int] | None:
    """The first and last start that its saved rules allow, whatever the budgets."""
    settled = settled_of(problem)
    months = 1 + np.flatnonzero(settled.allowed[settled.job_of[index], 1:])
    return (int(months[0]), int(months[-1])) if len(months) else None
