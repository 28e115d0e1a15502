"""Two to six portfolios side by side, the first as the baseline."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import tidy
from portfolios.models import Portfolio
from portfolios.reports.chart import MUTED, PALETTE, Chart, Series, exact
from portfolios.reports.common_horizon import CommonHorizon, Side, caveats
from portfolios.reports.figures import measure_titles

MOST_PORTFOLIOS = 6
MOVE_KINDS = {
    "added": gettext_lazy("Added"),
    "dropped": gettext_lazy("Dropped"),
    "advanced": gettext_lazy("Advanced"),
    "delayed": gettext_lazy("Delayed"),
    "revalued": gettext_lazy("Same start, other value"),
}
Figure = Decimal | float | int | None


class Move(NamedTuple):
    project: Project
    kind: str
    before: str
    after: str
    effect: float
    owner: Portfolio
    """One that has the project."""

    @property
    def label(self) -> str:
        return str(MOVE_KINDS[self.kind])


@dataclass(frozen=True)
class Line:
    """One figure for every side."""

    label: str
    values: list[Figure]

    def cells(self) -> list[tuple[Figure, Figure]]:
        """Each value, with its difference from the baseline's."""
        base: Any = self.values[0]
        return [
            (value, None if not place or None in (base, value) else value - base)
            for place, value in enumerate(self.values)
        ]


