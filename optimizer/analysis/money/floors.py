"""Minimums and targets: how far a plan meets them, and the problem that tells what one of them costs."""

from dataclasses import replace
from typing import NamedTuple

from optimizer.evaluation import Evaluation
from optimizer.messages import Message, Template
from optimizer.model import AREA_PREFIX, Problem, RowKind, row_kind
from optimizer.rules import TOTAL

_MINIMUM = Template("assumed.minimum", "the minimum spend on {subject}")
_TOTAL_MINIMUM = Template("assumed.total_minimum", "the minimum total spend")
_TARGET = Template("assumed.target", "the target for “{column}”")


class Mark(NamedTuple):
    """Cents for a minimum, and hundredths of the column for a target. None asks for nothing."""

    wanted: int | None
    reached: int

    @property
    def short(self) -> int:
        return 0 if self.wanted is None else max(0, self.wanted - self.reached)


class Floor(NamedTuple):
    name: str
    """Of its budget row."""
    is_money: bool
    years: list[Mark]
    """A target counts all that is finished by each year's end."""
    all_years: Mark

    @property
    def in_words(self) -> Message:
        return floor_in_words(self.name)

    @property
    def is_met(self) -> bool:
        return not any(mark.short for mark in (*self.years, self.all_years))


def floor_in_words(row: str) -> Message:
    """`the minimum spend on Parks` for the budget row `Min: Area: Parks`."""
    kind, subject = row_kind(row)
    if kind == RowKind.TARGET:
        return _TARGET(column=subject)
    return _TOTAL_MINIMUM() if subject == TOTAL else _MINIMUM(subject=subject.removeprefix(AREA_PREFIX))


def floor_rows(problem: Problem) -> list[str]:
    """The minimums and targets that ask for something."""
    rows = problem.rows_of(RowKind.MINIMUM, RowKind.TARGET)
    return [name for name in rows if name in problem.all_years or set(problem.budgets[name]) != {None}]


def floors(judged: Evaluation) -> list[Floor]:
    problem, found = judged.problem, []
    for name in floor_rows(problem):
        reached, is_money = judged.yearly_spend[name], name in problem.rows_of(RowKind.MINIMUM)
        whole = Mark(problem.all_years.get(name), sum(reached) if is_money else reached[-1])
        found.append(Floor(name, is_money, list(map(Mark, problem.budgets[name], reached)), whole))
    return found


def relative_shortfall(judged: Evaluation) -> float:
    """Each shortfall as a share of its own amount, added up. It ranks plans before their value does."""
    marks = (mark for floor in floors(judged) for mark in (*floor.years, floor.all_years))
    return sum(mark.short / max(1, abs(mark.wanted or 0)) for mark in marks)


def without_floor(problem: Problem, name: str) -> Problem:
    """Solved, it shows what that minimum or target costs in value."""
    return replace(
        problem,
        budgets={row: amounts for row, amounts in problem.budgets.items() if row != name},
        all_years={row: amount for row, amount in problem.all_years.items() if row != name},
    )
