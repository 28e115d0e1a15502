"""A solved plan with all that is said about it, so that the summary, the JSON and the workbook agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from optimizer import Problem, Result, Settings
from optimizer.analysis import Concern, concerns, proof_assumptions, standings
from optimizer.evaluation import reasons
from optimizer.messages import Message
from optimizer.methods import baselines_of
from pps_site.cli.loading import Plan


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    settings: Settings
    result: Result

    @cached_property
    def planned(self) -> Problem:
        """With the new schedule, and the budgets less the reserve."""
        return self.plan.problem.rescheduled(self.result.schedule)

    @cached_property
    def reasons(self) -> list[str]:
        return list(map(str, reasons(self.plan.problem, self.result.schedule)))

    @cached_property
    def standings(self) -> list[str]:
        return list(map(str, standings(self.plan.problem, self.result.schedule)))

    @cached_property
    def concerns(self) -> list[Concern]:
        return concerns(self.plan.problem, self.result.schedule, self.plan.initial)

    @cached_property
    def baselines(self) -> Mapping[str, float]:
        return baselines_of(self.result)

    @property
    def assumptions(self) -> list[Message]:
        return proof_assumptions(self.plan.problem, reserve=self.plan.reserve, found=self.result.evaluation)

    @property
    def is_calm(self) -> bool:
        return self.settings.calm is not None
