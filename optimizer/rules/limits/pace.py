"""No more projects are under way in any month than the organisation can carry."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import OUT, Ints, Problem
from optimizer.rules.shapes import Constraint, Limit, while_active

_EXCESS = Template("pace.excess", "{month:month} has {count:whole} projects under way, and the limit is {most:whole}")
_SHORTAGE = Template("pace.shortage", "would put more than {most:count project} under way in {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    most, members, months = problem.max_active, np.arange(len(problem.projects)), np.arange(1, problem.months + 1)
    if most is not None and most < len(members):
        yield Limit(
            rule="pace",
            name="projects under way",
            is_plan_wide=True,
            counts_work_under_way=True,
            members=members,
            load=while_active(problem, members),
            first=months,
            last=months,
            capacity=np.full(problem.months, most),
            excess=lambda row, amount: _EXCESS(month=problem.date(row + 1), count=most + amount, most=most),
            shortage=lambda row, _: _SHORTAGE(most=most, month=problem.date(row + 1)),
        )


def peak_under_way(problem: Problem, starts: Ints) -> int:
    """Inside the horizon."""
    chosen = np.flatnonzero((starts != OUT) & (starts <= problem.months))
    size = problem.months + problem.durations.max(initial=0) + 1
    begun = np.bincount(starts[chosen], minlength=size)
    ended = np.bincount(starts[chosen] + problem.durations[chosen], minlength=size)
    return int((begun - ended).cumsum().max())


def requested_peak(problem: Problem) -> int | None:
    """That of the requested schedule; None unless most rows have a date."""
    if 2 * np.count_nonzero(problem.requested_starts) <= len(problem.projects):
        return None
    return peak_under_way(problem, problem.requested_in_one_way) or None
