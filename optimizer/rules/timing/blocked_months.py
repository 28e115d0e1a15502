"""A project may not be active in its blocked calendar months, such as the wet season."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import words
from optimizer.model import OUT, Problem
from optimizer.rules.shapes import Constraint, Rank, Window


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> str:
        names = (words.MONTH_NAMES[month - 1] for month in problem.projects[index].blocked_months)
        return f"may not be active in {words.listing(names, most=12)}"

    members = problem.where(lambda project: project.blocked_months)
    starts = np.arange(problem.months + 1)
    allowed = np.ones((len(members), len(starts)), dtype=bool)
    for row, index in zip(allowed, members, strict=True):
        for month in problem.projects[index].blocked_months:
            row &= (month - starts) % 12 >= problem.durations[index]
    allowed[:, OUT] = True
    yield Window(rule="blocked_months", rank=Rank.CALENDAR, members=members, allowed=allowed, demand=demand)
