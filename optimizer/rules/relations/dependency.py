"""A project needs all its predecessors, and waits for the end of each plus a lag (equation 6)."""

from collections.abc import Iterator

from optimizer.model import Problem, ints
from optimizer.rules.shapes import Constraint, Links, LinkToAny


def constraints(problem: Problem) -> Iterator[Constraint]:
    links = [(at, link) for at in problem.having("depends_on").tolist() for link in problem.projects[at].depends_on]
    for index, link in links:
        if family := problem.family_of.get(link.number):  # it waits for whichever alternative is chosen
            offset = problem.durations[family] + link.months
            yield LinkToAny(rule="dependency", before=ints(family), after=index, offset=offset)
    links = [(index, link) for index, link in links if link.number not in problem.family_of]
    before = ints(problem.position[link.number] for _, link in links)
    yield Links(
        rule="dependency",
        before=before,
        after=ints(index for index, _ in links),
        offset=problem.durations[before] + ints(link.months for _, link in links),
    )
