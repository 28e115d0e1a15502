"""Two to six portfolios side by side, the first as the baseline."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.evaluation import unlimited
from optimizer.messages import Message, words
from optimizer.model import MONTHS_PER_YEAR, Ints, ints, tidy
from portfolios.models import Portfolio
from portfolios.reports.display.chart import MUTED, PALETTE, Chart, Series
from portfolios.reports.display.figures import measure_titles, synergy_value
from portfolios.reports.display.measures import Measures
from portfolios.reports.display.units import COUNT, NUMBER, Money, Share, Unit
from portfolios.reports.remembered import account_of, per_language
from portfolios.reports.results.common_horizon import CommonHorizon, Side, caveats, is_valued_otherwise
from portfolios.reports.results.moves import Move, moves_between
from portfolios.reports.results.proof import Proof, proofs_of
from portfolios.reports.results.result import quoted

MOST_PORTFOLIOS = 6


@dataclass(frozen=True)
class Line:
    """One figure for every side."""

    label: str
    values: Sequence[float | None]
    unit: Unit

    def cells(self) -> list[tuple[float | None, float | None]]:
        """Each value, with its difference from the baseline's."""
        base = self.values[0]
        return [
            (value, None if not place or base is None or value is None else value - base)
            for place, value in enumerate(self.values)
        ]

    def row(self) -> list[Any]:
        """For a file: the values, and then the differences."""
        raw = [*self.values, *(difference for _value, difference in self.cells()[1:])]
        return [self.unit.heading(self.label), *(None if one is None else self.unit.figure(one) for one in raw)]


