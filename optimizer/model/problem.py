"""The whole input of an optimization: frozen, and checked on construction."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import compress, count
from typing import Self

import numpy as np

from optimizer.messages import Amount, Template, YearMonth
from optimizer.model.arrays import OUT, Floats, Ints, Schedule, ints
from optimizer.model.budget_rows import RowKind, row_kind
from optimizer.model.calendar import MONTHS_PER_YEAR, Calendar
from optimizer.model.cents import RunningLoad, inflated, price_levels
from optimizer.model.consistency import (
    MAX_PROJECTS,
    all_years_faults,
    budget_faults,
    floor_faults,
    fund_faults,
    inflation_faults,
    negative_score_faults,
)
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.objective import SCORES, Foresight, Objective, Score
from optimizer.model.project import HIGHEST_RATE, LOWEST_RATE, MAX_START, MAX_YEARS, Project
from optimizer.model.project_list import ProjectList
from optimizer.model.scoring import Criterion, criteria_faults, scored

FIRST_YEARS = range(1900, 2201)
STEPS = (1, 3, 12)
LONGEST_CURRENCY = 8
MOST_UNITS = 10**9

Budgets = Mapping[str, Sequence[int | None]]
"""Cents per year, None for no limit, under a name that `row_kind` explains."""

_BAD_FIRST_YEAR = Template("plan.bad_first_year", "The first year must be from {first} to {last}.")
_BAD_YEARS = Template("plan.bad_years", "The horizon must be from 1 to {most} years, not {years}.")
_BAD_BENEFIT_YEARS = Template("plan.bad_benefit_years", "Benefit years must be from 0 to 100.")
_BAD_FREEZE = Template("plan.bad_freeze", "The month to freeze up to must lie inside the horizon.")
_BAD_SCORE = Template("plan.bad_score", "The score must be one of {scores:list}, not {score}.")
_BAD_DISCOUNT = Template("plan.bad_discount", "The discount rate must be from 0% to {highest}% a year.")
_BAD_INFLATION = Template("plan.bad_inflation", "Inflation must be from {lowest}% to {highest}% a year.")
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

    discount: float = 0
    inflation: float = 0
    """Both in percent a year. Costs are in the first year's prices, and budgets in those of their own year."""
    all_years: Mapping[str, int] = field(default_factory=dict)
    """By budget row, a limit in cents on its sum over the horizon."""

    year_starts: int = 1
    """The calendar month of `first_year` that is month 1."""
    currency: str = ""
    units: int = 1
    """What one stands for, such as 1000. Like the currency, it changes only what is shown."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "projects", ProjectList.of(self.projects))
        object.__setattr__(self, "criteria", tuple(self.criteria))
        unlimited = {name: (None,) * min(self.years, MAX_YEARS) for name in self.all_years if name not in self.budgets}
        object.__setattr__(self, "budgets", {name: tuple(row) for name, row in self.budgets.items()} | unlimited)
        if faults := [
            *self._setting_faults(),
            *budget_faults(self.budgets, self.years),
            *self._list.faults,
        ]:
            raise ProblemError(*faults)
        if self.criteria and (rescored := scored(self.projects, self.criteria)) != self.projects:
            object.__setattr__(self, "projects", ProjectList(rescored))
        if faults := list(self._money_faults()):
            raise ProblemError(*faults)

    def __getstate__(self) -> dict[str, object]:
        """Without what is cached, some of which cannot be pickled."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def months(self) -> int:
        return self.calendar.months

    @cached_property
    def schedule(self) -> tuple[int | None, ...]:
        """The current start of each project, or None where it is left out."""
        months = self.months
        starts = [project.start_within(months) for project in self.projects]
        for main, *others in self.families:  # a mandatory project may be done in another way
            if not self.projects[main].selected and any(starts[other] for other in others):
                starts[main] = None
        return tuple(starts)

    def rescheduled(self, schedule: Schedule) -> Self:
        """The same problem with `schedule` as its current one. A cut is then made, and no longer asked for."""
        return replace(self, projects=self._list.moved(self.schedule, schedule), only_cuts=False)

    def month_label(self, month: int) -> str:
        return self.calendar.month_label(month)

    # What follows serves the rules and the methods, and is not part of the public API.

    @property
    def _list(self) -> ProjectList:
        return ProjectList.of(self.projects)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.first_year, self.years, self.year_starts)

    def date(self, month: int) -> YearMonth:
        return self.calendar.date(month)

    def amount(self, cents: int) -> Amount:
        return Amount(int(cents), self.currency, self.units)

    @cached_property
    def objective(self) -> Objective:
        foresight = Foresight(self.months, MONTHS_PER_YEAR * self.benefit_years, self.discount)
        if self.score == "priority":
            return Objective.of_priority(foresight, self.risks, self._net_outlays())
        if self.score == "npv":
            return Objective.of_npv(foresight, self.risks)
        growths, growing = np.zeros(len(self.projects)), self.having("risk_growth")
        growths[growing] = [self.projects[index].risk_growth for index in growing]
        return Objective.of_risk(foresight, self.risks, growths, self.durations, self.latest_finish)

    @property
    def forbids_spill(self) -> bool:
        return self.no_spill or self.score != "risk"

    @property
    def uses_requested_starts(self) -> bool:
        return self.forbids_spill or self.step > 1 or (self.max_advance, self.max_delay, self.max_active) != (None,) * 3

    @cached_property
    def requested_starts(self) -> Ints:
        """`OUT` for none. They may lie after the horizon."""
        return self._list.requested_starts

    @cached_property
    def requested_in_one_way(self) -> Ints:
        """The requested schedule: of a family of alternatives, only the main project."""
        return np.where([bool(project.alternative_to) for project in self.projects], OUT, self.requested_starts)

    @cached_property
    def latest_finish(self) -> Ints:
        """The month by which each project has to end to count. An undated one can always start in month 1."""
        if not self.forbids_spill:
            return np.full(len(self.projects), self.months)
        return np.maximum(self.months, np.maximum(self.requested_starts, 1) + self.durations - 1)

    @cached_property
    def position(self) -> dict[str, int]:
        return self._list.position

    @cached_property
    def durations(self) -> Ints:
        return self._list.durations

    @cached_property
    def risks(self) -> Floats:
        return self._list.risks

    @cached_property
    def total_costs(self) -> Ints:
        return self._list.total_costs

    @cached_property
    def cost_table(self) -> Ints:
        """Cents by project and month since its start, as far as any start lets the horizon see."""
        return self._list.costs_within(self.months).cents

    @property
    def running_costs(self) -> RunningLoad:
        return self._list.costs_within(self.months).running

    @cached_property
    def classes(self) -> dict[str, Ints]:
        return self._list.classes

    @cached_property
    def families(self) -> list[list[int]]:
        """Each project that has alternatives, and then those."""
        return self._list.families

    @cached_property
    def family_of(self) -> dict[str, list[int]]:
        """By the number of its main project."""
        return {self.projects[family[0]].number: family for family in self.families}

    def rows_of(self, *kinds: RowKind) -> dict[str, str]:
        """The budget rows of these kinds, each with the fund, row or column that it is about."""
        parsed = {name: row_kind(name, self.classes) for name in self.budgets}
        return {name: subject for name, (kind, subject) in parsed.items() if kind in kinds}

    @cached_property
    def price_levels(self) -> Floats:
        """By year, up to the last that any project can reach."""
        return price_levels(self.inflation, self.years + self.calendar.year_of(int(self.durations.max(initial=1))) + 1)

    def spending(self, projects: Ints, starts: Ints) -> Ints:
        """What projects spend at `starts`, with inflation. The two broadcast, and the years are a last axis."""
        return inflated(self.by_year(self.running_costs, projects, starts), self.price_levels[: self.years])

    def by_year(self, running: RunningLoad, places: Ints, starts: Ints) -> Ints:
        years = np.arange(self.years)
        return running.between(places, starts, self.calendar.first_month(years), self.calendar.last_month(years))

    def monthly_spending(self, projects: Ints, starts: Ints) -> Ints:
        """What projects spend together in each month, without inflation. None may be left out."""
        return self._list.costs_within(self.months).by_month(projects, starts, self.months)

    def having(self, field: str, test: Callable[[Project], object] | None = None) -> Ints:
        """The positions of the projects in which a field is set, and that pass a `test`. No move may change that field.

        Most fields are set in few projects or none, so this is far quicker than `where`.
        """
        members = self._list.having(field)
        return ints(index for index in members.tolist() if test(self.projects[index])) if test else members

    def where(self, test: Callable[[Project], object]) -> Ints:
        return ints(compress(count(), map(test, self.projects)))

    def grouped_by(self, field: str) -> dict[str, Ints]:
        """As `grouped`, by a field that holds a name or several."""
        return self._list.grouped_by(field)

    def grouped(self, names: Callable[[Project], Iterable[str]]) -> dict[str, Ints]:
        """Project positions under each of their non-blank `names`, in natural order of name."""
        return self._list.grouped(names)

    def numbers(self, positions: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.projects[index].number for index in positions)

    def _net_outlays(self) -> Floats:
        """In units of money: each project's net total, if positive, spread over its months of spending."""
        gross = self.total_costs.copy()
        for index in self.where(lambda project: min(project.costs, default=0) < 0):
            gross[index] = sum(cents for cents in self.projects[index].costs if cents > 0)
        net = np.maximum(self.total_costs, 0)
        for main, *others in self.families:  # so that being dearer earns nothing
            net[others] = np.where(net[others] > 0, net[main], 0)
        shares = net / np.maximum(gross, 1)
        return np.maximum(self.cost_table, 0) * shares[:, None] / 100

    def _money_faults(self) -> Iterator[Fault]:
        """These checks need a problem that is otherwise sound."""
        if self.score != "npv" and (self.risks < 0).any():
            yield from negative_score_faults(self.projects)
        if self.inflation:
            yield from inflation_faults(self.projects, float(self.price_levels.max()))
        yield from all_years_faults(self.all_years)
        if any(row_kind(name)[0] != RowKind.CAP for name in self.budgets):
            yield from floor_faults(self.projects, self.rows_of(RowKind.MINIMUM), self.rows_of(RowKind.TARGET))
            funds = self.rows_of(RowKind.FUND)
            over_years = [fund for name, fund in funds.items() if self.carry_over or name in self.all_years]
            yield from fund_faults(self.projects, limited=set(funds.values()), over_years=set(over_years))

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
        if not 0 <= self.discount <= HIGHEST_RATE:
            yield Fault(_BAD_DISCOUNT(highest=HIGHEST_RATE), "discount")
        if not LOWEST_RATE <= self.inflation <= HIGHEST_RATE:
            yield Fault(_BAD_INFLATION(lowest=LOWEST_RATE, highest=HIGHEST_RATE), "inflation")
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
