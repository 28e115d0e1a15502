"""A problem's projects, with all that follows from them alone.

A problem that is made from another, with other budgets, settings or starts, shares all of this with it. So nothing here
may depend on the current schedule, and nobody may change what it returns.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from optimizer.messages import words
from optimizer.model.arrays import OUT, Floats, Ints, Schedule, ints
from optimizer.model.cents import running_sums
from optimizer.model.consistency import project_faults
from optimizer.model.errors import Fault
from optimizer.model.project import Project


class CostTable:
    """By project and month since its start."""

    def __init__(self, rows: list[tuple[int, ...]]) -> None:
        lengths = ints(map(len, rows))
        self.cents = np.zeros((len(rows), lengths.max(initial=1)), dtype=np.int64)
        self.cents[np.arange(self.cents.shape[1]) < lengths[:, None]] = ints(chain.from_iterable(rows))

    @cached_property
    def running(self) -> Ints:
        return running_sums(self.cents)


class ProjectList(tuple[Project, ...]):
    @classmethod
    def of(cls, projects: Iterable[Project]) -> Self:
        return projects if isinstance(projects, cls) else cls(projects)

    def __getstate__(self) -> None:
        """Nothing that is cached is pickled."""

    def moved(self, old: Schedule, new: Schedule) -> Self:
        moves = zip(self, old, new, strict=True)
        moved = type(self)([project if was == start else project.moved_to(start) for project, was, start in moves])
        vars(moved).update(vars(self))
        return moved

    @cached_property
    def faults(self) -> list[Fault]:
        return list(project_faults(self, self.position))

    @cached_property
    def position(self) -> dict[str, int]:
        return {project.number: index for index, project in enumerate(self)}

    @cached_property
    def durations(self) -> Ints:
        return ints([project.duration for project in self])

    @cached_property
    def risks(self) -> Floats:
        return np.array([project.risk for project in self], dtype=np.float64)

    @cached_property
    def total_costs(self) -> Ints:
        return ints([project.total_cost for project in self])

    @cached_property
    def requested_starts(self) -> Ints:
        return ints([project.requested or OUT for project in self])

    @cached_property
    def classes(self) -> dict[str, Ints]:
        return self.grouped(lambda project: [project.classification])

    @cached_property
    def families(self) -> list[list[int]]:
        families: dict[str, list[int]] = {}
        for index, project in enumerate(self):
            if main := project.alternative_to:
                families.setdefault(main, [self.position[main]]).append(index)
        return list(families.values())

    def costs_within(self, months: int) -> CostTable:
        if months not in self._cost_tables:
            self._cost_tables[months] = CostTable([project.costs[:months] for project in self])
        return self._cost_tables[months]

    @cached_property
    def _cost_tables(self) -> dict[int, CostTable]:
        return {}

    def grouped(self, names: Callable[[Project], Iterable[str]]) -> dict[str, Ints]:
        groups = defaultdict(list)
        for index, project in enumerate(self):
            for name in names(project):
                if name:
                    groups[name].append(index)
        return {name: ints(dict.fromkeys(groups[name])) for name in sorted(groups, key=words.natural_key)}
