"""The one judge of a schedule: its value, what it spends, and the rules it breaks."""

import math
from dataclasses import dataclass
from functools import cached_property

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
    Schedule,
    ints,
    tidy,
    to_array,
)
from optimizer.rules import Breach, budget_members, constraints_of

_BAD_SCHEDULE = Template("schedule.malformed", "A schedule gives each project a month from 1 to {last}, or none.")


def evaluate(problem: Problem, schedule: Schedule | None = None) -> "Evaluation":
    """Judge `schedule`, or the problem's current one."""
    if schedule is None:
        schedule = problem.schedule
    elif len(schedule) != len(problem.projects) or not all(s is None or 1 <= s <= problem.months for s in schedule):
        raise ProblemError(Fault(_BAD_SCHEDULE(last=problem.months)))
    return Evaluation(problem, to_array(schedule))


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
    def selected(self) -> int:
        return int(np.count_nonzero(self.starts))

    @cached_property
    def monthly_spend(self) -> dict[str, list[int]]:
        """By classification."""
        return {name: self.spend_of(members).tolist() for name, members in self.problem.classes.items()}

    @cached_property
    def yearly_spend(self) -> dict[str, list[int]]:
        """By classification, and for every other budget row."""
        spend = {name: ints(months) for name, months in self.monthly_spend.items()}
        others = [name for name in self.problem.budgets if name not in spend]
        spend |= {name: self.spend_of(budget_members(self.problem, name)) for name in others}
        return {name: self.problem.calendar.yearly_sums(months) for name, months in spend.items()}

    @cached_property
    def spend_after_horizon(self) -> dict[str, int]:
        """By classification."""
        chosen = np.where(self.starts == OUT, 0, self.problem.total_costs)
        classes = self.problem.classes.items()
        return {name: int(chosen[members].sum()) - sum(self.monthly_spend[name]) for name, members in classes}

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
        costs = self.problem.cost_table[chosen]
        total = np.zeros(self.problem.months + costs.shape[1], dtype=np.int64)
        np.add.at(total, (self.starts[chosen, None] - 1 + np.arange(costs.shape[1])).ravel(), costs.ravel())
        return total[: self.problem.months]


def monthly_gains(problem: Problem, starts: Ints) -> Floats:
    """By trial and month, for `starts` by project and trial: what the cumulative curve rises by."""
    gains = problem.objective.monthly_gains(starts)
    for bonus in constraints_of(problem).bonuses:
        finish = bonus.finish(problem, starts)
        trials = np.flatnonzero((finish != OUT) & (finish < problem.months))
        gains[trials, finish[trials]] += bonus.risk  # in the month after, whose column that is
    return gains
