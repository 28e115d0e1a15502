"""The tables of a portfolio's front page."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem, Project
from optimizer.analysis import available, dated_costs
from optimizer.evaluation import notices, unlimited_classes
from optimizer.messages import Text
from optimizer.model import RowKind
from portfolios.models import Portfolio
from portfolios.reports.display.chart import MUTED, class_colours
from portfolios.reports.results.proof import Proof
from portfolios.reports.results.reasons import reasons_for


@dataclass(frozen=True)
class BudgetUse:
    """One budget in one year, in cents."""

    spend: int
    mandatory: int
    available: int | None
    """The budget, with whatever was carried over."""

    @property
    def over(self) -> int:
        return 0 if self.available is None else max(0, self.spend - self.available)

    @property
    def spend_percent(self) -> float:
        return self._percent(self.spend)

    @property
    def mandatory_percent(self) -> float:
        return self._percent(self.mandatory)

    def _percent(self, cents: int) -> float:
        whole = self.spend if self.available is None else self.available
        return 100 * max(0, cents) / whole if whole > 0 else 100 * (cents > 0)


@dataclass(frozen=True)
class BudgetRow:
    name: str
    colour: str
    years: list[BudgetUse]
    after_horizon: int | None
    all_years: BudgetUse | None
    """Where it has an amount for them."""

    @property
    def has_mandatory(self) -> bool:
        return any(use.mandatory for use in self.years)

    @property
    def lines(self) -> int:
        return 3 + self.has_mandatory + bool(self.all_years)


def budget_rows(judged: Evaluation) -> list[BudgetRow]:
    """The classes and the other caps. Funds and floors have tables of their own."""
    problem, colours = judged.problem, class_colours(list(judged.monthly_spend))
    mandatory = judged.of_only(problem.where(lambda project: project.mandatory)).yearly_spend
    rows, apart = [], problem.rows_of(RowKind.FUND, RowKind.MINIMUM, RowKind.TARGET)
    for name, spends in judged.yearly_spend.items():
        if name in apart:
            continue
        budget = available(problem, problem.budgets.get(name, [None] * problem.years), spends)
        uses = list(map(BudgetUse, spends, mandatory[name], budget))
        limit = problem.all_years.get(name)
        whole = None if limit is None else BudgetUse(sum(spends), sum(mandatory[name]), limit)
        rows.append(BudgetRow(name, colours.get(name, MUTED), uses, judged.spend_after_horizon.get(name), whole))
    return rows


def site_notices(problem: Problem) -> list[str]:
    """The optimizer's notices, and one that files get as they are read."""
    unlimited = [_("%s has no budget, so its spend has no limit.") % name for name in unlimited_classes(problem)]
    return [*unlimited, *map(str, notices(problem))]


def warnings_of(judged: Evaluation, proof: Proof | None) -> list[str]:
    """A run's own warnings also say what it left out, and why a rule had to be broken."""
    found = proof.run.warnings if proof and proof.is_current else [str(one.statement) for one in judged.breaches]
    apart = {text for one in judged.shortfalls for text in (str(one.statement), f"{one.statement}.")}
    return [text for text in dict.fromkeys([*found, *site_notices(judged.problem)]) if text not in apart]


class OpenRisk(NamedTuple):
    project: Project
    start: int | None
    cost: int
    """With inflation, as in the account of changes and the table to adopt."""
    reason: Text
    standing: Text


@dataclass(frozen=True)
class OpenRisks:
    total: float
    cost: int
    count: int
    largest: list[OpenRisk]


def open_risks(portfolio: Portfolio, judged: Evaluation, most: int = 10) -> OpenRisks:
    """The highest scores that the schedule does not reach in time to count."""
    problem = judged.problem
    # Under a priority, a row that costs nothing is worth nothing, done or not.
    could_count = problem.risks > 0 if problem.score == "risk" else (problem.risks > 0) & (problem.total_costs > 0)
    for family in problem.families:  # one need, which any of its ways meets
        could_count[family if judged.project_values[family].any() else family[1:]] = False
    missed = np.flatnonzero((judged.project_values == 0) & could_count)
    costs = dated_costs(problem, problem.schedule)
    largest = missed[np.lexsort((-costs[missed], -problem.risks[missed]))[:most]].tolist()
    why = reasons_for(portfolio, problem)
    rows = [
        OpenRisk(problem.projects[i], problem.schedule[i], int(costs[i]), why.obstacles[i], why.standings[i])
        for i in largest
    ]
    return OpenRisks(float(problem.risks[missed].sum()), int(costs[missed].sum()), len(missed), rows)
