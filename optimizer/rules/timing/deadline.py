"""A project with a deadline is required, at any start that finishes in or before that month."""

from collections.abc import Iterator

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, ints
from optimizer.rules.shapes import Constraint, Rank, Window, between

_DUE = Template("deadline.demand", "must finish by {month:month}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    def demand(index: int) -> Message:
        return _DUE(month=problem.date(problem.projects[index].deadline or 0))

    members = problem.having("deadline", lambda project: project.number not in problem.family_of)
    latest = ints(problem.projects[index].deadline or 0 for index in members) - problem.durations[members] + 1
    # Two windows, so that a project that cannot be on time is still done.
    required = between(problem, 1, problem.months, members=len(members), optional=False)
    yield Window(rule="deadline", rank=Rank.REQUIRED, members=members, allowed=required, demand=demand)
    on_time = between(problem, 1, latest, members=len(members))
    yield Window(rule="deadline", rank=Rank.TARGET, members=members, allowed=on_time, demand=demand)
    for family in problem.families:
        if (deadline := problem.projects[family[0]].deadline) is not None:
            yield _in_one_way(problem, ints(family), deadline)


def _in_one_way(problem: Problem, family: Ints, deadline: int) -> Window:
    return Window(
        rule="deadline",
        rank=Rank.TARGET,
        members=family,
        allowed=between(problem, 1, deadline - problem.durations[family] + 1, members=len(family)),
        needs_one=True,
        demand=lambda _: _DUE(month=problem.date(deadline)),
    )
