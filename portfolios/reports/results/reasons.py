"""Why a portfolio's projects are where they are: the obstacle, and how each stands against those that got the money."""

from dataclasses import dataclass
from functools import cached_property

from optimizer import Problem
from optimizer.analysis import less_reserve, scaled, standings
from optimizer.evaluation import reasons
from optimizer.messages import Text, language
from optimizer.model import Schedule
from portfolios.models import Portfolio, Run
from portfolios.services.optimizing.run_inputs import run_input


@dataclass(frozen=True, eq=False)
class Reasons:
    planned: Problem
    """With the budgets and rules under which the schedule was made."""
    schedule: Schedule

    @cached_property
    def obstacles(self) -> list[Text]:
        """By project, as is the next."""
        return reasons(self.planned, self.schedule)

    @cached_property
    def standings(self) -> list[Text]:
        return standings(self.planned, self.schedule)


def reasons_for(portfolio: Portfolio, problem: Problem) -> Reasons:
    # Loaded problems are shared between requests, and so then are their reasons. Some hold figures as text.
    cache, key = vars(problem), f"_reasons_{language().code}"
    if key not in cache:
        cache[key] = Reasons(_as_planned(portfolio, problem), problem.schedule)
    found: Reasons = cache[key]
    return found


def _as_planned(portfolio: Portfolio, problem: Problem) -> Problem:
    """A reserve is money that the plan was not allowed to use, and a cut could bring nothing forward."""
    current = Run.objects.filter(result=portfolio, result_revision=portfolio.revision)
    run = current.exclude(kind=Run.Kind.DISPLACEMENT).with_submission().defer("schedule", "progress").first()
    if run and run.outcome.get("only_cuts"):
        return scaled(run_input(run), run.percent)
    return less_reserve(problem, portfolio.reserve)
