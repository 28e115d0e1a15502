"""The trade behind a reason: how a project stands against those that got the money, and what it would displace."""

from dataclasses import replace

import numpy as np

from optimizer.evaluation import evaluate
from optimizer.messages import Template, Text
from optimizer.methods import Result, Settings, solve
from optimizer.model import OUT, Floats, Ints, Problem, Schedule
from optimizer.rules import settled_of

SHARE_OF_OWN_VALUE = 0.1
"""To displace fewer projects, the re-solve may give up this share of what the project itself is worth."""

_BY_SCORE = Template(
    "standing.by_score",
    "By score it is number {place:whole} of {count:whole} in {group}, with {own:number}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}, with {theirs:number}.",
)
_BY_RANK = Template(
    "standing.by_rank",
    "It is number {place:whole} of {count:whole} in {group}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}.",
)
_BY_RATIO = Template(
    "standing.by_ratio",
    "By benefit for its cost it is number {place:whole} of {count:whole} in {group}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}.",
)
_OUTRANKS = Template(
    "standing.outranks_a_cheaper_one",
    "{standing} That one costs {theirs:short money} and fits, where this one needs {own:short money}.",
)


def standings(problem: Problem, schedule: Schedule | None = None) -> list[Text]:
    """By project, for those left out or put off to a later year than they could start in; blank for the others.

    The last one funded is the weakest of its class that got a start in that year and could have been left out.
    """
    settled, starts, calendar = settled_of(problem), evaluate(problem, schedule).starts, problem.calendar
    allowed = settled.allowed[settled.job_of]
    competes = (problem.total_costs > 0) & (problem.risks > 0) & allowed[:, 1:].any(axis=1)
    first_year = calendar.year_of(_wanted_starts(problem, allowed))
    has_lost = competes & ((starts == OUT) | (calendar.year_of(starts) > first_year))
    merit = problem.risks if problem.score == "priority" else problem.risks / np.maximum(problem.total_costs, 1)

    found: list[Text] = [""] * len(starts)
    for name, members in problem.classes.items():
        rivals = members[competes[members]]
        places = dict(zip(rivals.tolist(), _places(merit[rivals]).tolist(), strict=True))
        funded = rivals[(starts[rivals] != OUT) & allowed[rivals, OUT]]
        for year in np.unique(first_year[rivals[has_lost[rivals]]]).tolist():
            winners = funded[calendar.year_of(starts[funded]) == year]
            if not len(winners):
                continue
            last = int(winners[merit[winners].argmin()])
            shared = {
                "count": len(rivals),
                "group": name,
                "year": calendar.year_label(year),
                "last_place": places[last],
            }
            for index in rivals[has_lost[rivals] & (first_year[rivals] == year)].tolist():
                found[index] = _standing(problem, index, last, merit, place=places[index], **shared)
    return found


def _wanted_starts(problem: Problem, allowed: np.ndarray) -> Ints:
    """The first start that the rules allow, but none before the requested one: not being advanced is no loss."""
    earliest = 1 + allowed[:, 1:].argmax(axis=1)
    return np.clip(problem.requested_starts, earliest, problem.months)


def _places(merit: Floats) -> Ints:
    """From 1; equals share the best place."""
    return np.searchsorted(np.sort(-merit), -merit) + 1


def _standing(problem: Problem, index: int, last: int, merit: Floats, **facts: object) -> Text:
    own, other = problem.projects[index], problem.projects[last]
    if problem.score != "priority":
        standing = _BY_RATIO(last=other.number, **facts)
    elif problem.from_ranks:
        standing = _BY_RANK(last=other.number, **facts)
    else:
        standing = _BY_SCORE(last=other.number, own=round(own.risk, 2), theirs=round(other.risk, 2), **facts)
    if merit[index] >= merit[last] and own.total_cost > other.total_cost:
        return _OUTRANKS(standing=standing, own=problem.amount(own.total_cost), theirs=problem.amount(other.total_cost))
    return standing


def displacement_inquiry(problem: Problem, number: str, settings: Settings | None = None) -> tuple[Problem, Settings]:
    """What to solve to learn what funding a project would displace from the current schedule.

    One that is left out is forced in, and one that was put off is pinned to the start that it wanted. All else may
    only be delayed or dropped, and as little as possible changes.
    """
    index, settled = problem.position[number], settled_of(problem)
    project, allowed = problem.projects[index], settled.allowed[settled.job_of]
    if start := problem.schedule[index]:
        wanted = int(_wanted_starts(problem, allowed)[index])
        sooner = wanted + np.flatnonzero(allowed[index, wanted:start])
        project = replace(project.moved_to(int(sooner[0]) if len(sooner) else start), override="pinned")
    else:
        project = replace(project, override="in")
    projects = [project if place == index else other for place, other in enumerate(problem.projects)]
    settings, total = settings or Settings(), evaluate(problem).value
    own_share = float(problem.objective.table[index].max()) / total if total > 0 else 0
    calm = min(1.0, max(2 * settings.gap, SHARE_OF_OWN_VALUE * own_share))
    return replace(problem, projects=projects, only_cuts=True), replace(settings, method="best", calm=calm)


def displacement(problem: Problem, number: str, settings: Settings | None = None) -> Result:
    """The plan that funds the project. What differs from the problem's own schedule is what it displaces."""
    return solve(*displacement_inquiry(problem, number, settings))
