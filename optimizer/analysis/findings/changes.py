"""The account of a plan, money first: what it funds, and what it drops, delays, adds and advances against another.

Projects are matched by number and starts by calendar date, so the two plans need not share a horizon.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from optimizer.analysis.assumptions.baseline import fitted_to_horizon
from optimizer.analysis.findings.council_table import group_order, grouping, members_by, project_spend, unfunded_costs
from optimizer.analysis.findings.worth import INITIAL_PLAN
from optimizer.analysis.money.budgets import overall_budget, total_budget
from optimizer.analysis.money.floors import floors
from optimizer.evaluation import Evaluation, evaluate
from optimizer.messages import Message, Template, Text, YearMonth, words
from optimizer.model import MAX_YEARS, OUT, Ints, Problem, Project, ints

ChangeKind = Literal["dropped", "delayed", "added", "advanced", "swapped"]
CHANGE_KINDS: tuple[ChangeKind, ...] = get_args(ChangeKind)
CHANGE_NAMES: dict[ChangeKind, Template] = {kind: Template(f"change.{kind}", kind.title()) for kind in CHANGE_KINDS}

_FUNDS = Template("account.funds", "This plan funds {funded:whole} of {count:count project} and spends {spend}.")
_SPEND = Template("account.spend", "{amount:short money}")
_OF_BUDGETS = Template("account.of_budgets", "{amount:short money}, of budgets of {budget:short money}")
_OVERSPENDS = Template("account.overspends", "It is {amount:short money} over budget.")
_LATER = Template("account.later", "Another {amount:short money} falls after the horizon.")
_LESS = Template("account.less", "It spends {amount:short money} less than {source}.")
_MORE = Template("account.more", "It spends {amount:short money} more than {source}.")
_SAME = Template("account.same", "It spends the same as {source}.")
_ASK_FOR_NOTHING = Template(
    "account.ask_for_nothing",
    "{count:whole} rows that ask for no money are not scheduled.",
    one="One row that asks for no money is not scheduled.",
)
_UNFUNDED = Template(
    "account.unfunded",
    "{count:whole} projects costing {amount:short money} stay unfunded.",
    one="One project costing {amount:short money} stays unfunded.",
)
_OTHERS_UNFUNDED = Template(
    "account.others_unfunded",
    "{count:whole} other projects costing {amount:short money} stay unfunded.",
    one="One other project costing {amount:short money} stays unfunded.",
)
_CHANGES = Template("account.changes", "It {changes:list}.")
_VERBS = {
    "dropped": Template("account.drops", "drops {count:count project} ({amount:short money})"),
    "delayed": Template("account.delays", "delays {count:count project} ({amount:short money})"),
    "added": Template("account.adds", "adds {count:count project} ({amount:short money})"),
    "advanced": Template("account.advances", "advances {count:count project} ({amount:short money})"),
    "swapped": Template("account.swaps", "does {count:count project} in another way ({amount:short money} more)"),
}
_SWAPS_TO_SAVE = Template(
    "account.swaps_to_save", "does {count:count project} in another way ({amount:short money} less)"
)
_SHORT = Template("account.short", "It falls short of {rows:list}.")
_ONLY_CUTS = Template("account.only_cuts", "Nothing is added, and nothing starts earlier.")
_UNCHANGED = Template("account.unchanged", "No project is added, dropped or moved.")


class Tally(NamedTuple):
    projects: int = 0
    amount: int = 0
    """Their whole cost in cents, inside the horizon or not. For swaps, what they add to it."""


Tallies = dict[ChangeKind, Tally]
"""Every kind is there."""


class Change(NamedTuple):
    project: Project
    """The plan's, or the source's if only that has it."""
    kind: ChangeKind
    amount: int
    """All that it spends, or would have. For a swap, how much more that is than the way that it replaces."""
    before: YearMonth | None
    after: YearMonth | None
    year: int
    """Of the plan, from 0: the one that dropped or delayed work leaves, or that added or advanced work enters."""
    instead_of: Project | None = None
    """For a swap, the way in which the source does it."""


class YearAccount(NamedTuple):
    label: str
    budget: int | None
    spend: int
    source_spend: int | None
    """None where there is no source, or it begins later."""
    started: Tally
    changes: Tallies


class GroupAccount(NamedTuple):
    name: Text
    spend: int
    source_spend: int | None
    """Both are inside the plan's horizon."""
    funded: Tally
    unfunded: Tally
    changes: Tallies


