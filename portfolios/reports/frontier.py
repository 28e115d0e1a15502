"""What a frontier's runs say so far."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import Cut, Saving, cut, raised_budgets, saving
from optimizer.methods import relative_gap
from portfolios.models import Run, Submission
from portfolios.reports.chart import INK, Chart, Series
from portfolios.reports.proof import submitted_assumptions


@dataclass(frozen=True)
class Frontier:
    submission: Submission
    problem: Problem
    """As it was submitted."""

    @cached_property
    def runs(self) -> list[Run]:
        return list(self.submission.runs.defer("progress").order_by("percent", "-kind"))

    @property
    def active(self) -> list[Run]:
        return [run for run in self.runs if run.is_active]

    @cached_property
    def points(self) -> list[Run]:
        """Those that have a plan. The search for today's value gives one too, unless a point is already there."""
        found: dict[float, Run] = {}
        for run in self.runs:
            if run.outcome:
                found.setdefault(run.percent, run)
        return list(found.values())

    def rows(self) -> list[tuple[Run, float | None]]:
        """With each one's proven gap."""
        shown = (run for run in self.runs if run in self.points or run.kind == Run.Kind.POINT)
        return [(run, _gap_percent(run)) for run in shown]

    def assumptions(self) -> list[str]:
        return list(map(str, [*submitted_assumptions(self.submission), *raised_budgets(self.points)]))

    def warnings(self) -> list[str]:
        """Those of the plan at the full budgets, such as what it drops for being too long."""
        full = self._at(100)
        return full.warnings if full else []

    def chart(self) -> Chart:
        today, values = self.submission.baseline["value"], {run.percent: run.outcome["value"] for run in self.points}
        percents = sorted({100, *values, *(run.percent for run in self.runs)})
        return Chart(
            id="frontier",
            title=_("Value against budget"),
            period_name=_("Budget"),
            periods=[f"{percent:g}%" for percent in percents],
            x=percents,
            x_unit="%",
            from_zero=False,
            series=[
                Series(_("Optimized"), [values.get(percent) for percent in percents]),
                Series(_("Today's plan"), [today if percent == 100 else None for percent in percents], "point", INK),
            ],
        )

    @cached_property
    def saving(self) -> Saving[Run] | None:
        return saving(self.problem, self.points)

    @cached_property
    def cut(self) -> Cut | None:
        return cut(self.problem, self.points)

    def prices(self) -> dict[str, Any] | None:
        """The value that a round sum of extra money would add, by budget and year. None if all are zero."""
        full = self._at(100)
        prices = full.outcome["prices"] if full else {}
        if not any(map(any, prices.values())):
            return None
        largest = max((abs(cents or 0) for row in self.problem.budgets.values() for cents in row), default=0)
        unit = 10 ** max(0, len(str(largest // 100)) - 3)
        best = max(price for row in prices.values() for price in row)
        rows = [(name, [(price * unit, price / best) for price in row]) for name, row in prices.items()]
        return {"unit": unit, "rows": rows}

    def _at(self, percent: float) -> Run | None:
        return next((run for run in self.points if run.percent == percent), None)


def _gap_percent(run: Run) -> float | None:
    """Rounded up to the three decimals shown, so that "at most" stays true."""
    if run.outcome.get("bound") is None:
        return None
    percent = 100 * relative_gap(run.outcome["value"], run.outcome["bound"])
    return math.ceil(round(1000 * percent, 4)) / 1000
