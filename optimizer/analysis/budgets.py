"""Ways to arrive at budgets: today's spend, a percentage, a yearly reduction."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from optimizer.evaluation import evaluate
from optimizer.model import Budgets, Problem


def default_budgets(problem: Problem) -> Budgets:
    """The stored budgets, or else what the plan spends today: the same money, better used."""
    return problem.budgets or evaluate(problem).yearly_spend


def scaled(problem: Problem, percent: float) -> Problem:
    """The problem with `percent` of each of its budgets, rounded down to the cent."""
    share = Fraction(str(percent)) / 100
    rows = problem.budgets.items()
    return replace(problem, budgets={name: [c and math.floor(c * share) for c in row] for name, row in rows})


def reduced_yearly(first: int, percent: float, years: int) -> list[int]:
    """The paper's fill: each later year loses another `percent` of the first, rounded down to a whole amount."""
    step = Fraction(str(percent)) / 100
    return [first, *(100 * math.floor(first * (1 - min(step * year, Fraction(1))) / 100) for year in range(1, years))]


def available(problem: Problem, budget: Sequence[int | None], spend: Sequence[int]) -> list[int | None]:
    """What each year may spend: its budget and, under carry-over, what the years before it left."""
    if not problem.carry_over:
        return list(budget)
    amounts: list[int | None] = []
    carried: int | None = 0
    for cents, spent in zip(budget, spend, strict=True):
        amount = None if cents is None or carried is None else cents + carried
        amounts.append(amount)
        carried = None if amount is None else amount - spent
    return amounts
