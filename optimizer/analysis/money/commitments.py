"""What a plan must still pay after its horizon from limits for all years, which do not refill."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from optimizer.evaluation import Evaluation
from optimizer.model import WHOLE, Problem, RowKind, inflated, ints
from optimizer.rules import budget_members


class Commitment(NamedTuple):
    name: str
    """Of a cap's or a fund's budget row."""
    later: int
    left: int
    """At the end of the horizon."""


def commitments(judged: Evaluation) -> Iterator[Commitment]:
    problem = judged.problem
    funds = problem.rows_of(RowKind.FUND)
    for name in problem.rows_of(RowKind.CAP, RowKind.FUND):
        if name not in problem.all_years:
            continue
        spent = sum(judged.yearly_spend[name])
        if name in funds:
            later = sum(_drawn_later(judged, funds[name]))
        else:
            later = int(judged.outlays[budget_members(problem, name)].sum()) - spent
        yield Commitment(name, later, problem.all_years[name] - spent)


def _drawn_later(judged: Evaluation, fund: str) -> Iterator[int]:
    """By project. No choice of funds includes one with a limit for all years, so its shares are fixed."""
    problem = judged.problem
    for project, start in zip(problem.projects, judged.starts.tolist(), strict=True):
        if start and fund in project.fund_costs:
            yield _after_horizon(problem, project.fund_costs[fund], start)
        for share in project.funding_shares:
            if start and share.fund == fund:
                yield _after_horizon(problem, project.costs, start) * share.millionths // WHOLE


def _after_horizon(problem: Problem, costs: Sequence[int], start: int) -> int:
    years = problem.calendar.year_of(start + np.arange(len(costs)))
    by_year = np.bincount(years, ints(costs), minlength=1).astype(np.int64)
    return int(inflated(by_year, problem.price_levels[: len(by_year)])[problem.years :].sum())
