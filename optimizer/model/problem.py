"""The whole input of an optimization: frozen, and checked on construction."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from optimizer.messages import words
from optimizer.model.arrays import Floats, Ints, Schedule, ints
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.graph import cycles
from optimizer.model.project import MAX_YEARS, Project

MAX_PROJECTS = 200_000
MAX_TOTAL_CENTS = 10**18  # every sum of costs and budgets then fits a 64-bit integer
FIRST_YEARS = range(1900, 2201)

Budgets = Mapping[str, Sequence[int | None]]
"""Cents per year, None for no limit, under a classification, `TOTAL` or `Area: NAME`."""


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Projects with their current schedule, a horizon and budgets. A missing budget is no limit."""

    projects: Sequence[Project]
    first_year: int
    years: int = 5
    budgets: Budgets = field(default_factory=dict)
    carry_over: bool = False
    benefit_years: int = 0
    resource_limits: Mapping[str, int] = field(default_factory=dict)
    freeze_before: int = 1
    """Work that starts before this month stays, and nothing new may start before it."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "projects", tuple(self.projects))
        object.__setattr__(self, "budgets", {name: tuple(row) for name, row in self.budgets.items()})
        if faults := [*self._setting_faults(), *self._project_faults()]:
            raise ProblemError(*faults)

    @property
    def months(self) -> int:
        return 12 * self.years

    @cached_property
    def schedule(self) -> tuple[int | None, ...]:
        """The current start of each project, or None where it is left out."""
        months = self.months
        return tuple(project.start_within(months) for project in self.projects)

    def rescheduled(self, schedule: Schedule) -> Self:
        """The same problem with `schedule` as its current one."""
        moves = zip(self.projects, self.schedule, schedule, strict=True)
        return replace(self, projects=[project if old == new else project.moved_to(new) for project, old, new in moves])

    def month_label(self, month: int) -> str:
        return words.month_label(self.first_year, month)

    # What follows serves the rules and the methods, and is not part of the public API.

    @cached_property
    def position(self) -> dict[str, int]:
        return {project.number: index for index, project in enumerate(self.projects)}

    @cached_property
    def durations(self) -> Ints:
        return ints(project.duration for project in self.projects)

    @cached_property
    def risks(self) -> Floats:
        return np.array([project.risk for project in self.projects], dtype=np.float64)

    @cached_property
    def total_costs(self) -> Ints:
        return ints(project.total_cost for project in self.projects)

    @cached_property
    def cost_table(self) -> Ints:
        """Cents by project and month since its start, as far as any start lets the horizon see."""
        lengths = ints(min(len(project.costs), self.months) for project in self.projects)
        table = np.zeros((len(lengths), lengths.max(initial=1)), dtype=np.int64)
        filled = np.arange(table.shape[1]) < lengths[:, None]
        table[filled] = ints(chain.from_iterable(project.costs[: self.months] for project in self.projects))
        return table

    @cached_property
    def classes(self) -> dict[str, Ints]:
        return self.grouped(lambda project: [project.classification])

    def where(self, test: Callable[[Project], object]) -> Ints:
        return ints(index for index, project in enumerate(self.projects) if test(project))

    def grouped(self, names: Callable[[Project], Iterable[str]]) -> dict[str, Ints]:
        """Project positions under each of their non-blank `names`, in natural order of name."""
        groups = defaultdict(list)
        for index, project in enumerate(self.projects):
            for name in names(project):
                if name:
                    groups[name].append(index)
        return {name: ints(dict.fromkeys(groups[name])) for name in sorted(groups, key=words.natural_key)}

    def numbers(self, positions: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.projects[index].number for index in positions)

    def _setting_faults(self) -> Iterator[Fault]:
        if self.first_year not in FIRST_YEARS:
            yield Fault(f"The first year must be from {FIRST_YEARS[0]} to {FIRST_YEARS[-1]}.", "first_year")
        if not 1 <= self.years <= MAX_YEARS:
            yield Fault(f"The horizon must be from 1 to {MAX_YEARS} years, not {self.years}.", "years")
        if not 0 <= self.benefit_years <= 100:
            yield Fault("Benefit years must be from 0 to 100.", "benefit_years")
        if not 1 <= self.freeze_before <= max(self.months, 0) + 1:
            yield Fault("The month to freeze up to must lie inside the horizon.", "freeze_before")
        for name, row in self.budgets.items():
            if len(row) != self.years:
                given, needed = words.count(len(row), "year"), words.count(self.years, "year")
                yield Fault(f"The {name} budget covers {given}, but the horizon is {needed}.", "budgets")
            elif not all(isinstance(cents, int | None) for cents in row):
                yield Fault(f"The {name} budget must be in whole cents.", "budgets")
            elif sum(abs(cents or 0) for cents in row) >= MAX_TOTAL_CENTS:
                yield Fault(f"The {name} budget adds up to 10¹⁶ or more; state it in thousands.", "budgets")
        for name, limit in self.resource_limits.items():
            if not 0 <= limit <= MAX_PROJECTS:
                yield Fault(f"The limit of resource {name} must be from 0 to {MAX_PROJECTS:,}.", "resource_limits")

    def _project_faults(self) -> Iterator[Fault]:
        if len(self.projects) > MAX_PROJECTS:
            yield Fault(f"There are {len(self.projects):,} projects, and the limit is {MAX_PROJECTS:,}.", "projects")
        if sum(map(abs, chain.from_iterable(project.costs for project in self.projects))) >= MAX_TOTAL_CENTS:
            yield Fault("The costs add up to 10¹⁶ or more; state them in thousands.", "costs")
        if len(self.position) < len(self.projects):
            for number, times in Counter(project.number for project in self.projects).items():
                if times > 1:
                    yield Fault(
                        f"Project number {number} is used {times} times; give each its own.", "number", (number,)
                    )
        else:
            yield from self._dependency_faults()
        for group, members in self.grouped(lambda project: [project.synergy_group]).items():
            stating = [index for index in members if self.projects[index].synergy_risk]
            if len({self.projects[index].synergy_risk for index in stating}) > 1:
                numbers = self.numbers(stating)
                text = f"Synergy group {group} has different risks on {words.named(numbers)}; give one figure."
                yield Fault(text, "synergy_risk", numbers)

    def _dependency_faults(self) -> Iterator[Fault]:
        edges = []
        for index, project in enumerate(self.projects):
            for link in project.depends_on:
                if link.number == project.number:
                    text = f"Project {project.number} depends on itself; remove that dependency."
                    yield Fault(text, "depends_on", (project.number,))
                elif link.number not in self.position:
                    text = f"Project {project.number} depends on {link.number}, but no project has that number."
                    yield Fault(text, "depends_on", (project.number,))
                else:
                    edges.append((self.position[link.number], index))
        for cycle in cycles(edges):
            numbers = self.numbers(cycle)
            shown = numbers if len(numbers) <= 12 else (*numbers[:8], "…", *numbers[-3:])
            text = f"These projects wait for each other in a cycle: {' → '.join((*shown, numbers[0]))}."
            yield Fault(f"{text} Remove one of the dependencies.", "depends_on", numbers)
