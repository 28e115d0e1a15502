"""A problem's projects, with all that follows from them alone.

A problem that is made from another, with other budgets, settings or starts, shares all of this with it. So nothing here
may depend on the current schedule, and nobody may change what it returns.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import fields
from functools import cached_property
from itertools import chain, compress, count, repeat
from operator import attrgetter, is_not
from typing import Self

import numpy as np

from optimizer.messages import words
from optimizer.model.arrays import OUT, Floats, Ints, Schedule, ints
from optimizer.model.cents import RunningLoad
from optimizer.model.consistency import project_faults
from optimizer.model.errors import Fault
from optimizer.model.project import Project

_OPTIONAL = {each.name for each in fields(Project) if each.default is None}
"""In these fields a 0 counts as set."""
_COSTS = attrgetter("costs")


class CostTable:
    """By project and month since its start."""

    def __init__(self, rows: list[tuple[int, ...]]) -> None:
        self._lengths, self._flat = ints(map(len, rows)), ints(chain.from_iterable(rows))
        self._heads = self._lengths.cumsum() - self._lengths
        self.cents = np.zeros((len(rows), self._lengths.max(initial=1)), dtype=np.int64)
        self.cents[np.arange(self.cents.shape[1]) < self._lengths[:, None]] = self._flat

    def by_month(self, projects: Ints, starts: Ints, months: int) -> Ints:
        """What these projects spend together, from month 1 on."""
        lengths = self._lengths[projects]
        since_start = np.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)
        cents = self._flat[self._heads[projects].repeat(lengths) + since_start]
        total = np.zeros(months + self.cents.shape[1], dtype=np.int64)
        np.add.at(total, starts.repeat(lengths) - 1 + since_start, cents)
        return total[:months]

    @cached_property
    def running(self) -> RunningLoad:
        return RunningLoad(self.cents)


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
        return np.maximum(ints(map(len, map(_COSTS, self))), 1)

    @cached_property
    def risks(self) -> Floats:
        return np.array([project.risk for project in self], dtype=np.float64)

    @cached_property
    def total_costs(self) -> Ints:
        return ints(map(sum, map(_COSTS, self)))

    @cached_property
    def requested_starts(self) -> Ints:
        return ints([project.requested or OUT for project in self])

    @cached_property
    def classes(self) -> dict[str, Ints]:
        return self.grouped_by("classification")

    @cached_property
    def families(self) -> list[list[int]]:
        families: dict[str, list[int]] = {}
        for index in self.having("alternative_to").tolist():
            main = self[index].alternative_to
            families.setdefault(main, [self.position[main]]).append(index)
        return list(families.values())

    def costs_within(self, months: int) -> CostTable:
        if months not in self._cost_tables:
            self._cost_tables[months] = CostTable([project.costs[:months] for project in self])
        return self._cost_tables[months]

    @cached_property
    def _cost_tables(self) -> dict[int, CostTable]:
        return {}

    def having(self, field: str) -> Ints:
        if field not in self._having:
            cells = map(attrgetter(field), self)
            is_set = map(is_not, cells, repeat(None)) if field in _OPTIONAL else cells
            self._having[field] = ints(compress(count(), is_set))
        return self._having[field]

    def grouped_by(self, field: str) -> dict[str, Ints]:
        if field not in self._groups:
            members = self.having(field).tolist()
            cells = map(attrgetter(field), map(self.__getitem__, members))
            self._groups[field] = _grouped(members, ((cell,) if isinstance(cell, str) else cell for cell in cells))
        return self._groups[field]

    def grouped(self, names: Callable[[Project], Iterable[str]]) -> dict[str, Ints]:
        return _grouped(range(len(self)), map(names, self))

    @cached_property
    def _having(self) -> dict[str, Ints]:
        return {}

    @cached_property
    def _groups(self) -> dict[str, dict[str, Ints]]:
        return {}


def _grouped(members: Iterable[int], names_of_each: Iterable[Iterable[str]]) -> dict[str, Ints]:
    groups = defaultdict(list)
    for index, names in zip(members, names_of_each, strict=True):
        for name in names:
            if name:
                groups[name].append(index)
    return {name: ints(dict.fromkeys(groups[name])) for name in sorted(groups, key=words.natural_key)}
