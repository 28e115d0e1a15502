"""Why each project is left out, or starts later than it might.

A reason is a fact about one schedule: what stands in the way of moving that project, with those
tied to it, to an earlier start while all others stay where they are.
"""

from collections import defaultdict

import numpy as np

from optimizer.evaluation.evaluate import evaluate
from optimizer.messages import Message, Template, Text
from optimizer.model import OUT, Bools, Ints, Problem, Schedule
from optimizer.rules import constraints_of, idle_rows

_CELLS_AT_ONCE = 2_000_000
_FAR_WORSE = 10
"""A shortage this many times the first is named instead: the first would make the project look nearly affordable."""

_FREE = Template("reason.free", "could start in {month:month} without breaking a rule")
_OWN_RULES = Template("reason.own_rules", "{demands:list}")
_AFTER_HORIZON = Template("reason.after_horizon", "would finish after the horizon")
_LAST_MONTH = Template("reason.last_month", "would finish in the last month of the horizon, too late to count")
_NO_RISK = Template("reason.no_risk", "controls no risk of its own")
_NO_SCORE = Template("reason.no_score", "has a score of 0")
_IDLE = Template("reason.idle", "costs nothing, so it only follows the work that it is linked to")
_NO_GAIN = Template("reason.no_gain", "would be worth no more at an earlier start")
_NOT_WORTH_IT = Template("reason.not_worth_it", "has no positive net present value")
_DONE_OTHERWISE = Template("reason.done_otherwise", "is done in another way, as project {chosen}")
_WAITS = Template("reason.waits", "waits for project {needed}")
_WAITS_FOR_LEFT_OUT = Template("reason.waits_for_left_out", "waits for project {needed}, which is left out")
_WAITS_TOO_LONG = Template("reason.waits_too_long", "waits for project {needed}, which ends too late for it")
_WAITS_PAST_HORIZON = Template(
    "reason.waits_past_horizon", "waits for project {needed}, and would then finish after the horizon"
)
_WAITS_TO_LAST_MONTH = Template(
    "reason.waits_to_last_month",
    "waits for project {needed}, and would then finish in the last month of the horizon, too late to count",
)
_TIED = Template("reason.tied", "has to start together with {projects:projects}")
_NO_ROOM = Template("reason.no_room", "starting in {month:month} {shortage}")


def reason(problem: Problem, schedule: Schedule, index: int) -> Text:
    """That of one project, without the work for the others."""
    inquiry = _Inquiry(problem, evaluate(problem, schedule).starts)
    others = inquiry.leader != inquiry.leader[index]
    inquiry.earlier[others] = False
    inquiry.found = ["" if is_other else text for is_other, text in zip(others.tolist(), inquiry.found, strict=True)]
    return inquiry.reasons()[index]


def reasons(problem: Problem, schedule: Schedule | None = None) -> list[Text]:
    """One phrase per project, such as "waits for project 212"; blank for a project that starts in month 1."""
    return _Inquiry(problem, evaluate(problem, schedule).starts).reasons()


