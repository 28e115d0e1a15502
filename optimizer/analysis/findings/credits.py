"""A list may correct a project by further rows under the same name, with negative amounts.

Such a credit is no money of its own. If it stays while the spending that it corrects is dropped or moved, the project
is funded below zero, and other work spends money that does not exist.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.model import OUT, Ints, Problem, Project, ints, to_array
from optimizer.rules import income_rows


def lone_credits(problem: Problem, starts: Ints) -> Iterator[tuple[Project, int]]:
    """A row of each project that these starts take below zero, and by how many cents."""
    asked = _as_requested(problem)
    for rows in _corrected_projects(problem):
        is_moved_whole = starts[rows].all() and not np.ptp(starts[rows] - asked[rows])
        *yearly, total = _least_spend(problem, rows, asked) - _spend(problem, rows, starts).sum(axis=0)
        if (below := max(sum(cents for cents in yearly if cents > 0), total)) > 0 and not is_moved_whole:
            yield problem.projects[rows[0]], int(below)


def with_credits_covered(problem: Problem) -> Problem:
    """Each credit is pinned as it was requested, with enough of its project's spending that none can go below zero."""
    asked, projects, income = _as_requested(problem), list(problem.projects), set(income_rows(problem).tolist())
    for rows in _corrected_projects(problem):
        for index in _covering(problem, rows, asked):
            if index not in income and not projects[index].mandatory:
                projects[index] = replace(projects[index].moved_to(asked.item(index)), override="pinned")
    return replace(problem, projects=projects)


def _covering(problem: Problem, rows: Ints, asked: Ints) -> list[int]:
    """The credits, and then one by one the row that covers most of what is still open for its cost."""
    spend, is_planned = _spend(problem, rows, asked), to_array([problem.schedule[index] for index in rows]) != OUT
    may_be_pinned = np.array([problem.projects[index].override != "out" for index in rows]) & (asked[rows] != OUT)
    is_credit, least = (spend < 0).any(axis=1), _least_spend(problem, rows, asked)
    is_chosen = is_credit & is_planned & may_be_pinned
    while True:
        covers = np.minimum(spend, np.maximum(least - spend[is_chosen].sum(axis=0), 0)).sum(axis=1)
        merit = covers / np.maximum(spend[:, -1], 1) * (may_be_pinned & ~is_credit & ~is_chosen)
        if merit.max() <= 0:
            return rows[is_chosen].tolist()
        is_chosen[merit.argmax()] = True


def _corrected_projects(problem: Problem) -> list[Ints]:
    """The rows of each. They share an area and a description."""
    places = np.flatnonzero(problem.cost_table.min(axis=1, initial=0) < 0).tolist()
    giving_back = map(problem.projects.__getitem__, places)
    names = {(project.area, project.description) for project in giving_back if project.description}
    rows_of = defaultdict(list)
    for index, project in enumerate(problem.projects if names else ()):
        if (name := (project.area, project.description)) in names and not project.alternative_to:
            rows_of[name].append(index)
    return [ints(rows) for rows in rows_of.values() if len(rows) > 1]


def _as_requested(problem: Problem) -> Ints:
    """Not the current starts, which may be those of a plan that has already parted the rows."""
    return np.where(problem.requested_starts <= problem.months, problem.requested_starts, OUT)


def _least_spend(problem: Problem, rows: Ints, asked: Ints) -> Ints:
    """Zero, unless the project was asked for with less."""
    return np.minimum(_spend(problem, rows, asked).sum(axis=0), 0)


def _spend(problem: Problem, rows: Ints, starts: Ints) -> Ints:
    """By row and year, with the row's whole cost last."""
    return np.c_[problem.spending(rows, starts[rows]), problem.total_costs[rows] * (starts[rows] != OUT)]
