"""Put portfolios on a common footing, and say how they differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem, evaluate
from optimizer.messages import words
from optimizer.model import OUT, Floats, Ints, tidy
from portfolios.models import Portfolio
from portfolios.reports.figures import Measure, measured, overall_budget


@dataclass(frozen=True, eq=False)
class Side:
    """One portfolio, seen through the years that all have in common."""

    portfolio: Portfolio
    own: Problem
    judged: Evaluation
    """Its horizon ends where the common one does."""
    skipped_years: int
    """Of its own, before the common horizon begins."""
    name: str
    colour: str

    def series(self, measure: Measure, yearly: bool) -> Sequence[float]:
        return measured(self.judged, measure, yearly)[self.skipped_years * (1 if yearly else 12) :]

    @cached_property
    def value(self) -> float:
        return tidy(self.judged.value - sum(self.judged.cumulative_risk[: 12 * self.skipped_years]))

    @cached_property
    def project_values(self) -> Floats:
        problem, starts = self.judged.problem, self.judged.starts
        months_before = np.maximum(0, 12 * self.skipped_years + 1 - starts - problem.durations)
        return self.judged.project_values - np.where(starts == OUT, 0, problem.risks * months_before)

    @property
    def spend(self) -> int:
        return int(sum(self.series("cost", yearly=True)))

    def spend_of(self, members: Ints) -> int:
        return int(self.judged.spend_of(members)[12 * self.skipped_years :].sum())

    @property
    def budgets(self) -> dict[str, Sequence[int | None]]:
        rows = {name: row[self.skipped_years :] for name, row in self.judged.problem.budgets.items()}
        return {name: row for name, row in rows.items() if set(row) != {None}}

    @property
    def budget(self) -> int | None:
        years = overall_budget(self.judged.problem)[self.skipped_years :]
        return None if None in years else sum(filter(None, years))


@dataclass(frozen=True)
class Footing:
    first_year: int | None
    """None where the horizons have no year in common, and are laid side by side from their own first years."""
    years: int
    benefit_years: int

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> "Footing":
        first, end = max(p.first_year for p in problems), min(p.first_year + p.years for p in problems)
        is_alike = len({(p.first_year, p.years, p.benefit_years) for p in problems}) == 1
        if first >= end:
            return cls(None, min(p.years for p in problems), 0)
        return cls(first, end - first, problems[0].benefit_years if is_alike else 0)

    def side(self, portfolio: Portfolio, problem: Problem, name: str, colour: str) -> Side:
        skipped = (self.first_year or problem.first_year) - problem.first_year
        years, seen = skipped + self.years, problem
        if (years, self.benefit_years) != (problem.years, problem.benefit_years):
            budgets = {row: amounts[:years] for row, amounts in problem.budgets.items()}
            seen = replace(problem, years=years, budgets=budgets, benefit_years=self.benefit_years, freeze_before=1)
        return Side(portfolio, problem, evaluate(seen), skipped, name, colour)

    def periods(self, yearly: bool) -> list[str]:
        steps = range(1, (self.years if yearly else 12 * self.years) + 1)
        if self.first_year is None:
            return [(_("Year %d") if yearly else _("Month %d")) % step for step in steps]
        return [
            str(self.first_year + step - 1) if yearly else words.month_label(self.first_year, step) for step in steps
        ]

    def statement(self) -> str:
        if self.first_year is None:
            span = _("The horizons share no year, so each is taken for its own first %s.") % words.count(
                self.years, "year"
            )
        else:
            span = _("All figures are for %(first)d–%(last)d.") % {
                "first": self.first_year,
                "last": self.first_year + self.years - 1,
            }
        return f"{span} {_('Each portfolio counts with its own risks and costs, and projects are matched by number.')}"


def caveats(baseline: Side, other: Side) -> Iterator[str]:
    """What makes the comparison of these two less than like for like."""
    old, new, names = baseline.own, other.own, {"name": other.name, "baseline": baseline.name}
    if (old.first_year, old.years) != (new.first_year, new.years):
        spans = {key: f"{p.first_year}–{p.first_year + p.years - 1}" for key, p in (("new", new), ("old", old))}
        yield _("“%(name)s” covers %(new)s and the baseline %(old)s, so values here differ from their own pages.") % (
            names | spans
        )
    if old.benefit_years != new.benefit_years:
        yield _("“%(name)s” and the baseline count different benefit years, so none are counted here.") % names
    if baseline.budgets != other.budgets or old.carry_over != new.carry_over:
        sums = {
            key: _("no limit") if s.budget is None else words.money(s.budget)
            for key, s in (("new", other), ("old", baseline))
        }
        yield _("“%(name)s” has other budgets: %(new)s in all, where the baseline has %(old)s.") % (names | sums)
    if extra := new.position.keys() - old.position.keys():
        yield _("Only “%(name)s”, and not the baseline, has %(projects)s.") % (names | {"projects": words.named(extra)})
    if missing := old.position.keys() - new.position.keys():
        yield _("“%(name)s” lacks the baseline's %(projects)s.") % (names | {"projects": words.named(missing)})
    pairs = (
        (project, old.projects[old.position[project.number]])
        for project in new.projects
        if project.number in old.position
    )
    if changed := [after.number for after, before in pairs if (after.risk, after.costs) != (before.risk, before.costs)]:
        yield _("“%(name)s” has another risk or cost for %(projects)s.") % (names | {"projects": words.named(changed)})
