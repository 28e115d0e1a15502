"""The whole input of an optimization: frozen, and checked on construction."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from optimizer.messages import Template, YearMonth, words
from optimizer.model.arrays import Floats, Ints, Schedule, ints
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
from optimizer.model.consistency import MAX_PROJECTS, budget_faults, project_faults
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.objective import Objective
from optimizer.model.project import MAX_YEARS, Project

FIRST_YEARS = range(1900, 2201)

Budgets = Mapping[str, Sequence[int | None]]
"""Cents per year, None for no limit, under a classification, `TOTAL` or `Area: NAME`."""

_BAD_FIRST_YEAR = Template("plan.bad_first_year", "The first year must be from {first} to {last}.")
_BAD_YEARS = Template("plan.bad_years", "The horizon must be from 1 to {most} years, not {years}.")
_BAD_BENEFIT_YEARS = Template("plan.bad_benefit_years", "Benefit years must be from 0 to 100.")
_BAD_FREEZE = Template("plan.bad_freeze", "The month to freeze up to must lie inside the horizon.")
_BAD_RESOURCE = Template("plan.bad_resource", "The limit of resource {resource} must be from 0 to {most:whole}.")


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
        if faults := [
            *self._setting_faults(),
            *budget_faults(self.budgets, self.years),
            *project_faults(self.projects, self.position),
        ]:
            raise ProblemError(*faults)

    def __getstate__(self) -> dict[str, object]:
        """Without what is cached, some of which cannot be pickled."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def months(self) -> int:
        return self.calendar.months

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
        return self.calendar.month_label(month)

    # What follows serves the rules and the methods, and is not part of the public API.

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.first_year, self.years)

    def date(self, month: int) -> YearMonth:
        return self.calendar.date(month)

    @cached_property
    def objective(self) -> Objective:
        return Objective.of_risk(
            self.risks,
            self.durations,
            months=self.months,
            benefit_months=MONTHS_PER_YEAR * self.benefit_years,
            latest_finish=np.full(len(self.projects), self.months),
        )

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
            yield Fault(_BAD_FIRST_YEAR(first=FIRST_YEARS[0], last=FIRST_YEARS[-1]), "first_year")
        if not 1 <= self.years <= MAX_YEARS:
            yield Fault(_BAD_YEARS(most=MAX_YEARS, years=self.years), "years")
        if not 0 <= self.benefit_years <= 100:
            yield Fault(_BAD_BENEFIT_YEARS(), "benefit_years")
        if not 1 <= self.freeze_before <= max(self.months, 0) + 1:
            yield Fault(_BAD_FREEZE(), "freeze_before")
        for name, limit in self.resource_limits.items():
            if not 0 <= limit <= MAX_PROJECTS:
                yield Fault(_BAD_RESOURCE(resource=name, most=MAX_PROJECTS), "resource_limits")
