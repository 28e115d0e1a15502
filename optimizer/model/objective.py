"""The objective: for how many months a controlled risk counts."""

import numpy as np

from optimizer.model.arrays import OUT, Floats, Ints
from optimizer.model.problem import Problem


def months_counted(problem: Problem, controlled_from: Ints) -> Ints:
    """Work that ends inside the horizon counts to its end, and through any benefit years."""
    remaining = problem.months + 1 - controlled_from
    return np.where(remaining >= 0, remaining + 12 * problem.benefit_years, 0)


def project_values(problem: Problem, starts: Ints) -> Floats:
    """What each project's own risk adds to the value."""
    return np.where(starts == OUT, 0.0, problem.risks * months_counted(problem, starts + problem.durations))


def months_counted_table(problem: Problem) -> Ints:
    """Months counted, by project and start."""
    table = months_counted(problem, np.arange(problem.months + 1) + problem.durations[:, None])
    table[:, OUT] = 0
    return table


def tidy(value: float) -> float:
    """Drop the last digits of a floating-point sum, so that 1499.58 does not print as 1499.5800000000002."""
    return float(f"{value:.14g}")