def has_schedule(problem: Problem) -> bool:
    """False for a mere list. Its mandatory work sits in month 1 and its free rows anywhere, which is no schedule."""
    rows = zip(problem.projects, problem.schedule, strict=True)
    return any(start and any(project.costs) and (start > 1 or not project.mandatory) for project, start in rows)


def account(plan: Problem, source: Problem | None = None) -> "Account":
    """Of the plan's current schedule. A source that is a mere list is nothing to compare with, and is left aside."""
    return Account(plan, source if source and has_schedule(source) else None)


@dataclass(frozen=True, eq=False)
class Account:
    """Figures are worked out when first asked for. Money is in cents."""

    plan: Problem
    source: Problem | None
    _groups: dict[str, list[GroupAccount]] = field(default_factory=dict, init=False, repr=False)

    @property
    def spend(self) -> int:
        return int(self._spend[:, :-1].sum())

    @property
    def later(self) -> int:
        """After the horizon."""
        return int(self._spend[:, -1].sum())

    @cached_property
    def source_spend(self) -> int | None:
        """Inside the plan's horizon."""
        return sum(self._source_spend_of(range(len(self.source.projects)))) if self.source else None

    @property
    def candidates(self) -> int:
        """A family of alternatives counts once."""
        return sum(not project.alternative_to for project in self.plan.projects)

    @property
    def funded(self) -> Tally:
        return self._funded(np.arange(len(self.plan.projects)))

    @property
    def unfunded(self) -> Tally:
        return self._unfunded(range(len(self.plan.projects)))

    @cached_property
    def changes(self) -> list[Change]:
        """The largest amount first, so rows that cost nothing come last."""
        found = list(self._changes(self.source)) if self.source else []
        if self.source and (self.plan.families or self.source.families):
            found = _with_swaps(found)
        found.sort(key=lambda change: words.natural_key(change.project.number))  # twice is quicker than by pairs
        return sorted(found, key=lambda change: -abs(change.amount))

    @cached_property
    def tallies(self) -> Tallies:
        return _tallies(self.changes)

    @property
    def kinds(self) -> list[ChangeKind]:
        """Those that occur."""
        return [kind for kind, tally in self.tallies.items() if tally.projects]

    @property
    def next_in_line(self) -> list[int]:
        """The positions of the unfunded projects that have a score and a cost, the highest score first."""
        plan = self.plan
        waiting = plan.where(lambda project: project.risk and project.total_cost > 0).tolist()
        return sorted(
            (index for index in waiting if index in self._waiting_costs), key=lambda i: -plan.projects[i].risk
        )

    def by_year(self) -> list[YearAccount]:
        calendar, budgets, years = self.plan.calendar, overall_budget(self.plan), []
        changes = defaultdict(list)
        for change in self.changes:
            changes[change.year].append(change)
        before = self._source_spend_of(range(len(self.source.projects))) if self.source else []
        for year, label in enumerate(calendar.year_labels):
            first, last = calendar.first_month(year), calendar.last_month(year)
            years.append(
                YearAccount(
                    label,
                    budgets[year],
                    int(self._spend[:, year].sum()),
                    sum(before[first - 1 : last]) if self.source and first + self._shift >= 1 else None,
                    self._funded(np.flatnonzero((first <= self._judged.starts) & (self._judged.starts <= last))),
                    _tallies(changes[year]),
                )
            )
        return years

    def by_group(self, column: str | None = None) -> list[GroupAccount]:
        """By a `grouping`: the largest change in spend first, or with no source the largest spend."""
        if (column := grouping(self.plan, column)) not in self._groups:
            self._groups[column] = self._by_group(column)
        return list(self._groups[column])

    def _by_group(self, column: str) -> list[GroupAccount]:
        now = members_by(self.plan, column)
        before = members_by(self.source, column) if self.source else {}
        group_of = {
            problem.projects[index].number: name
            for problem, groups in ((self.source, before), (self.plan, now))
            if problem and self.changes
            for name, members in groups.items()
            for index in members
        }
        changes = defaultdict(list)
        for change in self.changes:
            changes[group_of[change.project.number]].append(change)
        groups = [
            GroupAccount(
                name,
                int(self._spend[now.get(name, []), :-1].sum()),
                sum(self._source_spend_of(before.get(name, []))) if self.source else None,
                self._funded(now.get(name, [])),
                self._unfunded(now.get(name, [])),
                _tallies(changes[name]),
            )
            for name in sorted(now | before, key=group_order)
        ]
        groups.sort(key=lambda group: (-group.spend, -group.unfunded.amount))
        return sorted(groups, key=lambda group: -abs(group.spend - (group.source_spend or 0)))

    def verdict(self, source_name: Text | None = None) -> list[Message]:
        """Whole sentences, in amounts. `Worth.verdict` goes on to the value."""
        against = self._against(source_name or INITIAL_PLAN()) if self.source else ()
        return [*self._spending(), *against, *self._waiting()]

    def _spending(self) -> Iterator[Message]:
        amount, budget = self.plan.amount, total_budget(self.plan)
        if budget is None:
            spend = _SPEND(amount=amount(self.spend))
        else:
            spend = _OF_BUDGETS(amount=amount(self.spend), budget=amount(budget))
        yield _FUNDS(funded=self.funded.projects, count=self.candidates, spend=spend)
        if overspend := self._judged.overspend:
            yield _OVERSPENDS(amount=amount(overspend))
        if missed := [floor.in_words for floor in floors(self._judged) if not floor.is_met]:
            yield _SHORT(rows=missed)
        if self.later > 0:
            yield _LATER(amount=amount(self.later))

    def _waiting(self) -> Iterator[Message]:
        """What is neither funded nor told as dropped, so that the counts add up."""
        dropped = {_family(change.project) for change in self.changes if change.kind == "dropped"}
        waiting = [index for index in self._waiting_costs if self.plan.projects[index].number not in dropped]
        if (unfunded := self._unfunded(waiting)).projects:
            template = _OTHERS_UNFUNDED if dropped else _UNFUNDED
            yield template(count=unfunded.projects, amount=self.plan.amount(unfunded.amount))
        if free := len(waiting) - unfunded.projects:
            yield _ASK_FOR_NOTHING(count=free)

    def _against(self, name: Text) -> Iterator[Message]:
        amount, tallies = self.plan.amount, self.tallies
        if more := self.spend - (self.source_spend or 0):
            yield (_MORE if more > 0 else _LESS)(amount=amount(abs(more)), source=name)
        else:
            yield _SAME(source=name)
        kinds = sorted(self.kinds, key=lambda kind: -abs(tallies[kind].amount))
        clauses = [self._clause(kind, tallies[kind]) for kind in kinds]
        yield _CHANGES(changes=clauses) if clauses else _UNCHANGED()
        is_sooner = any(one.before and one.after and one.after < one.before for one in self.changes)  # a swap may be
        if clauses and "added" not in kinds and not is_sooner:
            yield _ONLY_CUTS()

    def _clause(self, kind: ChangeKind, tally: Tally) -> Message:
        if kind == "swapped" and tally.amount < 0:
            return _SWAPS_TO_SAVE(count=tally.projects, amount=self.plan.amount(-tally.amount))
        return _VERBS[kind](count=tally.projects, amount=self.plan.amount(tally.amount))

    def _changes(self, source: Problem) -> Iterator[Change]:
        plan, shift = self.plan, self._shift
        seen = max(source.months, plan.months + shift)  # a longer horizon alone adds nothing
        date, year_of = cache(plan.date), cache(plan.calendar.year_of)
        in_other_ways = {source.projects[main].number for main, *_ in source.families if not source.schedule[main]}
        for old, index, project in _matched(source, plan):
            start = old.start_within(seen) if old else None
            if old and not old.selected and old.number in in_other_ways:  # although it may be mandatory
                start = None
            before, after = None if start is None else start - shift, None if index is None else plan.schedule[index]
            if before == after:
                continue
            if index is None or after is None:
                if not old or before is None or before > plan.months or before + old.duration <= 1:
                    continue  # it lay wholly outside this horizon
                kind: ChangeKind = "dropped"
                cost, month = self._source_judged.outlays.item(source.position[old.number]), before
            else:
                kind = "added" if before is None else "delayed" if after > before else "advanced"
                cost, month = self._costs[index], min(after, after if before is None else before)
            was, now = None if before is None else date(before), None if after is None else date(after)
            yield Change(project, kind, cost, was, now, year_of(max(month, 1)))

    def _funded(self, members: Sequence[int] | Ints) -> Tally:
        places = np.asarray(members, dtype=np.int64)
        places = places[self._judged.starts[places] != OUT]
        return Tally(len(places), int(self._spend[places].sum()))

    def _unfunded(self, members: Iterable[int]) -> Tally:
        """A row that asks for no money has been refused none."""
        return _tally([cents for index in members if (cents := self._waiting_costs.get(index))])

    def _source_spend_of(self, members: Iterable[int]) -> list[int]:
        """By month of the plan."""
        own = self._source_judged.spend_of(ints(members)).tolist()
        return [own[at] if 0 <= at < len(own) else 0 for at in range(self._shift, self._shift + self.plan.months)]

    @cached_property
    def _source_judged(self) -> Evaluation:
        """Far enough to see what it spends in the plan's last year."""
        source = self.source or self.plan
        years = min(MAX_YEARS, max(source.years, source.calendar.year_of(self.plan.months + self._shift) + 1))
        return evaluate(fitted_to_horizon(source, years=years, benefit_years=source.benefit_years))

    @cached_property
    def _shift(self) -> int:
        """Month `m` of the plan is month `m` plus this of the source."""
        return self.plan.calendar.months_after((self.source or self.plan).calendar)

    @cached_property
    def _judged(self) -> Evaluation:
        return evaluate(self.plan)

    @cached_property
    def _spend(self) -> Ints:
        return project_spend(self._judged)

    @cached_property
    def _waiting_costs(self) -> dict[int, int]:
        return unfunded_costs(self.plan)

    @cached_property
    def _costs(self) -> list[int]:
        costs: list[int] = self._spend.sum(axis=1).tolist()
        return costs


