"""`pps optimize --why NUMBER`: where a project stands, and what funding it would displace."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from optimizer import Problem, Result, Settings
from optimizer.analysis import Account, Change, Worth, displacement_inquiry
from optimizer.messages import words
from pps_site.cli import output
from pps_site.cli.errors import BadInput
from pps_site.cli.outcome import Outcome


def check_numbers(problem: Problem, numbers: tuple[str, ...]) -> None:
    if unknown := [number for number in numbers if number not in problem.position]:
        example = problem.projects[0].number
        raise BadInput(f"--why: the file has no {words.named(unknown)}. Give a project's number, such as {example}.")


def inquiry(outcome: Outcome, number: str) -> tuple[Problem, Settings] | None:
    """What to solve again. None if the project already starts as early as it asked to or may."""
    problem, settings = displacement_inquiry(outcome.planned, number, outcome.settings)
    index = problem.position[number]
    start = outcome.result.schedule[index]
    return None if start and start == problem.schedule[index] else (problem, settings)


@dataclass(frozen=True)
class Answer:
    outcome: Outcome
    number: str
    again: Result | None
    """Of the `inquiry`."""

    @cached_property
    def displaced(self) -> list[Change]:
        if not self.again:
            return []
        planned = self.outcome.planned
        changes = Account(planned.rescheduled(self.again.schedule), planned).changes
        return [change for change in changes if change.project.number != self.number]

    @cached_property
    def broken(self) -> list[str]:
        """The rules that it would break, and that the plan keeps or breaks by less."""
        known = self.outcome.result.evaluation.breaches
        return [each.message for each in self.again.evaluation.breaches if each not in known] if self.again else []

    def data(self) -> dict[str, Any]:
        result = self.again or self.outcome.result
        return {
            "number": self.number,
            "start": result.schedule[self._index],
            "value": result.value,
            "breaches": self.broken,
            "displaces": output.changes_data(self.displaced),
        }

    def say(self) -> None:
        outcome, index = self.outcome, self._index
        problem, start = outcome.planned, outcome.result.schedule[index]
        project = problem.projects[index]
        place = f"starts in {problem.month_label(start)}" if start else "is left out"
        output.say()
        output.say(f"{output.name(project)}, costing {problem.amount(project.total_cost).short}, {place}.", bold=True)
        if reason := outcome.reasons[index]:
            output.say(f"Why: {reason}. {outcome.standings[index]}".strip())
        if not self.again:
            output.say("It is not waiting for money, so there is nothing to displace.")
        elif sooner := self.again.schedule[index]:
            self._say_trade(self.again, f"Funding it from {problem.month_label(sooner)}")
        else:
            output.say(" ".join(["It cannot be funded, even when forced in.", *self.broken]))

    def _say_trade(self, again: Result, funding: str) -> None:
        problem, worth = self.outcome.planned, Worth(self.outcome.planned)
        if self.broken:
            output.say(" ".join([f"{funding} cannot be done within the rules.", *self.broken]))
        elif self.displaced:
            cost = problem.amount(sum(change.amount for change in self.displaced)).short
            output.say(f"{funding} would change {words.count(len(self.displaced), 'other project')}, costing {cost}.")
        else:
            output.say(f"{funding} would displace nothing.")
        before, after = worth.text(self.outcome.result.value), worth.text(again.value)
        output.say(
            f"The value would stay at {before}." if before == after else f"The value would go from {before} to {after}."
        )
        output.print_changes("It would change", problem, self.displaced)

    @property
    def _index(self) -> int:
        return self.outcome.planned.position[self.number]
