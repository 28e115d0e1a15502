"""The few shapes that every rule is made of.

A rule states its constraints in these shapes, with its own words. The evaluator, the reasons and
the methods know only the shapes, so a new rule needs no change in any of them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Self

import numpy as np

from optimizer.messages import ENGLISH, Message, Template, Text, in_language
from optimizer.model import OUT, Bools, Calendar, Floats, Ints, Problem, RunningLoad

Neighbours = dict[int, list[tuple[int, int]]]
"""For each project or job that has links, the other end and the offset of each."""

_OUTSIDE = Template("breach.outside_window", "Project {project} {demand}, but {state}.")
_NEEDS = Template("breach.predecessor_left_out", "Project {project} needs project {needed}, which is left out.")
_TOO_SOON = Template(
    "breach.too_soon", "Project {project} must wait for project {needed} until {month:month}, but {state}."
)
_APART = Template("breach.apart", "The projects of {group} must start together, but {states:list}.")
_MEMBER = Template("breach.member", "{project} {state}")
_OVERSPENT = Template("breach.overspent", "{excess}.")
_EXCEEDED = Template("breach.exceeded", "{excess}: {projects:projects}.")
_LEFT_OUT = Template("state.left_out", "is left out")
_STARTS = Template("state.starts", "starts in {month:month}")


@dataclass(frozen=True, slots=True)
class Breach:
    """A broken rule, in words."""

    rule: str
    message: str
    projects: tuple[str, ...] = ()
    overspend: int = 0
    """Cents, where the rule is a budget."""
    shortfall: int = 0
    """Where it is a minimum or a target: cents, or hundredths of what is delivered."""
    statement: Text = field(default="", compare=False, repr=False)
    """What `message` is the English of. Not part of the public API."""

    @classmethod
    def of(
        cls, rule: str, statement: Text, projects: tuple[str, ...] = (), overspend: int = 0, shortfall: int = 0
    ) -> Self:
        with in_language(ENGLISH):  # a breach may be cached, and then outlives the request that found it
            return cls(rule, str(statement), projects, overspend, shortfall, statement)


class Tier(IntEnum):
    """Where required work cannot keep every limit, the excess in a lower tier is made least first."""

    REQUIREMENT = 0
    CAPACITY = 1
    BUDGET = 2
    MINIMUM = 3
    """Here each row's shortfall counts as a share of that row."""


class Rank(IntEnum):
    """Where windows contradict each other, the one of lower rank holds."""

    MANDATORY = 0
    COMMITTED = 1
    OVERRIDE = 2
    INCOME = 3
    CALENDAR = 4
    GUIDELINE = 5
    """Is lifted, without a breach, for a project that other windows require and that could not keep it."""
    REQUIRED = 6
    TARGET = 7
    """Only rules out late starts. It yields to dependencies too, and is then missed by as little as possible."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Window:
    """The starts that some projects may take."""

    rule: str
    rank: Rank
    members: Ints
    allowed: Bools
    """By member and start; column `OUT` says whether it may be left out."""
    demand: Callable[[int], Text]
    """What is asked of the project at a position, such as "must finish by Jun 2028"."""
    lifts_guidelines: bool = True
    needs_one: bool = False
    """Whether its members are ways to do one required thing, so that one of them has to keep a start."""

    def breaches(self, problem: Problem, starts: Ints) -> Iterator[Breach]:
        kept = self.allowed[np.arange(len(self.members)), starts[self.members]]
        for index in self.members[~kept].tolist():
            number = problem.projects[index].number
            state = _state(problem, starts[index])
            yield Breach.of(self.rule, _OUTSIDE(project=number, demand=self.demand(index), state=state), (number,))


@dataclass(frozen=True, kw_only=True, eq=False)
class Links:
    """Each project in `after` needs its partner in `before`, and starts at least `offset` months later."""

    rule: str
    before: Ints
    after: Ints
    offset: Ints

    def where(self, kept: np.ndarray) -> "Links":
        return Links(rule=self.rule, before=self.before[kept], after=self.after[kept], offset=self.offset[kept])

    def predecessors(self) -> Neighbours:
        return _neighbours(self.after, self.before, self.offset)

    def successors(self) -> Neighbours:
        return _neighbours(self.before, self.after, self.offset)

    def breaches(self, problem: Problem, starts: Ints) -> Iterator[Breach]:
        first, second = starts[self.before], starts[self.after]
        earliest = first + self.offset
        for link in np.flatnonzero((second != OUT) & ((first == OUT) | (second < earliest))):
            number, needed = problem.numbers([self.after[link], self.before[link]])
            if first[link] == OUT:
                text = _NEEDS(project=number, needed=needed)
            else:
                wait, state = problem.date(earliest[link]), _state(problem, second[link])
                text = _TOO_SOON(project=number, needed=needed, month=wait, state=state)
            yield Breach.of(self.rule, text, (number, needed))


@dataclass(frozen=True, kw_only=True, eq=False)
class LinkToAny:
    """Project `after` needs one of `before`, and starts at least that one's `offset` later."""

    rule: str
    before: Ints
    after: int
    offset: Ints

    def chosen(self, starts: Ints) -> int:
        """The place of the one that a schedule waits for: the soonest of those selected, or else the first."""
        own = starts[self.before]
        return int(np.where(own == OUT, np.inf, own + self.offset).argmin())


