"""What a roll would give, before anything is stored."""

from collections import Counter
from dataclasses import dataclass

from optimizer import evaluate
from optimizer.analysis import overall_budget
from optimizer.evaluation import conflicts
from optimizer.messages import Message
from optimizer.rolling import Rolled, reconciliation
from portfolios.reports.rolling.actuals import Outturn
from portfolios.services.rolling import STATUS_NAMES


@dataclass(frozen=True)
class Preview:
    rolled: Rolled

    @property
    def year(self) -> Outturn:
        entries, label = self.rolled.entries, self.rolled.problem.calendar.year_label(-1)
        return Outturn(label, sum(entry.planned for entry in entries), sum(entry.spent for entry in entries))

    def statuses(self) -> list[tuple[str, int, int]]:
        """Each with how many projects have it, and how many were to."""
        now = Counter[str](entry.status for entry in self.rolled.entries)
        planned = Counter[str](entry.planned_status for entry in self.rolled.entries)
        return [(str(name), now[status], planned[status]) for status, name in STATUS_NAMES.items()]

    def reconciliation(self) -> list[tuple[Message, int]]:
        return reconciliation(self.rolled.entries)

    def years(self) -> list[tuple[str, int | None, int]]:
        """Of the next plan as it stands: each with its budget and its spend."""
        problem = self.rolled.problem
        spend = evaluate(problem).spend_of(problem.where(lambda _project: True))
        rows = zip(
            problem.calendar.year_labels, overall_budget(problem), problem.calendar.yearly_sums(spend), strict=True
        )
        return list(rows)

    def notes(self) -> list[str]:
        return [
            *map(str, self.rolled.notes),
            *(str(conflict.statement) for conflict in conflicts(self.rolled.problem)[:10]),
        ]