class Comparison:
    def __init__(self, plans: Sequence[tuple[Portfolio, Problem]]) -> None:
        self.horizon = CommonHorizon.of([problem for _portfolio, problem in plans])
        uses = Counter(portfolio.name for portfolio, _problem in plans)
        self.sides = []
        for (portfolio, problem), colour in zip(plans, (MUTED, *PALETTE), strict=False):
            name = f"{portfolio.name} (#{portfolio.pk})" if uses[portfolio.name] > 1 else portfolio.name
            self.sides.append(self.horizon.side(portfolio, problem, name, colour))
        self.baseline, *self.others = self.sides

    def caveats(self) -> list[str]:
        return [caveat for other in self.others for caveat in caveats(self.baseline, other)]

    def assumptions(self) -> list[str]:
        return [f"“{side.name}”: {side.assumptions}" for side in self.sides if side.assumptions]

    def headline(self) -> list[Line]:
        sides = self.sides
        lines = [
            Line(_("Value"), [side.value for side in sides]),
            Line(_("Risk controlled by the end"), [side.judged.cumulative_risk[-1] for side in sides]),
            Line(_("Spend"), [exact(side.spend) for side in sides]),
            Line(_("Budget"), [None if side.budget is None else exact(side.budget) for side in sides]),
            Line(_("Projects selected"), [side.judged.selected for side in sides]),
            Line(_("Rules broken"), [side.portfolio.breach_count for side in sides]),
        ]
        shared = set.intersection(*(set(side.own.position) for side in sides))
        if any(len(side.own.projects) > len(shared) for side in sides):
            values: list[Figure] = [
                tidy(s.project_values[s.own.where(lambda p: p.number in shared)].sum()) for s in sides
            ]
            lines.insert(1, Line(_("Value of the projects that all have"), values))
        return lines

    def charts(self, yearly: bool) -> list[Chart]:
        return [
            Chart(
                id=measure,
                title=title,
                period_name=_("Year") if yearly else _("Month"),
                periods=self.horizon.periods(yearly),
                is_money=measure == "cost",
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
            for measure, title in reversed(measure_titles().items())
        ]

    def area_values(self) -> list[Line]:
        return [value for value, _spend in self._areas]

    def area_spends(self) -> list[Line]:
        return [spend for _value, spend in self._areas if spend]

    @cached_property
    def _areas(self) -> list[tuple[Line, Line | None]]:
        """Value and spend. Synergy belongs to no area, and gets a line of its own."""
        no_area = _("No area")
        groups = [side.own.grouped(lambda project: [project.area or no_area]) for side in self.sides]
        lines: list[tuple[Line, Line | None]] = []
        for area in sorted(set().union(*groups), key=words.natural_key):
            found = [(side, group.get(area)) for side, group in zip(self.sides, groups, strict=True)]
            values: list[Figure] = [
                0.0 if rows is None else tidy(side.project_values[rows].sum()) for side, rows in found
            ]
            lines.append(
                (
                    Line(area, values),
                    Line(area, [exact(0 if rows is None else side.spend_of(rows)) for side, rows in found]),
                )
            )
        synergy: list[Figure] = [round(side.value - float(side.project_values.sum()), 4) for side in self.sides]
        if any(project.synergy_risk for side in self.sides for project in side.own.projects):
            lines.append((Line(_("Synergy"), synergy), None))
        return lines

    def moves(self, other: Side) -> list[Move]:
        """Largest effect on the value first."""
        old, new, moves = _places(self.baseline), _places(other), []
        for number in old | new:
            before, after = old.get(number, _ABSENT), new.get(number, _ABSENT)
            if kind := _move_kind(before, after):
                owner = other if number in new else self.baseline
                project = owner.own.projects[owner.own.position[number]]
                effect = tidy(after.value - before.value)
                moves.append(Move(project, kind, before.label, after.label, effect, owner.portfolio))
        return sorted(moves, key=lambda move: -abs(move.effect))

    def sheets(self) -> dict[str, list[list[Any]]]:
        """The whole comparison as tables."""
        names = [side.name for side in self.sides]
        header = [*names, *(_("%s, difference") % name for name in names[1:])]

        def table(title: str, lines: Sequence[Line]) -> list[list[Any]]:
            return [
                [title, *header],
                *([one.label, *one.values, *(cell[1] for cell in one.cells()[1:])] for one in lines),
            ]

        changes = [
            [
                side.name,
                move.project.number,
                move.project.description,
                move.project.area,
                move.label,
                move.before,
                move.after,
                move.effect,
            ]
            for side in self.others
            for move in self.moves(side)
        ]
        columns = [
            _("Portfolio"),
            _("Project"),
            _("Description"),
            _("Area"),
            _("Change"),
            _("Baseline"),
            _("Start"),
            _("Effect on value"),
        ]
        return {
            _("Summary"): table(_("Figure"), self.headline()),
            _("Footing"): [
                [_("Baseline: %s") % names[0]],
                [self.horizon.statement()],
                *([text] for text in self.caveats()),
                *([text] for text in self.assumptions()),
            ],
            **{chart.title: chart.rows() for chart in self.charts(yearly=False)},
            _("Value by area"): table(_("Area"), self.area_values()),
            _("Spend by area"): table(_("Area"), self.area_spends()),
            _("Changes"): [columns, *changes],
        }


def move_summary(moves: Sequence[Move]) -> list[dict[str, Any]]:
    groups = ((kind, [move.effect for move in moves if move.kind == kind]) for kind in MOVE_KINDS)
    return [
        {"kind": kind, "label": MOVE_KINDS[kind], "count": len(found), "effect": sum(found)}
        for kind, found in groups
        if found
    ]


class _Place(NamedTuple):
    start: int | None
    """In the common horizon."""
    label: str
    value: float


_ABSENT = _Place(None, "", 0.0)


def _places(side: Side) -> dict[str, _Place]:
    """By project number."""
    problem, skipped, left_out = side.own, side.skipped_months, _Place(None, _("left out"), 0.0)
    labels = problem.calendar.month_labels
    return {
        project.number: _Place(start - skipped, labels[start - 1], value) if start else left_out
        for project, start, value in zip(problem.projects, problem.schedule, side.project_values.tolist(), strict=True)
    }


def _move_kind(before: _Place, after: _Place) -> str:
    """One of `MOVE_KINDS`, or blank if nothing changed."""
    if before.start is None:
        return "" if after.start is None else "added"
    if after.start is None:
        return "dropped"
    if after.start != before.start:
        return "advanced" if after.start < before.start else "delayed"
    return "revalued" if after.value != before.value else ""
