"""A synergy group controls an extra risk once all its projects are done. Other scores have no synergy."""

from collections.abc import Iterator

from optimizer.model import Problem
from optimizer.rules.shapes import Bonus, Constraint


def constraints(problem: Problem) -> Iterator[Constraint]:
    if problem.score != "risk":
        return
    for members in problem.grouped_by("synergy_group").values():
        # The group's one figure may stand on any or all of its rows.
        if risk := max(problem.projects[index].synergy_risk for index in members):
            yield Bonus(members=members, risk=risk)
