"""Costs that already include inflation, turned into the first year's prices."""

from dataclasses import replace

import numpy as np

from optimizer.model import MAX_YEARS, Floats, Problem, Project, inflated, price_levels


def in_first_year_prices(problem: Problem) -> Problem:
    """With the problem's inflation taken out of every cost, at the project's current date. Do this only once.

    Each project then spends in each year what its costs said, and each fund pays what it did. Where no whole number
    of cents inflates to that amount, it is the nearest that one does. Undated costs are in the first year's prices.
    """
    if not problem.inflation:
        return problem
    levels = price_levels(problem.inflation, 3 * MAX_YEARS + 1)  # to the end of the longest and latest work
    return replace(problem, projects=[_deflated(problem, project, levels) for project in problem.projects])


def _deflated(problem: Problem, project: Project, levels: Floats) -> Project:
    if project.start is None or not any(project.costs):
        return project
    old = np.array(list(project.fund_costs.values()) or [project.costs], dtype=np.int64)
    new, years = old.copy(), problem.calendar.year_of(project.start + np.arange(project.duration))
    for year in np.unique(years):
        cells = old[:, years == year]
        # Running totals are what is rounded, fund after fund, so that the year and each fund's part of it hold.
        running = inflated(cells.cumsum(), 1 / levels[[year]])
        new[:, years == year] = np.diff(running, prepend=0).reshape(cells.shape)
    for edge in (0, -1):  # a first or last cent must not vanish, or the project's dates would change
        if not new[:, edge].sum():
            new[:, edge] = old[:, edge]
    by_fund = dict(zip(project.fund_costs, new.tolist(), strict=False))
    return replace(project, costs=tuple(new.sum(axis=0).tolist()), fund_costs=by_fund)
