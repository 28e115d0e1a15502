"""What the run behind a portfolio showed: its gain, its proof, and what its overrides cost."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.methods import gap_in_words, stop_in_words
from portfolios.models import Portfolio, Run
from portfolios.reports.chart import ACCENT, MUTED, Chart, Series
from portfolios.reports.figures import measure_chart, total_budget
from portfolios.services.runs import frozen_problem


@dataclass(frozen=True)
class Proof:
    run: Run
    problem: Problem
    is_current: bool
    """False once the portfolio has been edited since."""

    @property
    def gap(self) -> str:
        return str(gap_in_words(self.run.outcome["value"], self.run.outcome["bound"]))

    @property
    def ending(self) -> str:
        outcome = self.run.outcome
        return "" if outcome["value"] == outcome["bound"] else str(stop_in_words(outcome["stopped_by"]))

    @property
    def baseline(self) -> dict[str, Any] | None:
        """The figures of the plan that was optimized, unless value has been measured otherwise since."""
        baseline: dict[str, Any] = self.run.submission.baseline
        return baseline if baseline["footing"] == [self.problem.years, self.problem.benefit_years] else None

    @property
    def baseline_budget(self) -> int | None:
        budgets = self.run.submission.baseline["budgets"]
        return total_budget(self.problem, {name: row[: self.problem.years] for name, row in budgets.items()})

    def baseline_problem(self) -> Problem:
        """The plan that was optimized, with its own budgets, over this run's horizon."""
        problem, budgets = frozen_problem(self.run.submission), self.run.submission.baseline["budgets"]
        fitted = {name: [*row, *[None] * problem.years][: problem.years] for name, row in budgets.items()}
        return replace(problem, budgets=fitted)

    @cached_property
    def free(self) -> Run | None:
        """The same optimization without the overrides, if there were any."""
        return self.run.submission.runs.filter(kind=Run.Kind.FREE).defer("schedule").first()

    @property
    def override_cost(self) -> float:
        return max(0.0, self.free.outcome["value"] - self.run.outcome["value"]) if self.free else 0.0


def proof_of(portfolio: Portfolio, problem: Problem) -> Proof | None:
    run = Run.objects.with_submission().defer("schedule").filter(result=portfolio).first()
    return Proof(run, problem, run.result_revision == portfolio.revision) if run else None


def risk_chart(portfolio: Portfolio, judged: Evaluation, proof: Proof | None) -> Chart:
    """The cumulative curve, over the dashed one of the plan that it was optimized from."""
    series = [Series(portfolio.name, judged.cumulative_risk)]
    if baseline := proof and proof.baseline:
        series.append(Series(_("Before: %s") % baseline["name"], baseline["cumulative_risk"], "dashed", MUTED))
    return measure_chart(judged.problem, "cumulative", False, series)


def convergence_chart(run: Run) -> Chart:
    # The first, poor plans would stretch the axis until value and bound could not be told apart.
    rows = [row for row in run.progress if row[1] >= 0.95 * run.progress[-1][1]]
    seconds, values, bounds = zip(*rows, strict=True) if rows else ((), (), ())
    return Chart(
        id="convergence",
        title=_("Value and upper bound"),
        period_name=_("Time"),
        periods=[f"{moment:.2f} s" for moment in seconds],
        x=seconds,
        x_unit=" s",
        from_zero=False,
        series=[
            Series(_("Best plan so far"), values, "line", ACCENT),
            Series(_("No plan can beat"), bounds, "dashed", MUTED),
        ],
    )
