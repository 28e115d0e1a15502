"""What a frontier's runs say so far."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.analysis import (
    CUT_PERCENT,
    Account,
    Change,
    Saving,
    Tally,
    has_schedule,
    missed_floors,
    raised_budgets,
    saving,
    scaled,
)
from optimizer.messages import Message, Text, language, words
from optimizer.methods import relative_gap
from optimizer.model import RowKind
from portfolios.models import Run, Submission
from portfolios.reports.display.chart import INK, MUTED, Chart, Series
from portfolios.reports.display.measures import Measures
from portfolios.reports.results.proof import shown_concerns, submitted_assumptions

LOOSE_GAP_PERCENT = 1


class CutReport(NamedTuple):
    percent: int
    sentences: list[Message]
    changes: list[Change]
    concerns: list[Text]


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

    @property
    def has_curve(self) -> bool:
        """The cuts come last, and what it says of today's value need not wait for them."""
        return all(run.kind == Run.Kind.CUT for run in self.active)

    @property
    def fingerprint(self) -> str:
        """It changes whenever a finding can, so the page keeps those that are slow to work out under it."""
        plans = [(run.pk, run.outcome.get("value")) for run in self.runs]
        return f"{self.submission.token} {self.submission.source_id} {language().code} {plans}"

    @cached_property
    def points(self) -> list[Run]:
        """Those that have a plan. The search for today's value gives one too, unless a point is already there."""
        found: dict[float, Run] = {}
        for run in self.runs:
            if run.outcome and run.kind != Run.Kind.CUT:
                found.setdefault(run.percent, run)
        return list(found.values())

    @cached_property
    def cuts(self) -> list[Run]:
        """Today's plan with work only delayed or dropped. There are none for a mere list."""
        return [run for run in self.runs if run.kind == Run.Kind.CUT]

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.problem)

    def rows(self) -> list[tuple[Run, float | None]]:
        """With each one's proven gap."""
        shown = (run for run in self.runs if run in self.points or run.kind in (Run.Kind.POINT, Run.Kind.CUT))
        return [(run, _gap_percent(run)) for run in shown]

    def loose_points(self) -> str:
        """The budgets at which the proof leaves room for a plan that is visibly better."""
        percents = dict.fromkeys(run.percent for run, gap in self.rows() if gap and gap > LOOSE_GAP_PERCENT)
        return words.listing(words.with_marks(f"{percent:g}%") for percent in percents)

    def assumptions(self) -> list[str]:
        return list(map(str, [*submitted_assumptions(self.submission), *raised_budgets(self.points)]))

    def warnings(self) -> list[str]:
        """Those of the plan at the full budgets, such as what it drops for being too long."""
        full = self._at(100)
        return [*(full.warnings if full else []), *map(str, missed_floors(self.problem, self.points))]

    def chart(self) -> Chart:
        today, values = self.submission.baseline["value"], {run.percent: run.outcome["value"] for run in self.points}
        percents = sorted({100, *values, *(run.percent for run in self.runs)})
        series = [Series(_("Optimized"), [values.get(percent) for percent in percents])]
        if cut_values := {run.percent: run.outcome["value"] for run in self.cuts if run.outcome}:
            cut_values[100] = today
            series.append(Series(_("Only delaying and dropping"), list(map(cut_values.get, percents)), "dashed", MUTED))
        if has_schedule(self.problem):
            series.append(Series(_("Today's plan"), [today if p == 100 else None for p in percents], "point", INK))
        return Chart(
            id="frontier",
            title=_("Value against budget"),
            period_name=_("Budget"),
            periods=[words.with_marks(f"{percent:g}%") for percent in percents],
            x=percents,
            x_unit="%",
            from_zero=False,
            unit=self.measures.value,
            series=series,
        )

    @cached_property
    def saving(self) -> Saving[Run] | None:
        return saving(self.problem, self.points)

    @property
    def advanced_to_save(self) -> Tally | None:
        """The work that the cheaper plan starts earlier than today's, if any."""
        tally = self._against(self.problem, self.saving.point).tallies["advanced"] if self.saving else Tally()
        return tally if tally.projects else None

    @cached_property
    def cut(self) -> CutReport | None:
        """Of today's plan. A mere list has none, so its plans at the two budgets are set against each other."""
        percent = 100 - CUT_PERCENT
        if self.cuts:
            before, after = self.problem, next((r for r in self.cuts if r.percent == percent and r.outcome), None)
        elif full := self._at(100):
            before, after = self.problem.rescheduled(full.schedule), self._at(percent)
        else:
            return None
        if after is None:
            return None
        name = _("today's plan") if self.cuts else _("the plan at the full budgets")
        value = self.measures.worth.verdict(after.outcome["value"], source=before, source_name=name)
        found = self._against(before, after)
        concerns = [concern.statement for concern in shown_concerns(after)]
        if self.cuts and after.outcome["stopped_by"] == "time":
            concerns.append(_("The search ran out of time, so this plan may change more projects than it has to."))
        return CutReport(CUT_PERCENT, [*found.verdict(name), *value], found.changes, concerns)

    def _against(self, before: Problem, run: Run) -> Account:
        return Account(scaled(self.problem, run.percent).rescheduled(run.schedule), before)

    def prices(self) -> dict[str, Any] | None:
        """The value that a round sum of extra money would add, by budget and year. None if all are zero."""
        full = self._at(100)
        prices = full.outcome["prices"] if full else {}
        if not any(map(any, prices.values())):
            return None
        caps = (self.problem.budgets[name] for name in self.problem.rows_of(RowKind.CAP, RowKind.FUND))
        largest = max((abs(cents or 0) for row in caps for cents in row), default=0)
        unit = 10 ** max(0, len(str(largest // 100)) - 3)
        best = max(price for row in prices.values() for price in row)
        rows = [(name, [(price * unit, price / best) for price in row]) for name, row in prices.items()]
        return {"cents": 100 * unit, "rows": rows}

    def _at(self, percent: float) -> Run | None:
        return next((run for run in self.points if run.percent == percent), None)


def _gap_percent(run: Run) -> float | None:
    """Rounded up to the three decimals shown, so that "at most" stays true."""
    if run.outcome.get("bound") is None:
        return None
    percent = 100 * relative_gap(run.outcome["value"], run.outcome["bound"])
    return math.ceil(round(1000 * percent, 4)) / 1000
