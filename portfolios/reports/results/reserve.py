"""The reserve that a plan was to leave alone, and whether it does."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from optimizer import Problem, evaluate
from optimizer.analysis import less_reserve, total_budget
from optimizer.messages import words


@dataclass(frozen=True, eq=False)
class Reserve:
    problem: Problem
    """With its full budgets."""
    percent: float

    @cached_property
    def used(self) -> int:
        """In cents. What exceeds even the full budgets is overspend, and does not count here."""
        return evaluate(self._planned).overspend - evaluate(self.problem).overspend if self.percent else 0

    @property
    def sentences(self) -> list[str]:
        if not self.percent:
            return []
        share, amount = words.percent(self.percent / 100), self.problem.amount
        if (left := total_budget(self._planned)) is None:
            held = _("%s of each budget is held in reserve.") % share
        else:
            text = _("%(share)s of each budget is held in reserve, which leaves %(left)s to plan with.")
            held = text % {"share": share, "left": amount(left).short}
        used = _("Over all budgets and years, the plan uses %s of the reserve.") % amount(self.used).short
        return [held, used] if self.used else [held]

    @cached_property
    def _planned(self) -> Problem:
        return less_reserve(self.problem, self.percent)
