"""What the run behind a portfolio showed: its concerns, its proof, and what its overrides or its strict order cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import (
    AS_GOOD,
    Concern,
    concerns,
    has_schedule,
    judged_like,
    less_reserve,
    proof_assumptions,
    relaxed_limits,
)
from optimizer.messages import Amount, Text, text_from_data, words
from optimizer.methods import gap_in_words, relative_gap, stop_in_words
from portfolios.models import Portfolio, Run, Submission
from portfolios.reports.display.chart import ACCENT, MUTED, Chart, Series
from portfolios.reports.display.units import Unit, value_unit
from portfolios.reports.remembered import per_pair
from portfolios.services.optimizing.run_inputs import concerns_of, frozen_problem, run_input, source_problem
from portfolios.services.optimizing.unfinished import REASSURING_GAP, UNFINISHED, is_unfinished
from portfolios.services.panel import as_saved


class ShownConcern(NamedTuple):
    code: str
    statement: Text
    remedy: Text
    applies: bool
    """Whether PPS can apply the remedy. Otherwise the planner has something to supply."""
    is_slight: bool = False

    @property
    def route(self) -> str:
        """Where they do that."""
        return {"no_scores": "scoring", "too_large": "projects"}.get(self.code, "budgets")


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
        return "" if outcome["value"] == outcome["bound"] else ending_of(self.run)

    @property
    def unit(self) -> Unit:
        """Of the run's own values, whatever the portfolio's score has become."""
        return value_unit(self.run.submission.full_value)

    @cached_property
    def concerns(self) -> list[ShownConcern]:
        """Once it is edited, those of the run that still hold. They have no remedies, which would drop the edits."""
        if self.is_current:
            return shown_concerns(self.run)
        if not (raised := {concern.code for concern in _about_the_plan(self.run)}):
            return []
        found = _after_edits(self.problem, frozen_problem(self.run.submission), self.run)
        return [ShownConcern(c.code, c.statement, "", False, c.is_slight) for c in found if c.code in raised]

    @property
    def has_remedies(self) -> bool:
        return any(concern.applies for concern in self.concerns)

    @property
    def has_doubts(self) -> bool:
        return not all(concern.is_slight for concern in self.concerns)

    @property
    def is_reassuring(self) -> bool:
        outcome = self.run.outcome
        is_close = outcome["bound"] is not None and relative_gap(outcome["value"], outcome["bound"]) <= REASSURING_GAP
        is_kept = not any(map(outcome.get, ("overspend", "broken", "shortfalls")))
        return self.is_current and is_close and is_kept and not self.has_doubts

    @property
    def against_lists(self) -> dict[str, Any]:
        """As `Worth.verdict` and the workbook take it."""
        if not self.is_current:
            return {}
        baselines = self.run.outcome.get("baselines")
        return {"baselines": baselines, "method": self.run.method, "is_calm": self.run.calm is not None}

    @property
    def changed(self) -> tuple[int, int] | None:
        """How many projects the run changed, and how many a list that is worth more would have."""
        outcome = self.run.outcome
        return (outcome["moved"], outcome["moved_by_list"]) if "moved_by_list" in outcome else None

    @cached_property
    def assumptions(self) -> list[str]:
        return assumptions_of(self.run, self.problem if self.is_current else None)

    @property
    def source_name(self) -> str:
        return str(self.run.submission.baseline["name"])

    @cached_property
    def source(self) -> Problem | None:
        """The plan that was optimized, with its own budgets, judged as this one is. None if it was a mere list."""
        source = as_saved(source_problem(self.run.submission), self.run.submission.baseline.get("saved", {}))
        return judged_like(self.problem, source) if has_schedule(source) else None

    @cached_property
    def companion(self) -> Run | None:
        """The run that went with it: the same without the overrides, or the same list optimized."""
        if self.run.kind != Run.Kind.PLAN or not self.is_current:
            return None
        return self.run.submission.runs.exclude(kind__in=(Run.Kind.PLAN, Run.Kind.FLOOR)).defer("progress").first()

    @property
    def companion_gain(self) -> float:
        return max(0.0, self.companion.outcome["value"] - self.run.outcome["value"]) if self.companion else 0.0

    @property
    def is_as_good_as_companion(self) -> bool:
        return bool(self.companion_gain <= AS_GOOD * abs(self.run.outcome["value"]))


def shown_concerns(run: Run) -> list[ShownConcern]:
    if not is_unfinished(run):
        return _about_the_plan(run)
    if relative_gap(run.outcome["value"], run.outcome["bound"]) > REASSURING_GAP:
        statement = _("The search ran out of time while a clearly better plan was still possible.")
    else:
        statement = _("The search ran out of time, so this plan may change more projects than it has to.")
    return [ShownConcern(UNFINISHED, statement, _("Search for longer"), applies=True), *_about_the_plan(run)]


def _about_the_plan(run: Run) -> list[ShownConcern]:
    """Release 1.0 stored none, nor does every point of a frontier. They are then worked out."""
    if "concerns" not in run.outcome:
        return [
            ShownConcern(c.code, c.statement, c.remedy.label, bool(c.remedy.apply), c.is_slight)
            for c in concerns_of(run)
        ]
    stored = ((one, text_from_data(one["words"])) for one in run.outcome["concerns"])
    return [
        ShownConcern(one["code"], statement, remedy, one["applies"], one.get("is_slight", False))
        for one, (statement, remedy) in stored
    ]


@per_pair
def _after_edits(edited: Problem, _asked: Problem, run: Run) -> list[Concern]:
    """As if the run had been given the edited projects, at the starts that they had then, and had answered thus."""
    asked, source = run_input(run), source_problem(run.submission)
    starts = dict(zip(asked.position, asked.schedule, strict=True)) if asked.date(1) == edited.date(1) else {}
    before = edited.rescheduled(list(map(starts.get, edited.position, edited.schedule)))
    before = less_reserve(replace(before, only_cuts=asked.only_cuts), run.submission.reserve)
    return concerns(before, edited.schedule, source)


def ending_of(run: Run) -> str:
    return str(stop_in_words(run.outcome["stopped_by"], run.method))


def submitted_assumptions(submission: Submission, problem: Problem | None = None) -> Sequence[Text]:
    """Release 1.0 stored none. They then come from the frozen input, unless the same `problem` is at hand."""
    if "assumptions" in submission.baseline:
        return list(text_from_data(submission.baseline["assumptions"]))
    return proof_assumptions(problem or frozen_problem(submission), reserve=submission.reserve)


def assumptions_of(run: Run, problem: Problem | None = None) -> list[str]:
    """What the run's proof takes as given, as far as that is known yet."""
    submission = run.submission
    given: Sequence[Text]
    if run.kind in (Run.Kind.FREE, Run.Kind.FLOOR, Run.Kind.CUT):
        given = proof_assumptions(run_input(run), reserve=submission.reserve)
    else:
        given = submitted_assumptions(submission, problem)
    cents, broken, shortfalls = (run.outcome.get(name, 0) for name in ("overspend", "broken", "shortfalls"))
    overspend = (problem or frozen_problem(submission)).amount(cents) if cents else Amount(0)
    relaxed = relaxed_limits(overspend, broken, shortfalls)
    return list(map(str, [*given, *relaxed]))