class _Inquiry:
    def __init__(self, problem: Problem, starts: Ints) -> None:
        self.problem, self.starts, self.constraints = problem, starts, constraints_of(problem)
        self.found: list[Text | None] = ["" if start == 1 else None for start in starts.tolist()]
        self.leader = np.arange(len(starts))
        for tie in self.constraints.ties:
            self.leader[tie.members] = tie.members[0]
        months = np.arange(problem.months + 1)
        self.earlier: Bools = (months != OUT) & ((months < starts[:, None]) | (starts[:, None] == OUT))
        """By project and start: the improvements that nothing has ruled out yet."""

    def reasons(self) -> list[Text]:
        self.check_alternatives()
        self.check_windows()
        self.check_worth()
        self.check_links()
        self.check_ties()
        free = self.free_starts()
        best = np.where(free.any(axis=1, keepdims=True), free, self.earlier)
        target = np.where(best.any(axis=1), best.argmax(axis=1), self.starts)
        self.check_limits(target)
        return [
            _FREE(month=self.problem.date(month)) if text is None else text
            for text, month in zip(self.found, target.tolist(), strict=True)
        ]

    def unexplained(self, members: Ints) -> list[int]:
        return [index for index in members.tolist() if self.found[index] is None]

    def exhausted(self, members: Ints) -> list[int]:
        return self.unexplained(members[~self.earlier[members].any(axis=1)])

    def is_pointless(self, members: Ints) -> Bools:
        """Left out, and unable to count even at the earliest start that remains."""
        earliest = self.earlier[members].argmax(axis=1)
        return (self.starts[members] == OUT) & ~self.problem.objective.in_time(members, earliest)

    def ends_after_horizon(self, index: int) -> bool:
        return bool(self.earlier[index].argmax() + self.problem.durations[index] - 1 > self.problem.months)

    def check_alternatives(self) -> None:
        for family in map(np.array, self.problem.families):
            if len(chosen := family[self.starts[family] != OUT]):
                for index in self.unexplained(family[self.starts[family] == OUT]):
                    self.found[index] = _DONE_OTHERWISE(chosen=self.problem.projects[chosen[0]].number)

    def check_windows(self) -> None:
        """A rule that bars every improvement by itself is named alone."""
        binding: dict[int, list[Text]] = defaultdict(list)
        improvements = self.earlier.copy()
        for window in self.constraints.windows:
            cuts = (self.earlier[window.members] & ~window.allowed).any(axis=1)
            leaves_some = (improvements[window.members] & window.allowed).any(axis=1)
            self.earlier[window.members] &= window.allowed
            for index in window.members[cuts & ~leaves_some].tolist():
                binding[index].clear()
            for index in window.members[cuts].tolist():
                binding[index].append(window.demand(index))
            for index in self.exhausted(window.members):
                self.found[index] = _OWN_RULES(demands=dict.fromkeys(binding[index]))

    def check_worth(self) -> None:
        everyone, idle = np.arange(len(self.starts)), idle_rows(self.problem)
        for index in self.unexplained(idle):
            self.found[index] = _IDLE()
        if self.problem.score == "npv":
            self.check_gain()
        for index in self.unexplained(everyone[self.is_pointless(everyone)]):
            self.found[index] = _AFTER_HORIZON() if self.ends_after_horizon(index) else _LAST_MONTH()
        for index in self.unexplained(everyone[(self.starts == OUT) & (self.problem.risks == 0)]):
            self.found[index] = _NO_RISK() if self.problem.score == "risk" else _NO_SCORE()

    def check_gain(self) -> None:
        """Without discounting an earlier start gains nothing, and with it a loss weighs more."""
        everyone, table = np.arange(len(self.starts)), self.problem.objective.table
        values = _group_sums(table, self.leader) if self.constraints.ties else table
        self.earlier &= values > values[everyone, self.starts, None]
        for index in self.exhausted(everyone):
            self.found[index] = _NO_GAIN() if self.starts[index] else _NOT_WORTH_IT()

    def check_links(self) -> None:
        for links in self.constraints.links_under(self.starts):
            apart = self.leader[links.before] != self.leader[links.after]
            needed = np.where(
                self.starts[links.before] == OUT, self.problem.months + 1, self.starts[links.before] + links.offset
            )
            needed = np.where(apart, needed, np.where(links.offset > 0, self.problem.months + 1, 1))
            latest_first = np.argsort(-needed, kind="stable")
            waiting, first = np.unique(links.after[latest_first], return_index=True)
            binding = latest_first[first]
            self.earlier[waiting] &= np.arange(self.problem.months + 1) >= needed[binding, None]
            exhausted, pointless = self.earlier[waiting].sum(axis=1) == 0, self.is_pointless(waiting)
            for index, link, is_exhausted, is_pointless in zip(waiting, binding, exhausted, pointless, strict=True):
                if self.found[index] is None and (is_exhausted or is_pointless):
                    self.found[index] = self.waiting(index, links.before[link], has_start=not is_exhausted)

    def waiting(self, index: int, before: int, *, has_start: bool) -> Message:
        if self.starts[before] == OUT:
            template = _WAITS_FOR_LEFT_OUT
        elif has_start:
            template = _WAITS_PAST_HORIZON if self.ends_after_horizon(index) else _WAITS_TO_LAST_MONTH
        else:
            template = _WAITS_TOO_LONG if self.starts[index] == OUT else _WAITS
        return template(needed=self.problem.projects[before].number)

    def check_ties(self) -> None:
        for tie in self.constraints.ties:
            self.earlier[tie.members] = self.earlier[tie.members].all(axis=0)
            for index in self.exhausted(tie.members):
                others = self.problem.numbers(member for member in tie.members if member != index)
                self.found[index] = _TIED(projects=others)

    def free_starts(self) -> Bools:
        """By project and start: the remaining improvements that would count, and that no limit stands against."""
        free = self.earlier.copy()
        free[self.earlier] = self.problem.objective.in_time(*self.earlier.nonzero())
        for tie in self.constraints.ties:
            free[tie.members] = free[tie.members].any(axis=0)
        blocked = np.zeros_like(free)
        for limit in self.constraints.limits:
            usage = limit.member_usage(self.starts)
            room = np.maximum(limit.capacity - usage.sum(axis=0), 0)
            step = max(1, _CELLS_AT_ONCE // max(1, usage.size))
            for first in range(0, free.shape[1], step):
                place, month = np.nonzero(free[limit.members, first : first + step])
                leader, month = self.leader[limit.members[place]], month + first
                change = limit.usage(place, month) - usage[place]
                if self.constraints.ties:
                    change = _group_sums(change, leader * free.shape[1] + month)
                exceeds = (change > room).any(axis=1)
                blocked[leader[exceeds], month[exceeds]] = True
        return free & ~blocked[self.leader]

    def check_limits(self, target: Ints) -> None:
        # A crew or an exclusive group comes first: more money would not help there.
        for limit in sorted(self.constraints.limits, key=lambda limit: limit.tier):
            usage = limit.member_usage(self.starts)
            leaders = self.leader[limit.members]
            change = limit.member_usage(target) - usage
            if self.constraints.ties:
                change = _group_sums(change, leaders)
            short = np.where(change > 0, usage.sum(axis=0) + change - limit.capacity, 0)
            places = np.flatnonzero((short > 0).any(axis=1))
            first, worst = (short[places] > 0).argmax(axis=1), short[places].argmax(axis=1)
            rows = np.where(short[places, worst] // _FAR_WORSE >= short[places, first], worst, first)
            shortages = zip(rows.tolist(), short[places, rows].tolist(), strict=True)
            blocked = dict(zip(leaders[places].tolist(), shortages, strict=True))
            for index in self.unexplained(np.flatnonzero(np.isin(self.leader, leaders[places]))):
                shortage = limit.shortage(*blocked[self.leader.item(index)])
                self.found[index] = _NO_ROOM(month=self.problem.date(target.item(index)), shortage=shortage)


def _group_sums(rows: np.ndarray, groups: Ints) -> np.ndarray:
    """Each row replaced by the sum of its group's."""
    names, group = np.unique(groups, return_inverse=True)
    sums = np.zeros((len(names), rows.shape[1]), dtype=rows.dtype)
    np.add.at(sums, group, rows)
    return sums[group]
