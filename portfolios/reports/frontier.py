"""What a frontier's runs say so far."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.analysis import CUT_PERCENT, percent_saved
from optimizer.methods import relative_gap
from portfolios.models import Run, Submission
from portfolios.reports.chart import INK, Chart, Series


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
        return [
            (run, 100 * relative_gap(run.outcome["value"], run.outcome["bound"]) if run.outcome else None)
            for run in shown
        ]

    def warnings(self) -> list[str]:
        """Those of the plan at the full budgets, such as what it drops for being too long."""
        full = self._at(100)
        return full.outcome["warnings"] if full else []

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
    def saving(self) -> dict[str, Any] | None:
        """The cheapest plan found that is worth as much as today's, if it costs less."""
        today = self.submission.baseline
        enough = (run for run in self.points if run.outcome["value"] >= today["value"])
        run = min(enough, key=lambda run: run.outcome["spend"], default=None)
        if run is None or today["value"] <= 0:
            return None
        percent = percent_saved(self.problem, run.outcome["spend"])
        return {"run": run, "percent": percent} if percent > 0 else None

    @cached_property
    def cut(self) -> dict[str, Any] | None:
        """What is in the plan at the full budgets and not after a cut, the largest risk first."""
        full, less = self._at(100), self._at(100 - CUT_PERCENT)
        if not (full and less):
            return None
        rows = zip(self.problem.projects, full.schedule, less.schedule, strict=True)
        dropped: list[Project] = sorted(
            (project for project, was, now in rows if was and not now), key=lambda p: -p.risk
        )
        return {
            "percent": CUT_PERCENT,
            "projects": dropped,
            "cost": sum(project.total_cost for project in dropped),
            "loss": full.outcome["value"] - less.outcome["value"],
        }

    def prices(self) -> dict[str, Any] | None:
        """The value that a round sum of extra money would add, by budget and year. None if all are zero."""
        if not (full := self._at(100)) or not any(map(any, (prices := full.outcome["prices"]).values())):
            return None
        largest = max((abs(cents or 0) for row in self.problem.budgets.values() for cents in row), default=0)
        unit = 10 ** max(0, len(str(largest // 100)) - 3)
        best = max(price for row in prices.values() for price in row)
        rows = [(name, [(price * unit, price / best) for price in row]) for name, row in prices.items()]
        return {"unit": unit, "rows": rows}

    def _at(self, percent: float) -> Run | None:
        return next((run for run in self.points if run.percent == percent), None)
