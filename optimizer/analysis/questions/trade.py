"""The trade behind a reason: how a project stands against those that got the money, and what it would displace."""

from collections import Counter
from dataclasses import replace

import numpy as np

from optimizer.analysis.findings.council_table import dated_costs
from optimizer.analysis.findings.too_large import too_large
from optimizer.evaluation import evaluate
from optimizer.messages import Template, Text
from optimizer.methods import Result, Settings, solve
from optimizer.model import OUT, Bools, Ints, Problem, Schedule
from optimizer.rules import Tier, constraints_of, settled_of

SHARE_OF_OWN_VALUE = 0.1
"""To displace fewer projects, the re-solve may give up this share of what the project itself is worth."""

_BY_SCORE = Template(
    "standing.by_score",
    "By score it is number {place:whole} of {among}, with {own:number}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}, with {theirs:number}.",
)
_BY_SHARED_SCORE = Template(
    "standing.by_shared_score",
    "By score it shares place {place:whole} of {among} with {count:whole} others, at {own:number}. "
    "The last one funded in {year}, project {last}, has {theirs:number}.",
    one="By score it shares place {place:whole} of {among} with 1 other, at {own:number}. "
    "The last one funded in {year}, project {last}, has {theirs:number}.",
)
_BY_RANK = Template(
    "standing.by_rank",
    "It is number {place:whole} of {among}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}.",
)
_BY_RATIO = Template(
    "standing.by_ratio",
    "By benefit for its cost it is number {place:whole} of {among}. "
    "The last one funded in {year}, project {last}, is number {last_place:whole}.",
)
_ALL = Template("standing.among_all", "{count:whole}")
_IN_CLASS = Template("standing.among_class", "{count:whole} in {group}")
_ON_THE_LINE = Template(
    "standing.on_the_line",
    "The money of {year} runs out at its score of {own:number}. The plan funds {funded:whole} of the {count:whole} "
    "projects with that score; among equals, cost and timing decide.",
)
_OUTRANKS = Template(
    "standing.outranks_a_cheaper_one",
    "{standing} That one costs {theirs:short money} and fits, where this one needs {own:short money}.",
)
_TOO_LARGE = Template(
    "standing.too_large",
    "At {cost:short money} it needs more than the whole {budget} budget allows, whenever it starts. "
    "It would have to be spread over more years, or have money of its own.",
)


def standings(problem: Problem, schedule: Schedule | None = None) -> list[Text]:
    """By project, for those left out or put off to a later year than they could start in; blank for the others.

    The last one funded is the weakest of its class that got a start in that year and could have been left out.
    """
    settled, starts = settled_of(problem), evaluate(problem, schedule).starts
    allowed = settled.allowed[settled.job_of]
    competes = (problem.total_costs > 0) & (problem.risks > 0) & allowed[:, 1:].any(axis=1)
    for family in problem.families:  # one that is done in another way has not lost
        if starts[family].any():
            competes[family] &= starts[family] != OUT
    wanted = _wanted_starts(problem, allowed)
    first_year, lacks_money = problem.calendar.year_of(wanted), _lacks_money(problem, starts, wanted)
    has_lost = competes & ((starts == OUT) | (problem.calendar.year_of(starts) > first_year))

    found: list[Text] = [""] * len(starts)
    costs = dated_costs(problem, starts)
    for name, members in problem.classes.items():
        field = _Field(problem, name, members[competes[members]], starts, allowed[:, OUT], costs)
        for index in members[has_lost[members]].tolist():
            found[index] = field.standing(index, first_year.item(index), lacks_money.item(index))
    for index, budget in too_large(problem, allowed, np.flatnonzero(has_lost & (starts == OUT))):
        found[index] = _TOO_LARGE(cost=problem.amount(costs[index]), budget=budget)
    return found


