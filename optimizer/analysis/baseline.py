"""Fitting one plan to another's horizon. Without that, a longer horizon alone would look like a gain."""

from dataclasses import replace

from optimizer.model import Budgets, Problem


def fitted_budgets(budgets: Budgets, years: int) -> Budgets:
    """Cut to `years`, or continued without a limit."""
    return {name: [*row, *[None] * years][:years] for name, row in budgets.items()}


def fitted_to_horizon(problem: Problem, *, years: int, benefit_years: int) -> Problem:
    """The same schedule, to be judged over another horizon. A freeze might not lie inside that, so it is dropped."""
    if (years, benefit_years) == (problem.years, problem.benefit_years):
        return problem
    budgets = fitted_budgets(problem.budgets, years)
    return replace(problem, years=years, benefit_years=benefit_years, budgets=budgets, freeze_before=1)
