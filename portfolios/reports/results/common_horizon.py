"""Portfolios over the years that they have in common, and how they differ otherwise."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.analysis import OBJECTIVE_FIELDS, Worth, fitted_to_horizon, proof_assumptions, total_budget
from optimizer.messages import words
from optimizer.model import Calendar, Floats, Ints
from optimizer.rolling import as_of
from portfolios.models import Portfolio
from portfolios.reports.display.figures import Measure, measured
from portfolios.reports.display.units import Money
from portfolios.reports.remembered import as_scheduled, per_pair


@dataclass(frozen=True, eq=False)
class Side:
    """One portfolio, seen through the years that all have in common. Its money is in cents, not in its units."""

    portfolio: Portfolio
    stored: Problem
    own: Problem
    """What is left of the stored plan when the common horizon begins, had all gone as planned until then."""
    judged: Evaluation
    """Its horizon ends where the common one does."""
    name: str
    colour: str

    def series(self, measure: Measure, yearly: bool) -> Sequence[float]:
        figures = measured(self.judged, measure, yearly)
        return [cents * self.own.units for cents in figures] if measure == "cost" else figures

    @property
    def value(self) -> float:
        return self.judged.value

    @property
    def project_values(self) -> Floats:
        return self.judged.project_values

    @cached_property
    def assumptions(self) -> list[str]:
        return list(map(str, proof_assumptions(self.stored, reserve=self.portfolio.reserve)))

    @property
    def spend(self) -> int:
        return self.judged.spend * self.own.units

    def spend_of(self, members: Ints) -> int:
        return int(self.judged.spend_of(members).sum()) * self.own.units

    @property
    def budgets(self) -> dict[str, Sequence[int | None]]:
        return {name: row for name, row in self.judged.problem.budgets.items() if set(row) != {None}}

    @property
    def budget(self) -> int | None:
        total = total_budget(self.judged.problem)
        return total and total * self.own.units


@dataclass(frozen=True)
class CommonHorizon:
    calendar: Calendar
    benefit_years: int
    is_shared: bool
    """False where the plans have no budget year in common, and are laid side by side from their own beginnings."""
    judge: Problem
    """The plan whose score and assumptions say what every schedule is worth."""

    @classmethod
    def of(cls, problems: Sequence[Problem], judge: Problem) -> Self:
        calendars = [problem.calendar for problem in problems]
        latest = max(calendars, key=lambda calendar: calendar.date(1))
        years = min(own.years - _years_before(latest, own) for own in calendars)
        if years < 1 or len({own.year_starts for own in calendars}) > 1:
            return cls(replace(latest, years=min(own.years for own in calendars)), 0, is_shared=False, judge=judge)
        benefit_years = judge.benefit_years if len({own.years for own in calendars}) == 1 else 0
        return cls(replace(latest, years=years), benefit_years, is_shared=True, judge=as_of(judge, latest.first_year))

    def side(self, portfolio: Portfolio, problem: Problem, name: str, colour: str) -> Side:
        own = as_of(problem, self.calendar.first_year) if self.is_shared else problem
        years = self.calendar.years
        seen = fitted_to_horizon(self._scored(own), years=years, benefit_years=self.benefit_years, like=self.judge)
        return Side(portfolio, problem, own, as_scheduled(seen), name, colour)

    @property
    def shares_scores(self) -> bool:
        """A higher priority is no gain, as a higher risk under control would be. So all count with the judge's."""
        return Worth(self.judge).is_share

    def _scored(self, problem: Problem) -> Problem:
        if not self.shares_scores:
            return problem
        scores = {project.number: project.risk for project in self.judge.projects}
        if all(scores.get(project.number, project.risk) == project.risk for project in problem.projects):
            return problem
        return replace(problem, projects=[replace(p, risk=scores.get(p.number, p.risk)) for p in problem.projects])

    def periods(self, yearly: bool) -> list[str]:
        labels = self.calendar.year_labels if yearly else self.calendar.month_labels
        if self.is_shared:
            return labels
        counted = _("Year %d") if yearly else _("Month %d")
        return [counted % step for step in range(1, len(labels) + 1)]

    def statement(self) -> str:
        if self.is_shared:
            span = _("All figures are for %s.") % self.calendar.span_label
        else:
            years = words.count(self.calendar.years, "year")
            span = _("The horizons share no year, so each is taken for its own first %s.") % years
        return f"{span} {_('Projects are matched by number.')}"


def _years_before(later: Calendar, own: Calendar) -> int:
    """How many of its own years are over when the later one begins."""
    return own.year_of(later.months_after(own) + 1)


def caveats(baseline: Side, other: Side) -> Iterator[str]:
    """What makes the comparison of these two less than like for like."""
    old, new, names = baseline.own, other.own, {"name": other.name, "baseline": baseline.name}
    if baseline.stored.calendar != other.stored.calendar:
        spans = {"new": other.stored.calendar.span_label, "old": baseline.stored.calendar.span_label}
        yield _("“%(name)s” covers %(new)s and the baseline %(old)s, so values here differ from their own pages.") % (
            names | spans
        )
    for side in (baseline, other):
        if side.own is not side.stored:
            text = _("“%(name)s” counts with what would be left of it in %(month)s, had all gone as planned.")
            yield text % {"name": side.name, "month": side.own.month_label(1)}
    if old.currency != new.currency and old.currency and new.currency:
        yield _("“%(name)s” is in another currency than the baseline. Nothing is converted.") % names
    if baseline.budgets != other.budgets or old.carry_over != new.carry_over:
        sums = {"new": _budget_text(other), "old": _budget_text(baseline)}
        yield _("“%(name)s” has other budgets: %(new)s in all, where the baseline has %(old)s.") % (names | sums)
    if extra := new.position.keys() - old.position.keys():
        yield _("Only “%(name)s”, and not the baseline, has %(projects)s.") % (names | {"projects": words.named(extra)})
    if missing := old.position.keys() - new.position.keys():
        yield _("“%(name)s” lacks the baseline's %(projects)s.") % (names | {"projects": words.named(missing)})
    if changed := _with_other_figures(new, old):
        what = {"score": str(Worth(new).score_name).lower(), "projects": words.named(changed)}
        yield _("“%(name)s” has another %(score)s or cost for %(projects)s.") % (names | what)


@per_pair
def _with_other_figures(new: Problem, old: Problem) -> list[str]:
    """The projects that both have, but with another score or cost."""
    shared = (project for project in new.projects if project.number in old.position)
    pairs = ((project, old.projects[old.position[project.number]]) for project in shared)
    return [after.number for after, before in pairs if (after.risk, after.costs) != (before.risk, before.costs)]


def is_valued_otherwise(side: Side) -> bool:
    """Than on its own pages, for a reason other than the horizon."""
    own, seen = side.own, side.judged.problem
    settings = (*OBJECTIVE_FIELDS, "benefit_years")
    return any(getattr(own, name) != getattr(seen, name) for name in settings) or bool((own.risks != seen.risks).any())


def _budget_text(side: Side) -> str:
    return _("no limit") if side.budget is None else Money(currency=side.own.currency).short(side.budget)
