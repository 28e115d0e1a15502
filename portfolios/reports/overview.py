"""The tables of a portfolio's front page."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem, Project
from optimizer.analysis import available, less_reserve
from optimizer.evaluation import notices, reasons, unlimited_classes
from portfolios.models import Portfolio
from portfolios.reports.chart import MUTED, class_colours
from portfolios.reports.proof import Proof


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


def budget_rows(judged: Evaluation) -> list[BudgetRow]:
    problem, colours = judged.problem, class_colours(list(judged.monthly_spend))
    mandatory = judged.of_only(problem.where(lambda project: project.mandatory)).yearly_spend
    rows = []
    for name, spends in judged.yearly_spend.items():
        budget = available(problem, problem.budgets.get(name, [None] * problem.years), spends)
        uses = list(map(BudgetUse, spends, mandatory[name], budget))
        rows.append(BudgetRow(name, colours.get(name, MUTED), uses, judged.spend_after_horizon.get(name)))
    return rows


def site_notices(problem: Problem) -> list[str]:
    """The optimizer's notices, and one that files get as they are read."""
    unlimited = [_("%s has no budget, so its spend has no limit.") % name for name in unlimited_classes(problem)]
    return [*unlimited, *map(str, notices(problem))]


def warnings_of(judged: Evaluation, proof: Proof | None) -> list[str]:
    """A run's own warnings also say what it left out, and why a rule had to be broken."""
    found = proof.run.warnings if proof and proof.is_current else [one.message for one in judged.breaches]
    return list(dict.fromkeys([*found, *site_notices(judged.problem)]))


def reasons_of(portfolio: Portfolio, problem: Problem) -> list[str]:
    """By project. A reserve is money that the plan was not allowed to use."""
    cache = vars(problem)  # loaded problems are shared between requests, and so then are their reasons
    if "_reasons" not in cache:
        cache["_reasons"] = reasons(less_reserve(problem, portfolio.reserve))
    return list(map(str, cache["_reasons"]))


@dataclass(frozen=True)
class OpenRisks:
    total: float
    count: int
    largest: list[tuple[Project, int | None, str]]
    """With start and reason."""


def open_risks(portfolio: Portfolio, judged: Evaluation, most: int = 10) -> OpenRisks:
    """The risks that the schedule does not control in time to count."""
    problem = judged.problem
    uncontrolled = np.flatnonzero((judged.project_values == 0) & (problem.risks > 0))
    largest = uncontrolled[np.argsort(-problem.risks[uncontrolled], kind="stable")[:most]].tolist()
    why = reasons_of(portfolio, problem) if largest else []
    rows = [(problem.projects[index], problem.schedule[index], why[index]) for index in largest]
    return OpenRisks(float(problem.risks[uncontrolled].sum()), len(uncontrolled), rows)
