"""The one judge of a schedule: its value, what it spends, and the rules it breaks."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.messages import Template
from optimizer.model import (
    OUT,
    Fault,
    Floats,
    Ints,
    Objective,
    Problem,
    ProblemError,
    RowKind,
    RunningLoad,
    Schedule,
    inflated,
    ints,
    row_kind,
    tidy,
    to_array,
)
from optimizer.rules import Breach, Funding, budget_members, constraints_of, delivered

_BAD_SCHEDULE = Template("schedule.malformed", "A schedule gives each project a month from 1 to {last}, or none.")


def evaluate(problem: Problem, schedule: Schedule | None = None) -> "Evaluation":
    """Judge `schedule`, or the problem's current one."""
    if schedule is None:
        schedule = problem.schedule
    elif len(schedule) != len(problem.projects) or not set(schedule) <= {None, *range(1, problem.months + 1)}:
        raise ProblemError(Fault(_BAD_SCHEDULE(last=problem.months)))
    return Evaluation(problem, to_array(schedule))


class Draw(NamedTuple):
    """What a fund pays for a project in one year, in cents. A fiscal year goes by the year in which it begins."""

    number: str
    fund: str
    year: int
    amount: int


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Figures are worked out when first asked for. Money is in cents; series cover the horizon."""

    problem: Problem
    starts: Ints

    @cached_property
    def value(self) -> float:
        """The area under the cumulative controlled risk curve, plus any benefit years."""
        return self.value_by(self.problem.objective)

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        return tuple(constraints_of(self.problem).breaches(self.problem, self.starts))

    @property
    def overspend(self) -> int:
        return sum(breach.overspend for breach in self.breaches)

    @property
    def shortfalls(self) -> tuple[Breach, ...]:
        """The minimums and targets that are missed."""
        return tuple(breach for breach in self.breaches if breach.shortfall)

    @cached_property
    def funding(self) -> list[Draw]:
        """Who pays for what, by project, fund and year."""
        funds, draws = self.draws
        cells = zip(*draws.nonzero(), draws[draws != 0].tolist(), strict=True)
        projects, first_year = self.problem.projects, self.problem.first_year
        return [
            Draw(projects[at].number, funds[fund], first_year + int(year), cents) for at, fund, year, cents in cells
        ]

    @property
    def selected(self) -> int:
        return int(np.count_nonzero(self.starts))

    @cached_property
    def monthly_spend(self) -> dict[str, list[int]]:
        """By classification."""
        return {name: self.spend_of(members).tolist() for name, members in self.problem.classes.items()}

    @cached_property
    def yearly_spend(self) -> dict[str, list[int]]:
        """By classification, and for every other budget row. A target's has what is delivered by each year's end."""
        by_class = {name: self.problem.calendar.yearly_sums(months) for name, months in self.monthly_spend.items()}
        return by_class | {name: self._toward(name) for name in self.problem.budgets if name not in by_class}

    @cached_property
    def spend_after_horizon(self) -> dict[str, int]:
        """By classification."""
        classes = self.problem.classes.items()
        return {name: int(self.outlays[members].sum()) - sum(self.monthly_spend[name]) for name, members in classes}

    @property
    def spend(self) -> int:
        """Inside the horizon, over all classes."""
        return sum(map(sum, self.monthly_spend.values()))

    @cached_property
    def monthly_risk(self) -> list[float]:
        """The risk that comes under control in each month."""
        return [tidy(gain) for gain in monthly_gains(self.problem, self.starts[:, None])[0]]

    @cached_property
    def cumulative_risk(self) -> list[float]:
        return [tidy(risk) for risk in np.cumsum(self.monthly_risk)]

    # What follows is not part of the public API.

    @cached_property
    def project_values(self) -> Floats:
        """What each project's own risk adds; synergy belongs to no single project."""
        return self.problem.objective.values(self.starts)

    @cached_property
    def draws(self) -> tuple[list[str], Ints]:
        """The funds, and cents by project, fund and year."""
        funding = Funding(self.problem)
        return funding.funds, funding.draws(self.starts)[0]

    @cached_property
    def outlays(self) -> Ints:
        """By project, all that it spends at its start, with inflation and also after the horizon."""
        problem = self.problem
        outlays = np.where(self.starts == OUT, 0, problem.total_costs)
        for index in np.flatnonzero(self.starts).tolist() if problem.inflation else ():
            costs = ints(problem.projects[index].costs)
            years = problem.calendar.year_of(self.starts[index] + np.arange(len(costs)))
            by_year = np.bincount(years, costs, minlength=1).astype(np.int64)
            outlays[index] = inflated(by_year, problem.price_levels[: len(by_year)]).sum()
        return outlays

    def value_by(self, objective: Objective) -> float:
        bonuses = [
            objective.bonus_values(bonus.risk)[bonus.finish(self.problem, self.starts[:, None])[0]]
            for bonus in constraints_of(self.problem).bonuses
        ]
        return tidy(math.fsum([*objective.values(self.starts).tolist(), *bonuses]))

    def of_only(self, members: Ints) -> "Evaluation":
        """The same schedule with every other project left out: the figures of one area, say."""
        starts = np.zeros_like(self.starts)
        starts[members] = self.starts[members]
        return Evaluation(self.problem, starts)

    def spend_of(self, members: Ints) -> Ints:
        """What these projects spend in each month."""
        chosen = members[self.starts[members] != OUT]
        if self.problem.inflation:
            return self._inflated_spend_of(chosen)
        return self.problem.monthly_spending(chosen, self.starts[chosen])

    def _inflated_spend_of(self, chosen: Ints) -> Ints:
        """What is rounded is each project's spend since the year began, so that its months add up to its year."""
        problem, months = self.problem, np.arange(1, self.problem.months + 1)
        years = problem.calendar.year_of(months)
        opening, running = problem.calendar.first_month(years), RunningLoad(problem.cost_table[chosen])
        so_far = running.between(np.arange(len(chosen)), self.starts[chosen], opening, months)
        totals = inflated(so_far, problem.price_levels[years]).sum(axis=0)
        return np.where(months == opening, totals, np.diff(totals, prepend=0))

    def _toward(self, name: str) -> list[int]:
        """By year, the figure that a budget row is held against."""
        problem, (kind, subject) = self.problem, row_kind(name)
        if kind == RowKind.FUND:
            funds, draws = self.draws
            return list(draws[:, funds.index(subject)].sum(axis=0).tolist())
        if kind == RowKind.TARGET:
            members, load = delivered(problem, subject)
            by_year = problem.by_year(RunningLoad(load), np.arange(len(members)), self.starts[members])
            return list(by_year.sum(axis=0).cumsum().tolist())
        return problem.calendar.yearly_sums(self.spend_of(budget_members(problem, subject)))


def monthly_gains(problem: Problem, starts: Ints) -> Floats:
    """By trial and month, for `starts` by project and trial: what the cumulative curve rises by."""
    gains = problem.objective.monthly_gains(starts)
    for bonus in constraints_of(problem).bonuses:
        finish = bonus.finish(problem, starts)
        trials = np.flatnonzero((finish != OUT) & (finish < problem.months))
        gains[trials, finish[trials]] += bonus.risk  # in the month after, whose column that is
    return gains
