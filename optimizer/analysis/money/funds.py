"""Sources and uses: what each fund has, what is drawn on it, and for which projects. Money is in cents."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.analysis.money.budgets import available, row_total
from optimizer.evaluation import Evaluation
from optimizer.model import FUND_PREFIX, Ints, Problem, Project, RowKind


class FundAccount(NamedTuple):
    """Lists are by year, and None is no limit."""

    name: str
    budget: list[int | None]
    drawn: list[int]
    left: list[int | None]
    """Under carry-over, with what the earlier years left."""
    total_budget: int | None
    """Its years together, or its amount for all years where that is less."""
    uses: list[tuple[Project, int]]
    """What it pays for inside the horizon, the largest amount first."""

    @property
    def total_drawn(self) -> int:
        return sum(self.drawn)

    @property
    def total_left(self) -> int | None:
        return None if self.total_budget is None else self.total_budget - self.total_drawn


@dataclass(frozen=True, eq=False)
class SourcesAndUses:
    years: list[str]
    funds: list[FundAccount]
    no_fund: list[int]
    """By year, the spend that draws on no fund. With the funds' draws it makes `spend`."""
    spend: list[int]
    draws: Ints
    """By project, fund and year."""

    def of_project(self, position: int) -> dict[str, list[int]]:
        """By year, for each fund that pays any of it."""
        own = self.draws[position]
        return {self.funds[column].name: own[column].tolist() for column in np.flatnonzero(own.any(axis=1))}

    @cached_property
    def by_project(self) -> dict[str, dict[str, int]]:
        """By number, what each fund pays of a project inside the horizon. Those that draw on none are not there."""
        found: dict[str, dict[str, int]] = {}
        for fund in self.funds:
            for project, cents in fund.uses:
                found.setdefault(project.number, {})[fund.name] = cents
        return found


def has_funds(problem: Problem) -> bool:
    return bool(
        problem.rows_of(RowKind.FUND) or len(problem.having("funding_shares")) or problem.grouped_by("fund_costs")
    )


def sources_and_uses(judged: Evaluation) -> SourcesAndUses | None:
    """None for a plan that names no fund."""
    problem = judged.problem
    if not has_funds(problem):
        return None
    names, draws = judged.draws
    spend = problem.spending(np.arange(len(judged.starts)), judged.starts).sum(axis=0)
    funds = [_account(problem, name, draws[:, column]) for column, name in enumerate(names)]
    no_fund = spend - draws.sum(axis=(0, 1))
    return SourcesAndUses(problem.calendar.year_labels, funds, no_fund.tolist(), spend.tolist(), draws)


def _account(problem: Problem, name: str, draws: Ints) -> FundAccount:
    row = FUND_PREFIX + name
    budget, drawn = list(problem.budgets.get(row, [None] * problem.years)), draws.sum(axis=0).tolist()
    years = zip(available(problem, budget, drawn), drawn, strict=True)
    left = [None if cents is None else cents - paid for cents, paid in years]
    paid = draws.sum(axis=1)
    uses = [(problem.projects[index], int(paid[index])) for index in np.argsort(-paid, kind="stable") if paid[index]]
    return FundAccount(name, budget, drawn, left, row_total(problem, row), uses)