@dataclass(frozen=True, kw_only=True, eq=False)
class Tie:
    """Projects that start in the same month, or are all left out."""

    rule: str
    name: Text
    members: Ints

    def breaches(self, problem: Problem, starts: Ints) -> Iterator[Breach]:
        if np.ptp(starts[self.members]):
            numbers = problem.numbers(self.members)
            states = [
                _MEMBER(project=number, state=_state(problem, start))
                for number, start in zip(numbers, starts[self.members], strict=True)
            ]
            yield Breach.of(self.rule, _APART(group=self.name, states=states), numbers)


@dataclass(frozen=True, kw_only=True, eq=False)
class Limit:
    """A cap on what some projects use between two months: one row for each such span."""

    rule: str
    name: str
    is_money: bool = False
    """Its unit: cents, or else a count."""
    tier: Tier = Tier.CAPACITY
    is_plan_wide: bool = False
    """Whether so many projects share it that one price per row describes it well, as with a budget but not a crane."""
    members: Ints
    """In ascending order."""
    load: Ints
    """By member and month since its start."""
    first: Ints
    """By row, ascending, as is `last`."""
    last: Ints
    capacity: Ints
    excess: Callable[[int, int], Text]
    """A row and an amount, as in "OPEX 2028 is 41,200 over budget"."""
    shortage: Callable[[int, int], Text]
    """A row and an amount, as in "needs 84,000 more CAPEX in 2027"."""

    is_choice: bool = False
    """Whether its members are rivals, of which one at most is selected."""

    counts_work_under_way: bool = False
    """Whether its load is `while_active`, and it has a row for each month, all with the same capacity."""

    is_floor: bool = False
    """Whether it takes work to keep it. Its load and capacity are then negative."""
    budgets: tuple[str, ...] = ()
    """The budget rows whose yearly amounts make up its capacity."""
    exact: Callable[[Ints, Ints], Ints] | None = None
    """Where prices or shares make `load` only a guide: what the members at some places and starts use in each year."""

    @cached_property
    def running_load(self) -> RunningLoad:
        return RunningLoad(self.load)

    @property
    def lengths(self) -> Ints:
        """By member, the months from its start to the end of its load."""
        return self.running_load.lengths

    @cached_property
    def gives_back(self) -> Bools:
        """By member: whether it has a negative load, and so may make room for others."""
        return self.load.min(axis=1, initial=0) < 0

    @cached_property
    def least(self) -> Ints:
        """By member, the least that it has used at any time since its start."""
        return self.running_load.lowest()

    @property
    def weights(self) -> Floats:
        """By row, what one unit of excess counts for in its tier."""
        return 1 / np.maximum(np.abs(self.capacity), 1) if self.tier == Tier.MINIMUM else np.ones(len(self.capacity))

    def usage(self, places: Ints, starts: Ints) -> Ints:
        """What the members at `places` use at `starts`. The two broadcast, and rows are a last axis."""
        if not self.exact:
            return self.running_load.between(places, starts, self.first, self.last)
        by_year = self.exact(places, starts)
        years = np.arange(by_year.shape[-1])[:, None]
        return by_year @ ((Calendar.year_of(self.first) <= years) & (years <= Calendar.year_of(self.last)))

    def member_usage(self, starts: Ints) -> Ints:
        """By member and row, for a whole schedule."""
        return self.usage(np.arange(len(self.members)), starts[self.members])

    def breaches(self, problem: Problem, starts: Ints) -> Iterator[Breach]:
        usage = self.member_usage(starts)
        over = usage.sum(axis=0) - self.capacity
        for row in self.reported_rows(starts, np.flatnonzero(over > 0)).tolist():
            amount = int(over[row])
            if self.tier >= Tier.BUDGET:
                yield self.breach(_OVERSPENT(excess=self.excess(row, amount)), amount)
            else:
                numbers = problem.numbers(self.members if self.is_floor else self.members[usage[:, row] > 0])
                yield self.breach(_EXCEEDED(excess=self.excess(row, amount), projects=numbers), amount, numbers)

    def reported_rows(self, starts: Ints, exceeded: Ints) -> Ints:
        """Those of the exceeded rows that no other limit speaks for."""
        return exceeded

    def breach(self, statement: Text, amount: int, numbers: tuple[str, ...] = ()) -> Breach:
        overspend, shortfall = (amount * (self.tier == tier) for tier in (Tier.BUDGET, Tier.MINIMUM))
        return Breach.of(self.rule, statement, numbers, overspend, shortfall)


