"""The whole input of an optimization: frozen, and checked on construction."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from optimizer.messages import Amount, Template, YearMonth, words
from optimizer.model.arrays import OUT, Floats, Ints, Schedule, ints
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
from optimizer.model.consistency import MAX_PROJECTS, budget_faults, project_faults
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.objective import SCORES, Objective, Score
from optimizer.model.project import MAX_START, MAX_YEARS, Project
from optimizer.model.scoring import Criterion, criteria_faults, scored

FIRST_YEARS = range(1900, 2201)
STEPS = (1, 3, 12)
LONGEST_CURRENCY = 8
MOST_UNITS = 10**9

Budgets = Mapping[str, Sequence[int | None]]
"""Cents per year, None for no limit, under a classification, `TOTAL` or `Area: NAME`."""

_BAD_FIRST_YEAR = Template("plan.bad_first_year", "The first year must be from {first} to {last}.")
_BAD_YEARS = Template("plan.bad_years", "The horizon must be from 1 to {most} years, not {years}.")
_BAD_BENEFIT_YEARS = Template("plan.bad_benefit_years", "Benefit years must be from 0 to 100.")
_BAD_FREEZE = Template("plan.bad_freeze", "The month to freeze up to must lie inside the horizon.")
_BAD_SCORE = Template("plan.bad_score", "The score must be one of {scores:list}, not {score}.")
_BAD_STEP = Template("plan.bad_step", "The step must be 1, 3 or 12 months.")
_BAD_MOVE = Template("plan.bad_move", "The most that work may move must be from 0 to {most} months.")
_BAD_PACE = Template("plan.bad_pace", "The most projects under way at once must be from 1 to {most:whole}.")
_BAD_YEAR_START = Template("plan.bad_year_start", "The month in which a year starts must be from 1 to 12.")
_BAD_CURRENCY = Template("plan.bad_currency", "The currency must be a sign or code of at most {most} characters.")
_BAD_UNITS = Template("plan.bad_units", "The units must be a whole number from 1 to {most:whole}, such as 1000.")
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

    score: Score = "risk"
    criteria: Sequence[Criterion] = ()
    """If there are any, they give every project its risk."""
    from_ranks: bool = False
    """The risks are a ranking turned round, so that rank 1 has the highest."""

    no_spill: bool = False
    """Nothing ends after the horizon, or after its requested finish if that is later."""
    step: int = 1
    """Starts differ from the requested one, or else from month 1, by whole steps of this many months."""
    max_advance: int | None = None
    max_delay: int | None = None
    """Months before and after the requested start."""
    max_active: int | None = None
    """Projects under way in any one month."""
    only_cuts: bool = False
    """Nothing starts earlier than in the current schedule, and nothing that it leaves out is added."""

    year_starts: int = 1
    """The calendar month of `first_year` that is month 1."""
    currency: str = ""
    units: int = 1
    """What one stands for, such as 1000. Like the currency, it changes only what is shown."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "projects", tuple(self.projects))
        object.__setattr__(self, "criteria", tuple(self.criteria))
        object.__setattr__(self, "budgets", {name: tuple(row) for name, row in self.budgets.items()})
        if faults := [
            *self._setting_faults(),
            *budget_faults(self.budgets, self.years),
            *project_faults(self.projects, self.position),
        ]:
            raise ProblemError(*faults)
        if self.criteria:
            object.__setattr__(self, "projects", scored(self.projects, self.criteria))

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
        """The same problem with `schedule` as its current one. A cut is then made, and no longer asked for."""
        moves = zip(self.projects, self.schedule, schedule, strict=True)
        projects = [project if old == new else project.moved_to(new) for project, old, new in moves]
        return replace(self, projects=projects, only_cuts=False)

    def month_label(self, month: int) -> str:
        return self.calendar.month_label(month)

    # What follows serves the rules and the methods, and is not part of the public API.

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.first_year, self.years, self.year_starts)

    def date(self, month: int) -> YearMonth:
        return self.calendar.date(month)

    def amount(self, cents: int) -> Amount:
        return Amount(int(cents), self.currency, self.units)

    @cached_property
    def objective(self) -> Objective:
        horizon = {"months": self.months, "benefit_months": MONTHS_PER_YEAR * self.benefit_years}
        if self.score == "priority":
            return Objective.of_priority(self.risks, self._net_outlays(), **horizon)
        return Objective.of_risk(self.risks, self.durations, latest_finish=self.latest_finish, **horizon)

    @property
    def forbids_spill(self) -> bool:
        return self.no_spill or self.score != "risk"

    @property
    def uses_requested_starts(self) -> bool:
        return self.forbids_spill or self.step > 1 or (self.max_advance, self.max_delay, self.max_active) != (None,) * 3

    @cached_property
    def requested_starts(self) -> Ints:
        """`OUT` for none. They may lie after the horizon."""
        return ints(project.requested or OUT for project in self.projects)

    @cached_property
    def latest_finish(self) -> Ints:
        """The month by which each project has to end to count. An undated one can always start in month 1."""
        if not self.forbids_spill:
            return np.full(len(self.projects), self.months)
        return np.maximum(self.months, np.maximum(self.requested_starts, 1) + self.durations - 1)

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

    def _net_outlays(self) -> Floats:
        """In units of money: each project's net total, if positive, spread over its months of spending."""
        gross = self.total_costs.copy()
        for index in self.where(lambda project: min(project.costs, default=0) < 0):
            gross[index] = sum(cents for cents in self.projects[index].costs if cents > 0)
        shares = np.maximum(self.total_costs, 0) / np.maximum(gross, 1)
        return np.maximum(self.cost_table, 0) * shares[:, None] / 100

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
        if self.score not in SCORES:
            yield Fault(_BAD_SCORE(scores=SCORES, score=repr(self.score)), "score")
        yield from criteria_faults(self.criteria)
        if self.step not in STEPS:
            yield Fault(_BAD_STEP(), "step")
        for name, months in ("max_advance", self.max_advance), ("max_delay", self.max_delay):
            if months is not None and months not in range(MAX_START + 1):
                yield Fault(_BAD_MOVE(most=MAX_START), name)
        if self.max_active is not None and self.max_active not in range(1, MAX_PROJECTS + 1):
            yield Fault(_BAD_PACE(most=MAX_PROJECTS), "max_active")
        if self.year_starts not in range(1, MONTHS_PER_YEAR + 1):
            yield Fault(_BAD_YEAR_START(), "year_starts")
        if len(self.currency) > LONGEST_CURRENCY or not self.currency.isprintable():
            yield Fault(_BAD_CURRENCY(most=LONGEST_CURRENCY), "currency")
        if not isinstance(self.units, int) or not 1 <= self.units <= MOST_UNITS:
            yield Fault(_BAD_UNITS(most=MOST_UNITS), "units")
