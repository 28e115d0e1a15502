"""Putting one plan on another's footing. Without that, a longer horizon or another score would look like a gain."""

from dataclasses import replace

from optimizer.model import Budgets, Problem

OBJECTIVE_FIELDS = ("score", "no_spill", "criteria", "from_ranks", "discount")
"""The settings that decide what a schedule is worth, besides the horizon and the benefit years."""


def fitted_budgets(budgets: Budgets, years: int) -> Budgets:
    """Cut to `years`, or continued without a limit."""
    return {name: [*row, *[None] * years][:years] for name, row in budgets.items()}


def fitted_to_horizon(problem: Problem, *, years: int, benefit_years: int, like: Problem | None = None) -> Problem:
    """The same schedule and budgets, to be judged over another horizon, and by the objective of `like` if given.

    A freeze might not lie inside that horizon, so it is dropped.
    """
    if like:
        problem = _with_objective_of(like, problem)
    if (years, benefit_years) == (problem.years, problem.benefit_years):
        return problem
    budgets = fitted_budgets(problem.budgets, years)
    return replace(problem, years=years, benefit_years=benefit_years, budgets=budgets, freeze_before=1)


def judged_like(plan: Problem, baseline: Problem) -> Problem:
    """The baseline, so that its value can stand beside the plan's."""
    return fitted_to_horizon(baseline, years=plan.years, benefit_years=plan.benefit_years, like=plan)


def _with_objective_of(plan: Problem, baseline: Problem) -> Problem:
    other = {name: getattr(plan, name) for name in OBJECTIVE_FIELDS if getattr(plan, name) != getattr(baseline, name)}
    if other.keys() & {"criteria", "from_ranks"} or (
        baseline.score == "npv" and "score" in other
    ):  # the scores are on another scale
        scores = {project.number: project.risk for project in plan.projects}
        other["projects"] = [
            replace(project, risk=scores.get(project.number, 0), may_be_negative=True) for project in baseline.projects
        ]
    return replace(baseline, **other) if other else baseline
