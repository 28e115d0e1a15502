"""A plan as its pages tell it: first the money, then the value, then the concerns and the proof."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.analysis import (
    CHANGE_NAMES,
    Account,
    Change,
    ChangeKind,
    account,
    grouping,
    has_schedule,
    judged_like,
    total_budget,
)
from optimizer.messages import Message, Text
from portfolios.models import Portfolio, Run
from portfolios.reports.display.chart import MUTED, Chart, Series
from portfolios.reports.display.figures import measure_chart
from portfolios.reports.display.measures import Measures
from portfolios.reports.remembered import as_scheduled, per_pair
from portfolios.reports.results.proof import Proof, proof_of
from portfolios.reports.results.reserve import Reserve

_account = per_pair(account)


class MoneyRow(NamedTuple):
    """A year or an area."""

    name: Text
    budget: int | None
    spend: int
    more: int | None
    """Than the source spends."""
    tallies: list[tuple[int, int]]
    """Projects and cents, under each of the table's headings."""


class MoneyTable(NamedTuple):
    headings: list[Text]
    rows: list[MoneyRow]
    has_budgets: bool = False


@dataclass(frozen=True)
class MoneyReport:
    """An account, laid out in tables. Kinds of change that did not occur get no column."""

    account: Account
    source_name: str = ""

    @property
    def sentences(self) -> list[Message]:
        return self.account.verdict(self.source_name)

    @property
    def changes(self) -> list[Change]:
        return self.account.changes

    @cached_property
    def by_year(self) -> MoneyTable:
        years = self.account.by_year()
        rows = [
            MoneyRow(
                year.label,
                year.budget,
                year.spend,
                None if year.source_spend is None else year.spend - year.source_spend,
                [year.changes[kind] for kind in self._kinds] if self.account.source else [year.started],
            )
            for year in years
        ]
        return MoneyTable(self._headings(_("Starting")), rows, any(year.budget is not None for year in years))

    @cached_property
    def group_column(self) -> str:
        return grouping(self.account.plan)

    @cached_property
    def by_group(self) -> MoneyTable:
        rows = [
            MoneyRow(
                group.name,
                None,
                group.spend,
                None if group.source_spend is None else group.spend - group.source_spend,
                [group.changes[kind] for kind in self._kinds]
                if self.account.source
                else [group.funded, group.unfunded],
            )
            for group in self.account.by_group(self.group_column)
        ]
        return MoneyTable(self._headings(_("Funded"), _("Unfunded")), rows)

    def _headings(self, *without_source: str) -> list[Text]:
        return [CHANGE_NAMES[kind]() for kind in self._kinds] if self.account.source else list(without_source)

    @cached_property
    def _kinds(self) -> list[ChangeKind]:
        return [kind for kind, tally in self.account.tallies.items() if tally.projects]


@dataclass(frozen=True, eq=False)
class PlanReport:
    portfolio: Portfolio
    problem: Problem
    proof: Proof | None
    source: Problem | None
    """What it is set against, judged as it is."""
    source_name: str

    @classmethod
    def of(cls, portfolio: Portfolio, problem: Problem) -> "PlanReport":
        """Against the plan that it was optimized from, if any."""
        proof = proof_of(portfolio, problem)
        return cls(portfolio, problem, proof, proof.source if proof else None, proof.source_name if proof else "")

    def against(self, other: Problem | None, name: str) -> "PlanReport":
        source = judged_like(self.problem, other) if other and has_schedule(other) else None
        return replace(self, source=source, source_name=name)

    @cached_property
    def judged(self) -> Evaluation:
        return as_scheduled(self.problem)

    @cached_property
    def measures(self) -> Measures:
        return Measures(self.problem)

    @cached_property
    def money(self) -> MoneyReport:
        return MoneyReport(_account(self.problem, self.source), quoted(self.source_name))

    @cached_property
    def reserve(self) -> Reserve:
        return Reserve(self.problem, self.portfolio.reserve)

    @property
    def budget(self) -> int | None:
        return total_budget(self.problem)

    @cached_property
    def source_value(self) -> float | None:
        return self._before.value if self._before else None

    @property
    def value_sentences(self) -> list[Message]:
        lists, changed = (self.proof.against_lists, self.proof.changed) if self.proof else ({}, None)
        source, name = self.source if self._before else None, quoted(self.source_name)
        return self.measures.worth.verdict(self.judged.value, source=source, source_name=name, changed=changed, **lists)

    def curve_chart(self) -> Chart:
        series = [Series(self.portfolio.name, self.judged.cumulative_risk)]
        if self._before:
            series.append(Series(_("Before: %s") % self.source_name, self._before.cumulative_risk, "dashed", MUTED))
        return measure_chart(self.problem, "cumulative", False, series)

    @cached_property
    def _before(self) -> Evaluation | None:
        """The source's figures, if they can stand beside this plan's. The comparison serves plans of other years."""
        return as_scheduled(self.source) if self.source and self.source.calendar == self.problem.calendar else None

    @cached_property
    def optimized(self) -> MoneyReport | None:
        """For a plan that follows its list strictly: the optimized one, against it."""
        run = self.proof and self.proof.companion
        if run and run.kind == Run.Kind.OPTIMIZED and run.outcome:
            return MoneyReport(Account(self.problem.rescheduled(run.schedule), self.problem), _("this plan"))
        return None


def quoted(name: str) -> str:
    return f"“{name}”"
