"""In a cut, work may only be delayed or dropped. What is forced in may come back, with all that it needs."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import OUT, Ints, Problem, ints, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, between

_NOT_EARLIER = Template("only_cuts.not_earlier", "is not brought forward in a cut")
_AS_REQUESTED = Template("only_cuts.not_before_requested", "does not start before it was requested in a cut")
_NOT_ADDED = Template("only_cuts.not_added", "was already left out, and a cut adds nothing")


def constraints(problem: Problem) -> Iterator[Constraint]:
    if not problem.only_cuts:
        return
    earliest_of = _current_or_replaced(problem)

    def demand(index: int) -> Message:
        return _NOT_EARLIER() if earliest_of[index] else _NOT_ADDED()

    members = np.setdiff1d(np.arange(len(problem.projects)), list(_forced_in(problem)))
    earliest = np.where(earliest_of == OUT, problem.months + 1, earliest_of)[members]
    allowed = between(problem, earliest, problem.months, members=len(members))
    yield Window(rule="only_cuts", rank=Rank.GUIDELINE, members=members, allowed=allowed, demand=demand)
    yield from _not_before_requested(problem)


def _not_before_requested(problem: Problem) -> Iterator[Window]:
    """A project that is forced back in has no current start to keep to."""
    requested = problem.requested_starts
    members = ints(index for index in _wanted_back(problem) if 1 < requested[index] <= problem.months)
    if len(members):
        allowed = between(problem, requested[members], problem.months, members=len(members))
        yield Window(
            rule="only_cuts", rank=Rank.GUIDELINE, members=members, allowed=allowed, demand=lambda _: _AS_REQUESTED()
        )


def _wanted_back(problem: Problem) -> list[int]:
    forced = problem.having("override", lambda project: project.override == "in")
    return [index for index in forced.tolist() if not problem.schedule[index]]


def _current_or_replaced(problem: Problem) -> Ints:
    """The current starts. A cheaper alternative may take over that of the one which is selected."""
    starts = to_array(problem.schedule)
    for family in map(np.array, problem.families):
        chosen = family[starts[family].argmax()]
        is_cheaper = problem.total_costs[family] < problem.total_costs[chosen]
        starts[family[is_cheaper & (starts[family] == OUT)]] = starts[chosen]
    return starts


def _forced_in(problem: Problem) -> set[int]:
    """Those that the current schedule leaves out, with their predecessors and the rest of their together groups."""
    pending = _wanted_back(problem)
    groups = problem.grouped_by("together_group") if pending else {}
    found = set()
    while pending:
        index = pending.pop()
        if index not in found:
            found.add(index)
            project = problem.projects[index]
            pending += [problem.position[link.number] for link in project.depends_on]
            pending += map(int, groups.get(project.together_group, ()))
    return found
