"""Of a project and its alternatives at most one is selected. If the project is mandatory or has a deadline, one is."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Template
from optimizer.model import Ints, Problem, ints
from optimizer.rules.shapes import Constraint, Limit, Tier

_SEVERAL = Template("alternative.several", "Project {project} can be done in one way only, but has {count}")
_TAKEN = Template("alternative.taken", "needs the place of the way in which project {project} is done")
_NONE = Template("alternative.none", "Project {project} is required, but is done in none of its ways")
_NEEDED = Template("alternative.needed", "would leave project {project} undone")


def constraints(problem: Problem) -> Iterator[Constraint]:
    for family in problem.families:
        main = problem.projects[family[0]]
        yield _count(problem, ints(sorted(family)), main.number, at_least=False)
        if main.deadline is not None or (main.mandatory and main.start_within(problem.months)):
            yield _count(problem, ints(sorted(family)), main.number, at_least=True)


def _count(problem: Problem, members: Ints, main: str, *, at_least: bool) -> Limit:
    sign = -1 if at_least else 1
    return Limit(
        rule="alternative",
        name=f"project {main}",
        tier=Tier.REQUIREMENT,
        is_choice=not at_least,
        is_floor=at_least,
        members=members,
        load=np.full((len(members), 1), sign),
        first=ints([1]),
        last=ints([problem.months]),
        capacity=ints([sign]),
        excess=lambda _, amount: _NONE(project=main) if at_least else _SEVERAL(project=main, count=amount + 1),
        shortage=lambda *_: _NEEDED(project=main) if at_least else _TAKEN(project=main),
    )
