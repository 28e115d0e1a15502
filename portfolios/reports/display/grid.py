"""What the script in `static/js/grid/` is told of any grid."""

from dataclasses import dataclass
from typing import Any, Literal

from optimizer import Problem
from portfolios.reports.display.measures import Measures


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    kind: Literal["text", "count", "money", "score", "value"] = "text"
    is_editable: bool = True
    is_summed: bool = False
    hides_zero: bool = False
    shifts_amounts: bool = False
    may_shift: bool = False
    """By an entry that `shifts_amounts`. What is pasted along with one counts, even if the cell already reads so."""

    def data(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "title": self.title,
            "kind": self.kind,
            "isEditable": self.is_editable,
            "isSummed": self.is_summed,
            "hidesZero": self.hides_zero,
            "shiftsAmounts": self.shifts_amounts,
            "mayShift": self.may_shift,
        }


def money_as_typed(problem: Problem) -> dict[str, Any]:
    """A plan kept in thousands shows thousands, which no currency sign would fit."""
    return Measures(problem).money.data() if problem.units == 1 else {"isMoney": True}
