"""Who pays for what: the least that any set of funds has to pay, and the draws themselves, in whole cents."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from optimizer.messages import words
from optimizer.model import (
    FUND_PREFIX,
    WHOLE,
    Bools,
    Ints,
    Problem,
    RowKind,
    RunningLoad,
    inflated,
    share_of,
)
from optimizer.rules.fund_flow import rebalanced


class Funding:
    """Tables are by project and fund. A project has fixed amounts, fixed shares, a choice of funds, or no fund."""

    def __init__(self, problem: Problem) -> None:
        self.problem, projects = problem, problem.projects
        named = {fund for project in projects for fund in (*project.fund_costs, *dict(project.funding_shares))}
        self.funds = sorted(named - {""} | set(problem.rows_of(RowKind.FUND).values()), key=words.natural_key)
        self._column = {fund: column for column, fund in enumerate(self.funds)}
        self.shares, self._shares_before = np.zeros((2, len(projects), len(self.funds)), dtype=np.int64)
        """In millionths; and the sum of those that are written before it."""
        self.has_amount = np.zeros(self.shares.shape, dtype=bool)
        for index, project in enumerate(projects):
            for fund, row in project.fund_costs.items():
                if fund and any(row):
                    self.has_amount[index, self._column[fund]] = True
            for share in project.funding_shares:
                self._shares_before[index, self._column[share.fund]] = self.shares[index].sum()
                self.shares[index, self._column[share.fund]] = share.millionths
        self.has_choice = self.shares.sum(axis=1) > WHOLE

    def among(self, funds: Collection[str]) -> Bools:
        """By fund."""
        return np.array([fund in funds for fund in self.funds], dtype=bool)

    def payees(self, among: Bools) -> Ints:
        """The projects that cannot do without these funds."""
        lacks_others = self.shares[:, ~among].sum(axis=1) < WHOLE
        return np.flatnonzero(self.has_amount[:, among].any(axis=1) | self.shares.any(axis=1) & lacks_others)

    def load(self, among: Bools, projects: Ints) -> tuple[Ints, bool]:
        """By project and month since its start, about what these funds must pay; and whether that is exact."""
        load = self.problem.cost_table[projects] * self.shares[projects].any(axis=1, keepdims=True)
        for column in np.flatnonzero(among):
            places, _, own = self._amounts[column]
            has_some = places[projects] >= 0
            load[has_some] += own[places[projects[has_some]]]
        is_split = self.shares[projects][:, ~among].any() or (load[self.has_choice[projects]] < 0).any()
        return load, not (is_split or self.problem.inflation)

    def least_paid(self, among: Bools, projects: Ints, starts: Ints) -> Ints:
        """By year, what these funds must pay together, however much the others can. The last two broadcast."""
        spend = self.problem.spending(projects, starts)
        has_choice = self.has_choice[projects][..., None]
        paid: Ints = np.maximum(spend, 0) * has_choice
        for column in np.flatnonzero(~among & self.shares[projects[has_choice[..., 0]]].any(axis=0)).tolist():
            paid = np.maximum(paid - self._caps(column, projects, spend), 0)
        for column in np.flatnonzero(among).tolist():
            paid += self._fixed_draws(column, projects, starts, spend)
        return paid

    def draws(self, starts: Ints) -> tuple[Ints, Bools]:
        """By project, fund and year; and by fund and year, the funds that together cannot pay what they must.

        A project takes its funds in the order written, as far as the others' needs allow.
        """
        problem, everyone = self.problem, np.arange(len(starts))
        spend, columns = problem.spending(everyone, starts), range(len(self.funds))
        draws = np.zeros((len(starts), len(self.funds), problem.years), dtype=np.int64)
        for column in columns:
            draws[:, column] = self._fixed_draws(column, everyone, starts, spend)
        is_short = np.zeros(draws.shape[1:], dtype=bool)
        for year in range(problem.years):
            choosing = np.flatnonzero(self.has_choice & (spend[:, year] > 0))
            if len(choosing):
                due = spend[choosing, year : year + 1]
                caps = np.hstack([self._caps(column, choosing, due) for column in columns])
                budgets = (problem.budgets.get(FUND_PREFIX + fund, [None] * problem.years)[year] for fund in self.funds)
                fixed = draws[:, :, year].sum(axis=0).tolist()
                room = [None if cents is None else cents - paid for cents, paid in zip(budgets, fixed, strict=True)]
                places = (self._shares_before[choosing, :, None] > self._shares_before[choosing, None]) & (caps > 0)[
                    :, None
                ]
                draws[choosing, :, year], is_short[:, year] = rebalanced(due[:, 0], caps, places.sum(axis=2), room)
        return draws, is_short

    def _caps(self, column: int, projects: Ints, spend: Ints) -> Ints:
        """A share of each year's spend, rounded up."""
        return -share_of(-np.maximum(spend, 0), self.shares[projects, column][..., None])

    def _fixed_draws(self, column: int, projects: Ints, starts: Ints, spend: Ints) -> Ints:
        """Each is the difference of two rounded running totals, so that a project's draws add up to its spend."""
        draws, problem = np.zeros_like(spend), self.problem
        share = np.where(self.has_choice[projects], 0, self.shares[projects, column])[..., None]
        if share.any():
            before = self._shares_before[projects, column][..., None]
            draws += share_of(spend, before + share) - share_of(spend, before)
        places, earlier, own = self._amounts[column]
        if (has_some := places[projects] >= 0).any():
            to_here, to_previous = (
                inflated(
                    problem.by_year(RunningLoad(load), places[projects], starts), problem.price_levels[: problem.years]
                )
                for load in (earlier + own, earlier)
            )
            draws += (to_here - to_previous) * has_some[..., None]
        return draws

    @cached_property
    def _amounts(self) -> list[tuple[Ints, Ints, Ints]]:
        """For each fund: every project's place or -1, and by place and month the funds written before, and itself."""
        found, width = [], self.problem.cost_table.shape[1]
        for fund, has_amount in zip(self.funds, self.has_amount.T, strict=True):
            earlier, own = np.zeros((2, has_amount.sum(), width), dtype=np.int64)
            for place, index in enumerate(np.flatnonzero(has_amount).tolist()):
                for name, row in self.problem.projects[index].fund_costs.items():
                    (own if name == fund else earlier)[place, : len(row)] += row[:width]
                    if name == fund:
                        break
            found.append((np.where(has_amount, has_amount.cumsum() - 1, -1), earlier, own))
        return found
