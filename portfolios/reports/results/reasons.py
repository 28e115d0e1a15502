"""Why a portfolio's projects are where they are: the obstacle, and how each stands against those that got the money."""

from dataclasses import dataclass, field
from functools import cached_property

from optimizer import Problem
from optimizer.analysis import less_reserve, scaled, standings
from optimizer.evaluation import reason, reasons
from optimizer.messages import Text
from optimizer.model import Schedule
from portfolios.models import Portfolio, Run
from portfolios.reports.remembered import per_language
from portfolios.services.optimizing.run_inputs import run_input


@dataclass(frozen=True, eq=False)
class Reasons:
    planned: Problem
    """With the budgets and rules under which the schedule was made."""
    schedule: Schedule
    _asked: dict[int, Text] = field(default_factory=dict)

    def obstacle(self, index: int) -> Text:
        """That of one project, without the work for all."""
        if index not in self._asked:
            self._asked[index] = reason(self.planned, self.schedule, index)
        return self._asked[index]

    @cached_property
    def obstacles(self) -> list[Text]:
        """By project, as is the next."""
        return reasons(self.planned, self.schedule)

    @cached_property
    def standings(self) -> list[Text]:
        return standings(self.planned, self.schedule)


def reasons_for(portfolio: Portfolio, problem: Problem) -> Reasons:
    return _reasons(problem, portfolio)


@per_language
def _reasons(problem: Problem, portfolio: Portfolio) -> Reasons:
    return Reasons(_as_planned(portfolio, problem), problem.schedule)


def _as_planned(portfolio: Portfolio, problem: Problem) -> Problem:
    """A reserve is money that the plan was not allowed to use, and a cut could bring nothing forward."""
    current = Run.objects.filter(result=portfolio, result_revision=portfolio.revision)
    run = current.exclude(kind=Run.Kind.DISPLACEMENT).with_submission().defer("schedule", "progress").first()
    if run and run.outcome.get("only_cuts"):
        return scaled(run_input(run), run.percent)
    return less_reserve(problem, portfolio.reserve)
