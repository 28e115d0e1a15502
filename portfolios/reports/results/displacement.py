"""What funding one project would displace, as the latest re-solve found it."""

from dataclasses import dataclass
from functools import cached_property

from optimizer import Problem, evaluate
from optimizer.analysis import Account, Change
from portfolios.models import Portfolio, Run
from portfolios.reports.results.reasons import Reasons
from portfolios.services.optimizing.run_inputs import run_input


@dataclass(frozen=True)
class Displacement:
    run: Run
    problem: Problem
    """The portfolio's, as it still is."""
    number: str

    @property
    def start(self) -> int | None:
        """That the project gets."""
        start: int | None = self.run.schedule[self.problem.position[self.number]]
        return start

    @property
    def is_gained(self) -> bool:
        return self.start != self.problem.schedule[self.problem.position[self.number]]

    @property
    def is_cut_short(self) -> bool:
        """By the clock or by hand. Changing fewer projects is the last thing that a search sees to."""
        return self.run.outcome["stopped_by"] in ("time", "asked")

    @cached_property
    def others(self) -> list[Change]:
        changes = Account(run_input(self.run).rescheduled(self.run.schedule), self.problem).changes
        return [change for change in changes if change.project.number != self.number]

    @property
    def amount(self) -> int:
        return sum(change.amount for change in self.others)

    @property
    def effect(self) -> float:
        return float(self.run.outcome["value"]) - evaluate(self.problem).value

    @property
    def new_breaches(self) -> list[str]:
        """Where nothing that may give way makes room for it."""
        known = {breach.message for breach in evaluate(self.problem).breaches}
        found = evaluate(run_input(self.run), self.run.schedule).breaches
        return [str(breach.statement) for breach in found if breach.message not in known]


def displacement_of(portfolio: Portfolio, problem: Problem, number: str) -> Displacement | None:
    """An answer about an earlier state of the portfolio no longer holds, and is not shown."""
    asked = {"submission__source": portfolio, "submission__source_revision": portfolio.revision}
    runs = Run.objects.with_submission().filter(kind=Run.Kind.DISPLACEMENT, submission__project_number=number, **asked)
    return Displacement(run, problem, number) if (run := runs.defer("progress").first()) else None


def has_lost(problem: Problem, why: Reasons, index: int) -> bool:
    """Whether the project is left out or put off, so that there is something to ask."""
    project, start = problem.projects[index], problem.schedule[index]
    is_put_off = bool(why.standings[index]) or bool(start and project.requested and start > project.requested)
    return project.total_cost > 0 and not project.mandatory and (start is None or is_put_off)