def _matched(source: Problem, plan: Problem) -> Iterator[tuple[Project | None, int | None, Project]]:
    """Each project of either: as the source has it, its position in the plan, and as the later of the two has it."""
    if source.position is plan.position:  # one is the other rescheduled
        yield from zip(source.projects, range(len(plan.projects)), plan.projects, strict=True)
        return
    for old in source.projects:
        index = plan.position.get(old.number)
        yield old, index, old if index is None else plan.projects[index]
    yield from ((None, index, new) for index, new in enumerate(plan.projects) if new.number not in source.position)


def _family(project: Project) -> str:
    return project.alternative_to or project.number


def _with_swaps(changes: list[Change]) -> list[Change]:
    """Dropping one way to do a project and adding another is one change."""
    dropped = {_family(change.project): change for change in changes if change.kind == "dropped"}
    found = {change.project.number: change for change in changes}
    for new in changes:
        if new.kind == "added" and (old := dropped.pop(_family(new.project), None)):
            del found[old.project.number]
            found[new.project.number] = new._replace(
                kind="swapped", amount=new.amount - old.amount, before=old.before, instead_of=old.project
            )
    return list(found.values())


def _tally(amounts: list[int]) -> Tally:
    return Tally(len(amounts), sum(amounts))


def _tallies(changes: Iterable[Change]) -> Tallies:
    amounts: dict[ChangeKind, list[int]] = {kind: [] for kind in CHANGE_KINDS}
    for change in changes:
        amounts[change.kind].append(change.amount)
    return {kind: _tally(found) for kind, found in amounts.items()}
