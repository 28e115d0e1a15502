"""A project may not be active in its blocked calendar months, such as the wet season."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import MONTHS_PER_YEAR, OUT, Problem
from optimizer.rules.shapes import Constraint, Rank, Window

_BLOCKED = Template("blocked_months.demand", "may not be active in {months:month names}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> Message:
        return _BLOCKED(months=problem.projects[index].blocked_months)

    members = problem.having("blocked_months")
    begins_in = problem.calendar.month_of_year(np.arange(problem.months + 1))
    allowed = np.ones((len(members), len(begins_in)), dtype=bool)
    for row, index in zip(allowed, members, strict=True):
        for month in problem.projects[index].blocked_months:
            months_until = (month - begins_in) % MONTHS_PER_YEAR
            row &= months_until >= problem.durations[index]
    allowed[:, OUT] = True
    yield Window(rule="blocked_months", rank=Rank.CALENDAR, members=members, allowed=allowed, demand=demand)