class _Field:
    """The projects of one class that compete for its money."""

    def __init__(
        self, problem: Problem, name: str, rivals: Ints, starts: Ints, is_optional: Bools, costs: Ints
    ) -> None:
        self.problem, self.costs = problem, costs
        self.merit = (
            problem.risks if problem.score == "priority" else problem.risks / np.maximum(problem.total_costs, 1)
        )
        merits, funded = self.merit[rivals], rivals[starts[rivals] != OUT]
        places = np.searchsorted(np.sort(-merits), -merits) + 1  # equals share the best place
        self.places = dict(zip(rivals.tolist(), places.tolist(), strict=True))
        self.equals, self.funded_equals = Counter(merits.tolist()), Counter(self.merit[funded].tolist())
        self.among = _IN_CLASS(count=len(rivals), group=name) if len(problem.classes) > 1 else _ALL(count=len(rivals))
        chosen = funded[is_optional[funded]]
        weakest_last = chosen[np.argsort(-self.merit[chosen], kind="stable")]
        self.last_by_year = dict(
            zip(problem.calendar.year_of(starts[weakest_last]).tolist(), weakest_last.tolist(), strict=True)
        )

    def standing(self, index: int, year: int, lacks_money: bool) -> Text:
        if (last := self.last_by_year.get(year)) is None:
            return ""
        problem, merit, label = self.problem, self.merit.item(index), self.problem.calendar.year_label(year)
        own, other = problem.projects[index], problem.projects[last]
        if merit == self.merit[last] and problem.score == "priority" and not problem.from_ranks:
            counts = {"count": self.equals[merit], "funded": self.funded_equals[merit]}
            return _ON_THE_LINE(year=label, own=round(own.risk, 2), **counts)
        facts = {"year": label, "last": other.number, "place": self.places[index], "among": self.among}
        if problem.score != "priority":
            standing = _BY_RATIO(**facts, last_place=self.places[last])
        elif problem.from_ranks:
            standing = _BY_RANK(**facts, last_place=self.places[last])
        else:
            facts |= {"own": round(own.risk, 2), "theirs": round(other.risk, 2)}
            if equals := self.equals[merit] - 1:
                standing = _BY_SHARED_SCORE(**facts, count=equals)
            else:
                standing = _BY_SCORE(**facts, last_place=self.places[last])
        if lacks_money and merit >= self.merit[last] and self.costs[index] > self.costs[last]:
            costs = {"own": problem.amount(self.costs.item(index)), "theirs": problem.amount(self.costs.item(last))}
            return _OUTRANKS(standing=standing, **costs)
        return standing


def _lacks_money(problem: Problem, starts: Ints, wanted: Ints) -> Bools:
    """By project: whether moving it alone to the start that it wanted would exceed a budget."""
    found = np.zeros(len(starts), dtype=bool)
    for limit in constraints_of(problem).limits:
        if limit.tier == Tier.BUDGET:
            usage = limit.member_usage(starts)
            room = np.maximum(limit.capacity - usage.sum(axis=0), 0)
            found[limit.members] |= (limit.member_usage(wanted) - usage > room).any(axis=1)
    return found


def _wanted_starts(problem: Problem, allowed: Bools) -> Ints:
    """The first start that the rules allow, but none before the requested one: not being advanced is no loss."""
    earliest = 1 + allowed[:, 1:].argmax(axis=1)
    return np.clip(problem.requested_starts, earliest, problem.months)


def displacement_inquiry(problem: Problem, number: str, settings: Settings | None = None) -> tuple[Problem, Settings]:
    """What to solve to learn what funding a project would displace from the current schedule.

    One that is left out is forced in, and one that was put off is pinned to the start that it wanted. All else may
    only be delayed or dropped, and as little as possible changes. For that it may give up no less than `settings`
    let the schedule itself, or it would move other projects only to win that value back.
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
    for_itself = float(f"{SHARE_OF_OWN_VALUE * own_share:.2g}")  # pages show it
    calm = min(1.0, max(2 * settings.gap, for_itself, settings.calm or 0))
    return replace(problem, projects=projects, only_cuts=True), replace(settings, method="best", calm=calm)


def displacement(problem: Problem, number: str, settings: Settings | None = None) -> Result:
    """The plan that funds the project. What differs from the problem's own schedule is what it displaces."""
    return solve(*displacement_inquiry(problem, number, settings))
