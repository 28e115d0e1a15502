"""Minimums and targets: how far the plan meets each, and what a solve without it says that it costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from optimizer import Evaluation
from optimizer.analysis import Floor, floors
from optimizer.messages import words
from portfolios.models import Run
from portfolios.reports.display import formats
from portfolios.reports.results.proof import Proof


class Cell(NamedTuple):
    wanted: str
    reached: str
    short: str


@dataclass(frozen=True)
class FloorRow:
    floor: Floor
    cells: list[Cell]
    """By year, and then for all years."""
    run: Run | None
    """The solve without it."""
    plan: Mapping[str, Any]
    """The outcome of the plan's own run."""

    @property
    def held_value(self) -> float:
        """The best found with it. A plan that gave up value to change less is no fair measure, so is solved again."""
        return float(max(one["value"] for one in self._held))

    @property
    def cost(self) -> float:
        return 0.0 if self._free["is_met_anyway"] else max(0.0, float(self._free["value"]) - self.held_value)

    @property
    def is_within_gap(self) -> bool:
        """Whether a longer search might find as good a plan that meets it."""
        bounds = [one["bound"] for one in self._held if one["bound"] is not None]
        return bool(bounds) and self._free["value"] <= min(bounds)

    @property
    def _free(self) -> Mapping[str, Any]:
        return self.run.outcome if self.run else {}

    @property
    def _held(self) -> list[Mapping[str, Any]]:
        return [self.plan, self._free.get("held", self.plan)]


@dataclass(frozen=True)
class Floors:
    rows: list[FloorRow]
    shortfalls: list[str]
    priced_by: Run | None
    """The run of this very plan, which can be repeated without each floor."""

    @property
    def is_working(self) -> bool:
        return any(row.run and row.run.is_active for row in self.rows)


def floors_report(judged: Evaluation, proof: Proof | None) -> Floors | None:
    if not (found := floors(judged)):
        return None
    run = proof.run if proof and proof.is_current and proof.run.kind == Run.Kind.PLAN else None
    solves = (
        run.submission.runs.filter(kind=Run.Kind.FLOOR).defer("schedule", "progress") if run else Run.objects.none()
    )
    latest = {solve.floor: solve for solve in solves.order_by("pk")}

    def cells(floor: Floor) -> list[Cell]:
        def text(amount: int | None) -> str:
            if amount is None:
                return ""
            return formats.rounded_money(amount, judged.problem) if floor.is_money else words.money(amount)

        marks = (*floor.years, floor.all_years)
        return [Cell(text(mark.wanted), text(mark.reached), text(mark.short or None)) for mark in marks]

    rows = [FloorRow(floor, cells(floor), latest.get(floor.name), run.outcome if run else {}) for floor in found]
    return Floors(rows, [str(breach.statement) for breach in judged.shortfalls], run)