def proof_of(portfolio: Portfolio, problem: Problem) -> Proof | None:
    return proofs_of([(portfolio, problem)])[0]


def proofs_of(plans: Sequence[tuple[Portfolio, Problem]]) -> list[Proof | None]:
    found = Run.objects.with_submission().defer("schedule").filter(result__in=[portfolio for portfolio, _ in plans])
    by_result = {run.result_id: run for run in found}
    return [
        Proof(run, problem, run.result_revision == portfolio.revision) if (run := by_result.get(portfolio.pk)) else None
        for portfolio, problem in plans
    ]


def convergence_chart(run: Run) -> Chart:
    # The first, poor plans would stretch the axis until value and bound could not be told apart.
    rows = [row for row in run.progress if row[1] >= run.progress[-1][1] - 0.05 * abs(run.progress[-1][1])]
    seconds, values, bounds = zip(*rows, strict=True) if rows else ((), (), ())
    return Chart(
        id="convergence",
        title=_("Value and upper bound"),
        period_name=_("Time"),
        periods=[words.with_marks(f"{moment:.2f} s") for moment in seconds],
        x=seconds,
        x_unit=" s",
        unit=value_unit(run.submission.full_value),
        from_zero=False,
        series=[
            Series(_("Best plan so far"), values, "line", ACCENT),
            Series(_("No plan can beat"), bounds, "dashed", MUTED),
        ],
    )
