"""A mandatory project keeps its start month."""

from collections.abc import Iterator

from optimizer.messages import Template
from optimizer.model import OUT, Problem, ints, to_array
from optimizer.rules.shapes import Constraint, Rank, Window, only

_MANDATORY = Template("mandatory.demand", "is mandatory in {month:month}")
_IF_CHOSEN = Template("mandatory.if_chosen", "has to start in {month:month} if it is chosen")


def constraints(problem: Problem) -> Iterator[Constraint]:
    members = problem.having("mandatory", lambda project: project.number not in problem.family_of)
    yield Window(
        rule="mandatory",
        rank=Rank.MANDATORY,
        members=members,
        allowed=only(problem, to_array(problem.schedule)[members]),
        demand=lambda index: _MANDATORY(month=problem.date(problem.projects[index].start or 1)),
    )
    for family in problem.families:
        if problem.projects[family[0]].mandatory:
            yield _in_one_way(problem, family)


def _in_one_way(problem: Problem, family: list[int]) -> Window:
    """Whichever is chosen keeps its own start, or has that of the main project."""
    main = problem.projects[family[0]]
    own = {index: problem.projects[index].start or main.start or 1 for index in family}
    allowed = only(problem, ints(own.values()))
    allowed[:, OUT] = True
    return Window(
        rule="mandatory",
        rank=Rank.MANDATORY,
        members=ints(family),
        allowed=allowed,
        needs_one=True,
        demand=lambda index: _IF_CHOSEN(month=problem.date(own[index])),
    )