@dataclass(frozen=True, kw_only=True, eq=False)
class Bonus:
    """Extra risk that is controlled once all the members' own risks are."""

    members: Ints
    risk: float

    def finish(self, problem: Problem, starts: Ints) -> Ints:
        """By trial, for `starts` by project and trial: when its last member ends; `OUT` if not in the horizon."""
        own = starts[self.members]
        last = (own + problem.durations[self.members, None] - 1).max(axis=0)
        return np.where((own != OUT).all(axis=0) & (last <= problem.months), last, OUT)


Constraint = Window | Links | LinkToAny | Tie | Limit | Bonus


@dataclass(frozen=True)
class Constraints:
    """All that the rules ask of one problem, by shape."""

    windows: list[Window]
    links: list[Links]
    ties: list[Tie]
    limits: list[Limit]
    bonuses: list[Bonus]
    links_to_any: list[LinkToAny]

    @classmethod
    def sort(cls, found: list[Constraint]) -> Self:
        return cls(
            sorted((c for c in found if isinstance(c, Window) and len(c.members)), key=lambda window: window.rank),
            [c for c in found if isinstance(c, Links) and len(c.after)],
            [c for c in found if isinstance(c, Tie)],
            [c for c in found if isinstance(c, Limit) and len(c.capacity)],
            [c for c in found if isinstance(c, Bonus)],
            [c for c in found if isinstance(c, LinkToAny)],
        )

    def links_under(self, starts: Ints) -> list[Links]:
        """All links as one schedule has them: each link to any of several projects leads to the one that it chose."""
        if not self.links_to_any:
            return self.links
        places = [(link, link.chosen(starts)) for link in self.links_to_any]
        before, after, offset = np.array([(link.before[at], link.after, link.offset[at]) for link, at in places]).T
        return [*self.links, Links(rule=self.links_to_any[0].rule, before=before, after=after, offset=offset)]

    def breaches(self, problem: Problem, starts: Ints) -> Iterator[Breach]:
        for kind in (self.limits, self.windows, self.links_under(starts), self.ties):
            for constraint in kind:
                yield from constraint.breaches(problem, starts)


def only(problem: Problem, starts: Ints) -> Bools:
    """Windows that hold one start each."""
    return np.equal(np.arange(problem.months + 1), starts[:, None])


def between(
    problem: Problem, earliest: Ints | int, latest: Ints | int, *, members: int, optional: bool = True
) -> Bools:
    """Windows from `earliest` to `latest`; unless `optional`, the projects may not be left out."""
    months = np.arange(problem.months + 1)[:, None]
    allowed = np.broadcast_to((earliest <= months) & (months <= latest), (len(months), members)).T.copy()
    allowed[:, OUT] = optional
    return allowed


def while_active(problem: Problem, members: Ints) -> Ints:
    """A load of 1 in each month from a project's start to its end."""
    durations = np.minimum(problem.durations[members], problem.months)
    return (np.arange(durations.max()) < durations[:, None]).astype(np.int64)


def _neighbours(ends: Ints, others: Ints, offsets: Ints) -> Neighbours:
    found: Neighbours = {}
    for end, other, offset in np.c_[ends, others, offsets].tolist():
        found.setdefault(end, []).append((other, offset))
    return found


def _state(problem: Problem, start: int) -> Message:
    return _LEFT_OUT() if start == OUT else _STARTS(month=problem.date(start))