class Comparison:
    """All are valued as the newest is: its score and assumptions are the planner's latest word."""

    def __init__(self, plans: Sequence[tuple[Portfolio, Problem]]) -> None:
        newest = max(range(len(plans)), key=lambda place: plans[place][0].pk)
        self.horizon = CommonHorizon.of([problem for _portfolio, problem in plans], judge=plans[newest][1])
        uses = Counter(portfolio.name for portfolio, _problem in plans)
        self.sides = []
        for (portfolio, problem), colour in zip(plans, (MUTED, *PALETTE), strict=False):
            name = f"{portfolio.name} (#{portfolio.pk})" if uses[portfolio.name] > 1 else portfolio.name
            self.sides.append(self.horizon.side(portfolio, problem, name, colour))
        self.baseline, *self.others = self.sides
        self.judge = self.sides[newest]
        self.measures = Measures(self.judge.judged.problem)
        currencies = {side.own.currency for side in self.sides} - {""}
        self.money = Money(currency=currencies.pop() if len(currencies) == 1 else "")

    @cached_property
    def value(self) -> Unit:
        if not self.measures.worth.is_share:
            return NUMBER
        return Share(whole=unlimited(self.judge.judged.problem).value)

    def caveats(self) -> list[str]:
        found = list(dict.fromkeys(caveat for other in self.others for caveat in caveats(self.baseline, other)))
        if revalued := [
            f"“{side.name}”" for side in self.sides if side is not self.judge and is_valued_otherwise(side)
        ]:
            text = _(
                "The scores, or the assumptions behind the value, differ. Every plan is valued here as “%(judge)s” "
                "is, so the value of %(others)s is not the one on its own pages."
            )
            found.insert(0, text % {"judge": self.judge.name, "others": words.joined(revalued)})
        return found

    def assumptions(self) -> list[str]:
        """Those under which each plan was made, while its proof holds."""
        given = [
            (side, proof.assumptions if proof and proof.is_current else side.assumptions)
            for side, proof in self._proofs
        ]
        return [f"“{side.name}”: {' '.join(sentences)}" for side, sentences in given if sentences]

    def concerns(self) -> list[tuple[Side, Proof]]:
        """The sides whose runs raised any."""
        return [(side, proof) for side, proof in self._proofs if proof and proof.concerns]

    @cached_property
    def _proofs(self) -> list[tuple[Side, Proof | None]]:
        return list(zip(self.sides, proofs_of([(side.portfolio, side.stored) for side in self.sides]), strict=True))

    def headline(self) -> list[Line]:
        sides = self.sides
        lines = [
            Line(_("Spend"), [side.spend for side in sides], self.money),
            Line(_("Budget"), [side.budget for side in sides], self.money),
            Line(_("Projects funded"), [side.judged.selected for side in sides], COUNT),
            Line(
                _("Value, of what unlimited budgets would give") if self.value != NUMBER else _("Value"),
                [side.value for side in sides],
                self.value,
            ),
        ]
        shared = set(self.baseline.own.position).intersection(*(side.own.position for side in self.others))
        if any(len(side.own.projects) > len(shared) for side in sides):
            values = [tidy(s.project_values[s.own.where(lambda p: p.number in shared)].sum()) for s in sides]
            lines.append(Line(_("Value of the projects that all have"), values, self.value))
        if self.measures.is_risk:
            controlled = [side.judged.cumulative_risk[-1] for side in sides]
            lines.append(Line(_("Risk controlled by the end"), controlled, NUMBER))
        return [*lines, Line(_("Rules broken"), [side.portfolio.breach_count for side in sides], COUNT)]

    def charts(self, yearly: bool) -> list[Chart]:
        """Cost, gains and cumulative gains."""
        return [
            Chart(
                id=measure,
                title=title,
                period_name=_("Year") if yearly else _("Month"),
                periods=self.horizon.periods(yearly),
                periods_in_year=1 if yearly else MONTHS_PER_YEAR,
                unit=self.money if measure == "cost" else self.measures.gains,
                series=[
                    Series(
                        side.name,
                        side.series(measure, yearly),
                        "dashed" if side is self.baseline else "line",
                        side.colour,
                    )
                    for side in self.sides
                ],
            )
            for measure, title in measure_titles(self.measures).items()
        ]

    def year_spends(self) -> list[Line]:
        by_year = zip(*(side.series("cost", yearly=True) for side in self.sides), strict=True)
        return [Line(year, row, self.money) for year, row in zip(self.horizon.periods(True), by_year, strict=True)]

    def area_spends(self) -> list[Line]:
        lines = [
            Line(area, [side.spend_of(rows) for side, rows in members], self.money) for area, members in self._areas
        ]
        return _by_difference(lines)

    def area_values(self) -> list[Line]:
        """Synergy belongs to no area, and gets a line of its own."""
        lines = [
            Line(area, [tidy(side.project_values[rows].sum()) for side, rows in members], self.value)
            for area, members in self._areas
        ]
        synergy = [synergy_value(side.value, side.project_values) for side in self.sides]
        return [*_by_difference(lines), *[Line(_("Synergy"), synergy, self.value)] * any(synergy)]

    @cached_property
    def _areas(self) -> list[tuple[str, list[tuple[Side, Ints]]]]:
        groups = [_by_area(side.own) for side in self.sides]
        return [
            (area, [(side, group.get(area, ints([]))) for side, group in zip(self.sides, groups, strict=True)])
            for area in sorted(set().union(*groups), key=words.natural_key)
        ]

    def verdict(self, other: Side) -> list[Message]:
        """In money. Only between plans that count it alike; the tables serve the others."""
        old, new = self.baseline.stored, other.stored
        is_alike = (old.calendar, old.units) == (new.calendar, new.units)
        return account_of(other.own, self.baseline.own).verdict(quoted(self.baseline.name)) if is_alike else []

    def moves(self, other: Side) -> list[Move]:
        return moves_between(self.baseline, other)

    def sheets(self) -> dict[str, list[list[Any]]]:
        """The whole comparison as tables."""
        names = [side.name for side in self.sides]
        header = [*names, *(_("%s, difference") % name for name in names[1:])]

        def table(title: str, lines: Sequence[Line]) -> list[list[Any]]:
            return [[title, *header], *(line.row() for line in lines)]

        changes = [
            [
                side.name,
                move.project.number,
                move.project.description,
                move.project.area,
                move.label,
                move.before,
                move.after,
                self.value.figure(move.effect),
                self.money.figure(move.amount),
            ]
            for side in self.others
            for move in self.moves(side)
        ]
        columns = [
            *(_("Portfolio"), _("Project"), _("Description"), _("Area"), _("Change"), _("Baseline"), _("Start")),
            self.value.heading(_("Effect on value")),
            self.money.heading(_("Cost")),
        ]
        concerns = [f"“{side.name}”: {one.statement}" for side, proof in self.concerns() for one in proof.concerns]
        footing = [_("Baseline: %s") % names[0], self.horizon.statement(), *self.caveats(), *concerns]
        cost, gain, curve = self.charts(yearly=False)
        return {
            _("Summary"): table(_("Figure"), self.headline()),
            _("Changes"): [columns, *changes],
            _("Spend by year"): table(_("Year"), self.year_spends()),
            _("Spend by area"): table(_("Area"), self.area_spends()),
            _("Value by area"): table(_("Area"), self.area_values()),
            _("Footing"): [[text] for text in (*footing, *self.assumptions())],
            cost.title: cost.rows(),
            # A sheet's name has at most 31 characters.
            gain.title if self.measures.is_risk else _("Gains by month"): gain.rows(),
            curve.title if self.measures.is_risk else _("Cumulative gains"): curve.rows(),
        }


def _by_difference(lines: Sequence[Line]) -> list[Line]:
    """The largest first."""
    return sorted(lines, key=lambda line: -max(abs(difference or 0) for _value, difference in line.cells()))


@per_language
def _by_area(problem: Problem) -> dict[str, Ints]:
    no_area = _("No area")
    return problem.grouped(lambda project: [project.area or no_area])
