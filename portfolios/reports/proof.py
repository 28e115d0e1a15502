"""What the run behind a portfolio showed: its gain, its proof, and what its overrides cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.analysis import fitted_budgets, proof_assumptions, relaxed_limits, total_budget, without_overrides
from optimizer.messages import Text, text_from_data
from optimizer.methods import gap_in_words, stop_in_words
from portfolios.models import Portfolio, Run, Submission
from portfolios.reports.chart import ACCENT, MUTED, Chart, Series
from portfolios.reports.figures import measure_chart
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

    @cached_property
    def assumptions(self) -> list[str]:
        return assumptions_of(self.run, self.problem if self.is_current else None)

    @property
    def baseline(self) -> dict[str, Any] | None:
        """The figures of the plan that was optimized, unless value has been measured otherwise since."""
        baseline: dict[str, Any] = self.run.submission.baseline
        return baseline if baseline["footing"] == [self.problem.years, self.problem.benefit_years] else None

    @cached_property
    def baseline_budget(self) -> int | None:
        return total_budget(self._with_baseline_budgets(self.problem))

    def baseline_problem(self) -> Problem:
        """The plan that was optimized, with its own budgets, over this run's horizon."""
        return self._with_baseline_budgets(frozen_problem(self.run.submission))

    def _with_baseline_budgets(self, problem: Problem) -> Problem:
        baseline = self.run.submission.baseline
        carry_over = baseline.get("carry_over", problem.carry_over)  # release 1.0 did not store it
        return replace(problem, budgets=fitted_budgets(baseline["budgets"], problem.years), carry_over=carry_over)

    @cached_property
    def free(self) -> Run | None:
        """The same optimization without the overrides, if there were any."""
        return self.run.submission.runs.filter(kind=Run.Kind.FREE).defer("schedule").first()

    @property
    def override_cost(self) -> float:
        return max(0.0, self.free.outcome["value"] - self.run.outcome["value"]) if self.free else 0.0


def submitted_assumptions(submission: Submission, problem: Problem | None = None) -> Sequence[Text]:
    """Release 1.0 stored none. They then come from the frozen input, unless the same `problem` is at hand."""
    if "assumptions" in submission.baseline:
        return list(text_from_data(submission.baseline["assumptions"]))
    return proof_assumptions(problem or frozen_problem(submission), reserve=submission.reserve)


def assumptions_of(run: Run, problem: Problem | None = None) -> list[str]:
    """What the run's proof takes as given, as far as that is known yet."""
    submission = run.submission
    given: Sequence[Text]
    if run.kind == Run.Kind.FREE:
        given = proof_assumptions(without_overrides(frozen_problem(submission)), reserve=submission.reserve)
    else:
        given = submitted_assumptions(submission, problem)
    relaxed = relaxed_limits(run.outcome.get("overspend", 0), run.outcome.get("broken", 0))
    return list(map(str, [*given, *relaxed]))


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
