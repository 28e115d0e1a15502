"""Add every further rule to a synthetic plan, in such a way that its own schedule keeps them all."""

import random
from collections import defaultdict
from dataclasses import replace
from typing import Any

from optimizer.model import Dependency, Problem, Project

WET_SEASON = (12, 1, 2)


def with_further_rules(plan: Problem, *, seed: int = 1, groups: int = 50, resources: int = 40) -> Problem:
    """A tenth of the projects get several predecessors, 2% a deadline and 5% a wet season.

    There are `groups` exclusive, together and synergy groups each, and `resources` crews of up to eight projects.
    """
    rng, projects = random.Random(seed), list(plan.projects)

    def change(index: int, **values: Any) -> None:
        projects[index] = replace(projects[index], **values)

    def some(share: float, among: list[int]) -> list[int]:
        return rng.sample(among, min(len(among), round(share * len(projects))))

    everyone = list(range(len(projects)))
    for index in some(0.1, [index for index in everyone if _first(projects[index]) > 6]):
        project = projects[index]
        known = {link.number for link in project.depends_on}
        done = [other.number for other in projects if _last(other) < _first(project) and other.number not in known]
        added = map(Dependency, rng.sample(done, min(len(done), rng.randint(2, 3))))
        change(index, depends_on=(*project.depends_on, *added))

    needed = {link.number for project in projects for link in project.depends_on}
    free = [index for index in everyone if not projects[index].mandatory and projects[index].number not in needed]
    rng.shuffle(free)
    for group in range(1, min(groups, len(free) // 3) + 1):
        for place in range(rng.randint(2, 3)):
            change(free.pop(), exclusive_group=f"E{group}", selected=place == 0)

    chosen = [index for index in everyone if projects[index].selected]
    same_start = defaultdict(list)
    for index in rng.sample(chosen, len(chosen)):
        same_start[projects[index].start].append(index)
    for group in range(1, groups + 1):
        if pools := [pool for pool in same_start.values() if len(pool) >= 3]:
            pool = rng.choice(pools)
            for _ in range(rng.randint(2, 3)):
                change(pool.pop(), together_group=f"T{group}")

    pool = rng.sample(chosen, len(chosen))
    for group in range(1, min(groups, len(pool) // 4) + 1):
        members = [pool.pop() for _ in range(rng.randint(2, 4))]
        risk = round(rng.uniform(0.2, 1) * sum(projects[index].risk for index in members), 2)
        for index in members:
            change(index, synergy_group=f"S{group}", synergy_risk=risk)

    crews: list[list[Project]] = [[] for _ in range(resources)]
    for index in rng.sample(chosen, len(chosen)):
        project = projects[index]
        for number, crew in enumerate(crews, 1):
            if len(crew) < 8 and all(_last(p) < _first(project) or _last(project) < _first(p) for p in crew):
                crew.append(project)
                change(index, resources=(f"Crew {number:02}",))
                break

    for index in some(0.02, chosen):
        change(index, deadline=min(plan.months, _last(projects[index]) + rng.randint(0, 18)))
    dry = [i for i in chosen if not _is_active_in(WET_SEASON, plan, projects[i])]
    for index in some(0.05, dry):
        change(index, blocked_months=WET_SEASON)
    return replace(plan, projects=projects)


def _is_active_in(season: tuple[int, ...], plan: Problem, project: Project) -> bool:
    return any(plan.calendar.month_of_year(month) in season for month in range(_first(project), _last(project) + 1))


def _first(project: Project) -> int:
    return project.start or 1


def _last(project: Project) -> int:
    return _first(project) + project.duration - 1
