"""Minimums and targets: how far the plan meets each, and what a solve without it says that it costs."""

from dataclasses import dataclass
from typing import NamedTuple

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
    value: float
    """The plan's."""

    @property
    def held_value(self) -> float:
        """A plan that gave up value to change less is no fair measure, so its run also solved with the floor."""
        return float(self.run.outcome.get("held_value", self.value)) if self.run else self.value

    @property
    def cost(self) -> float:
        if not self.run or self.run.outcome["is_met_anyway"]:
            return 0.0
        return max(0.0, float(self.run.outcome["value"]) - self.held_value)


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

    rows = [FloorRow(floor, cells(floor), latest.get(floor.name), judged.value) for floor in found]
    return Floors(rows, [breach.message for breach in judged.shortfalls], run)
