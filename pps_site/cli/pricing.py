"""`pps optimize --price ROW`: what a minimum or a target costs in value, found by solving again without it."""

from dataclasses import dataclass
from typing import Any

from optimizer import Problem, Result
from optimizer.analysis import Worth, floor_rows
from optimizer.messages import words
from optimizer.methods import gap_in_words
from portfolios.spreadsheets import budget_row_named
from pps_site.cli.errors import BadInput

EVERY_ROW = "all"


def rows_asked(problem: Problem, typed: tuple[str, ...]) -> list[str]:
    known, rows = floor_rows(problem), []
    for name in typed:
        found = known if name.casefold() == EVERY_ROW else [name if name in known else budget_row_named(problem, name)]
        if not found or found[0] not in known:
            listed = words.listing(known) or "none"
            raise BadInput(f"--price: “{name}” is no minimum or target. The budgets have {listed}.")
        rows += found
    return list(dict.fromkeys(rows))


@dataclass(frozen=True)
class Price:
    row: str
    held: Result
    again: Result
    """With that row, and without it."""

    @property
    def cost(self) -> float:
        return max(0.0, self.again.value - self.held.value)

    def data(self) -> dict[str, Any]:
        return {"row": self.row, "value": self.again.value, "bound": self.again.bound, "cost": self.cost}

    def __str__(self) -> str:
        worth, value, again = Worth(self.held.evaluation.problem), self.held.value, self.again
        if self.cost:
            share = f", by {self.cost / value:.2%}" if value > 0 else ""
            finding = f"the value would rise from {worth.text(value)} to {worth.text(again.value)}{share}."
        else:
            finding = "no plan of more value was found."
        return f"Without “{self.row}”, {finding} That plan is {gap_in_words(again.value, again.bound)}."
