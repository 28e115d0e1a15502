"""Checked facts that would make a planner doubt a result, however close to optimal it is. Each has a remedy."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from operator import itemgetter
from typing import Any

import numpy as np

from optimizer.analysis.assumptions.practical import BENEFIT_YEARS, from_ranks
from optimizer.analysis.findings.begun_work import has_begun, spent_column, with_begun_work_pinned
from optimizer.analysis.findings.credits import lone_credits, with_credits_covered
from optimizer.analysis.findings.too_large import too_large
from optimizer.analysis.money.budgets import default_budgets, total_budget
from optimizer.analysis.money.commitments import commitments
from optimizer.evaluation import Evaluation, evaluate
from optimizer.messages import Message, Template
from optimizer.model import OUT, Bools, Ints, Problem, Schedule, to_array
from optimizer.rules import Limit, Tier, constraints_of, peak_under_way, requested_peak, settled_of

IDLE_SHARE = 0.1
STRANDED_SHARE = 0.5
"""Of a late year's budget, which no work could use and still end in time. Some of it nearly always is."""
PILE_UP = 1.25
SLIGHT_PILE_UP = 2
"""So many more projects at once are worth a mention, but no reason to doubt a plan."""
FREE_SHARE = 0.05
FEWEST_RANKS = 4

_IDLE_MONEY = Template(
    "concern.idle_money",
    "Money stays unspent, {amounts:list}, while {count:whole} projects that would fit in it are left out.",
    one="Money stays unspent, {amounts:list}, while a project that would fit in it is left out.",
)
_STRANDED = Template(
    "concern.stranded_money",
    "Money stays unspent, {amounts:list}, because the work that is left out would end after the horizon.",
)
_UNSPENT = Template("concern.unspent", "{amount:short money} of {budget} in {year}")
_PILE_UP = Template(
    "concern.pile_up", "Up to {peak:whole} projects are under way at once, against {requested:whole} as requested."
)
_SPILL = Template(
    "concern.spill", "{amount:short money} falls after the horizon, against {requested:short money} as requested."
)
_OVERCOMMITTED = Template(
    "concern.overcommitted",
    "Funded work needs more after the horizon than a limit for all years has left: {rows:list}.",
)
_COMMITTED = Template("concern.committed", "{later:short money} from “{budget}” against {left:short money}")
_LONG_DROPPED = Template(
    "concern.long_dropped",
    "{count:whole} projects costing {cost:short money} are left out only because they cannot finish in time to count.",
    one="A project costing {cost:short money} is left out only because it cannot finish in time to count.",
)
_LONE_CREDITS = Template(
    "concern.lone_credits",
    "{count:whole} projects, such as “{name}”, keep their rows of credit while spending that they correct is dropped "
    "or moved. That takes them {amount:short money} below zero, and other work may be spending that money.",
    one="“{name}” keeps its rows of credit while spending that they correct is dropped or moved. "
    "That takes it {amount:short money} below zero, and other work may be spending that money.",
)
_BEGUN_WORK = Template(
    "concern.begun_work",
    "Work that has begun, going by the column “{column}”, is dropped or delayed: {projects:projects}.",
)
_TOO_LARGE = Template(
    "concern.too_large",
    "Work costing {cost:short money} outranks some that is funded, but needs more than a whole budget whenever it "
    "starts: {projects:projects}.",
)
_FREE_ROWS = Template("concern.free_rows", "Rows that cost nothing make {share:percent} of the value.")
_ADVANCED = Template(
    "concern.advanced",
    "The value rises on a lower budget mostly because {count:whole} projects start earlier than planned.",
    one="The value rises on a lower budget mostly because one project starts earlier than planned.",
)
_RANK_AS_SCORE = Template(
    "concern.rank_as_score", "The scores look like ranks. If 1 is the most urgent, this plan has the order upside down."
)
_NO_SCORES = Template("concern.no_scores", "All scores are equal, so size alone decided what was dropped or delayed.")

_COUNT_LATE_WORK = Template("remedy.count_late_work", "Count work that finishes late")
_LIFT_MOVE_LIMITS = Template("remedy.lift_move_limits", "Let work move further")
_LIFT_PACE = Template("remedy.lift_pace", "Lift the limit on projects under way")
_KEEP_PACE = Template("remedy.keep_pace", "Keep to {most:whole} at once")
_NO_SPILL = Template("remedy.no_spill", "Finish work inside the horizon")
_AS_PRIORITY = Template("remedy.as_priority", "Read the scores as priorities")
_NOTHING_EARLIER = Template("remedy.nothing_earlier", "Only delay or drop work")
_AS_RANKS = Template("remedy.as_ranks", "Read them as ranks")
_PIN_ROWS = Template("remedy.pin_rows", "Keep credits with their spending")
_PIN_BEGUN = Template("remedy.pin_begun", "Pin the work that has begun")
_SPREAD = Template("remedy.spread", "Spread it over more years")
_GIVE_SCORES = Template("remedy.give_scores", "Give the projects scores")
_REVIEW_BUDGETS = Template("remedy.review_budgets", "Review the horizon and the budgets")


@dataclass(frozen=True)
class Remedy:
    label: Message
    apply: Callable[[Problem], Problem] | None = None
    """Gives the problem to solve instead. None where only the planner can supply what is missing."""


@dataclass(frozen=True)
class Concern:
    code: str
    statement: Message
    remedy: Remedy
    is_slight: bool = False

    @property
    def message(self) -> str:
        return str(self.statement)


def concerns(problem: Problem, schedule: Schedule, source: Problem | None = None) -> list[Concern]:
    """About a result of `problem`. `source` is its current plan with the budgets that it had, if they were others."""
    review = _Review(problem, evaluate(problem, schedule), source or problem)
    checks = (
        review.rank_as_score,
        review.no_scores,
        review.advanced,
        review.free_rows,
        review.lone_credits,
        review.begun_work,
        review.too_large,
        review.long_dropped,
        review.idle_money,
        review.pile_up,
        review.spill,
        review.overcommitted,
    )
    return [Concern(check.__name__, *found, _is_slight(found[0])) for check in checks for found in check()]


def _is_slight(statement: Message) -> bool:
    facts = dict(statement.arguments)
    return statement.code == _PILE_UP.code and facts["peak"] - facts["requested"] <= SLIGHT_PILE_UP


def _setting(label: Message, **settings: Any) -> Remedy:
    return Remedy(label, partial(replace, **settings))


_Findings = Iterator[tuple[Message, Remedy]]


@dataclass(frozen=True)
class _Review:
    """Each check is named after its code, and yields at most once."""

    problem: Problem
    judged: Evaluation
    source: Problem

    def rank_as_score(self) -> _Findings:
        scores = self.problem.risks[self.problem.risks > 0]
        if (
            self.problem.score == "npv"
            or self.problem.from_ranks
            or self.problem.criteria
            or len(scores) < FEWEST_RANKS
        ):
            return
        is_counted_off = (scores == scores.round()).all() and scores.min() == 1 and scores.max() <= 1.25 * len(scores)
        if is_counted_off and len(np.unique(scores)) >= 0.9 * len(scores):  # a real list has a few ties and gaps
            yield _RANK_AS_SCORE(), Remedy(_AS_RANKS(), from_ranks)

    def no_scores(self) -> _Findings:
        starts, requested = self.judged.starts, self.problem.requested_starts
        has_lost = self.is_waiting | (starts > np.maximum(requested, 1))
        if len(starts) > 1 and not np.ptp(self.problem.risks) and (has_lost.any() or not self.problem.risks.any()):
            yield _NO_SCORES(), Remedy(_GIVE_SCORES())

    def advanced(self) -> _Findings:
        before, budget = evaluate(self.problem), total_budget(self.problem)
        had = total_budget(replace(self.source, budgets=default_budgets(self.source)))
        is_earlier = (self.judged.starts != OUT) & (self.judged.starts < before.starts)
        from_advances = (self.judged.project_values - before.project_values)[is_earlier].sum()
        gain = self.judged.value - before.value
        if budget is not None and had is not None and budget < had and 0 < gain < 2 * from_advances:
            yield _ADVANCED(count=is_earlier.sum()), _setting(_NOTHING_EARLIER(), only_cuts=True)

    def free_rows(self) -> _Findings:
        free = self.judged.project_values[self.problem.total_costs <= 0].sum()
        if self.problem.score == "risk" and free > FREE_SHARE * self.judged.value:
            share = round(free / self.judged.value, 2)
            yield _FREE_ROWS(share=share), _setting(_AS_PRIORITY(), score="priority")

    def lone_credits(self) -> _Findings:
        if found := list(lone_credits(self.problem, self.judged.starts)):
            worst, amount = max(found, key=itemgetter(1))[0], self.problem.amount(sum(map(itemgetter(1), found)))
            statement = _LONE_CREDITS(count=len(found), name=worst.description, amount=amount)
            yield statement, Remedy(_PIN_ROWS(), with_credits_covered)

    def begun_work(self) -> _Findings:
        problem, starts = self.problem, self.judged.starts
        if (stopped := has_begun(problem) & ((starts == OUT) | (starts > to_array(problem.schedule)))).any():
            statement = _BEGUN_WORK(column=spent_column(problem), projects=problem.numbers(np.flatnonzero(stopped)))
            yield statement, Remedy(_PIN_BEGUN(), with_begun_work_pinned)

    def too_large(self) -> _Findings:
        """Only a priority promises that size does not count."""
        problem = self.problem
        lowest = problem.risks.min(where=(self.judged.starts != OUT) & self.allowed[:, OUT], initial=np.inf)
        passed_over = np.flatnonzero(self.is_waiting & (problem.risks > lowest))
        if problem.score == "priority" and (found := list(dict(too_large(problem, self.allowed, passed_over)))):
            cost = problem.amount(problem.total_costs[found].sum())
            yield _TOO_LARGE(cost=cost, projects=problem.numbers(found)), Remedy(_SPREAD())

    def long_dropped(self) -> _Findings:
        counts = self.problem.objective.in_time(np.arange(len(self.allowed)), 1 + self.allowed[:, 1:].argmax(axis=1))
        if (dropped := self.is_waiting & ~counts).any():
            cost = self.problem.amount(self.problem.total_costs[dropped].sum())
            yield _LONG_DROPPED(count=dropped.sum(), cost=cost), self.counting_late_work

    def idle_money(self) -> _Findings:
        """Of the caps. A fund's money may stay unspent because it was only ever meant for part of the work."""
        problem, amounts, stranded = self.problem, [], []
        would_fit = np.zeros_like(self.allowed)
        for limit in self.caps:
            for year, budget in self._idle_years(limit):
                fits = self._fitting(np.intersect1d(limit.members, np.flatnonzero(self.is_waiting)), year)
                in_time = fits & self._ends_in_time(year)[:, None]
                unspent = self._unspent(limit, np.flatnonzero((in_time if in_time.any() else fits).any(axis=1)), year)
                label = problem.calendar.year_label(year)
                said = _UNSPENT(amount=problem.amount(unspent), budget=limit.name, year=label)
                if in_time.any() and unspent > IDLE_SHARE * budget:
                    would_fit |= in_time
                    amounts.append(said)
                elif fits.any() and unspent > STRANDED_SHARE * budget:
                    stranded.append(said)
        if amounts:
            yield _IDLE_MONEY(amounts=amounts, count=would_fit.any(axis=1).sum()), self._using_idle_money(would_fit)
        elif stranded:
            yield _STRANDED(amounts=stranded), Remedy(_REVIEW_BUDGETS())

    def pile_up(self) -> _Findings:
        peak, requested = peak_under_way(self.problem, self.judged.starts), requested_peak(self.problem)
        if requested and peak > PILE_UP * requested:
            yield _PILE_UP(peak=peak, requested=requested), _setting(_KEEP_PACE(most=requested), max_active=requested)

    def spill(self) -> _Findings:
        problem, asked = self.problem, self.problem.requested_in_one_way
        inside = Evaluation(problem, np.where(asked <= problem.months, asked, OUT))
        requested = sum(inside.spend_after_horizon.values()) + int(problem.total_costs[asked > problem.months].sum())
        amount = sum(self.judged.spend_after_horizon.values())
        if amount > max(requested, 0):
            remedy = Remedy(_REVIEW_BUDGETS()) if problem.forbids_spill else _setting(_NO_SPILL(), no_spill=True)
            yield _SPILL(amount=problem.amount(amount), requested=problem.amount(requested)), remedy

    def overcommitted(self) -> _Findings:
        """The rule counts only the spend inside the horizon, but a bond does not refill after it."""
        amount = self.problem.amount
        rows = [
            _COMMITTED(budget=name, later=amount(later), left=amount(max(left, 0)))
            for name, later, left in commitments(self.judged)
            if later > max(left, 0)
        ]
        if rows:
            yield _OVERCOMMITTED(rows=rows), Remedy(_REVIEW_BUDGETS())

    @cached_property
    def allowed(self) -> Bools:
        settled = settled_of(self.problem)
        return settled.allowed[settled.job_of]

    @cached_property
    def is_waiting(self) -> Bools:
        """By project: left out, although it has a score and a cost, and its rules leave it a start."""
        is_wanted = (self.problem.risks > 0) & (self.problem.total_costs > 0) & self.allowed[:, 1:].any(axis=1)
        for limit in constraints_of(self.problem).limits:
            if limit.is_choice and self.judged.starts[limit.members].any():
                is_wanted[limit.members] = False
        return is_wanted & (self.judged.starts == OUT)

    @property
    def budgets(self) -> list[Limit]:
        return [limit for limit in constraints_of(self.problem).limits if limit.tier == Tier.BUDGET]

    @property
    def caps(self) -> list[Limit]:
        return [limit for limit in self.budgets if limit.rule == "budget"]

    @property
    def counting_late_work(self) -> Remedy:
        return _setting(_COUNT_LATE_WORK(), no_spill=True, benefit_years=self.problem.benefit_years or BENEFIT_YEARS)

    @cached_property
    def _rooms(self) -> dict[Limit, Ints]:
        return {limit: limit.capacity - limit.member_usage(self.judged.starts).sum(axis=0) for limit in self.budgets}

    def _idle_years(self, limit: Limit) -> Iterator[tuple[int, int]]:
        """With their budgets. Under carry-over only what no later year uses is idle, so only the last year can be."""
        rooms, amounts = self._rooms[limit].tolist(), self.problem.budgets.get(limit.name, ())
        years = self.problem.calendar.year_of(limit.last).tolist()
        for year, room in list(zip(years, rooms, strict=True))[-1 if self.problem.carry_over else 0 :]:
            if amounts and room > IDLE_SHARE * (budget := max(amounts[year] or 0, 0)):
                yield year, budget

    def _unspent(self, limit: Limit, projects: Ints, year: int) -> int:
        """What is left for `projects` of a cap. A ward's room is of no use beyond what is left of the city's."""
        month = self.problem.calendar.last_month(year)
        around = [cap for cap in self.caps if cap is limit or (len(projects) and np.isin(projects, cap.members).all())]
        return int(
            np.concatenate([self._rooms[cap][(cap.first <= month) & (month <= cap.last)] for cap in around]).min()
        )

    def _ends_in_time(self, year: int) -> Bools:
        """By project, if it starts as `year` opens."""
        problem = self.problem
        finish = problem.calendar.first_month(year) + problem.durations - 1
        return (finish <= problem.latest_finish) | (not problem.forbids_spill)

    def _fitting(self, projects: Ints, year: int) -> Bools:
        """By project and start: those of `projects` that the budgets would let start as `year` opens."""
        found, opening = np.zeros_like(self.allowed), self.problem.calendar.first_month(year)
        found[projects, opening] = True
        if self.problem.only_cuts:  # bringing work forward is no way to use a cut's money
            found[self.problem.calendar.year_of(to_array(self.problem.schedule)) > year] = False
        for limit, room in self._rooms.items():
            places = np.flatnonzero(found[limit.members, opening])
            usage = limit.usage(places, np.full_like(places, opening))
            found[limit.members[places], opening] = (usage <= np.maximum(room, 0)).all(axis=1)
        return found

    def _using_idle_money(self, would_fit: Bools) -> Remedy:
        """Lift what stands between the money and the work."""
        problem, (projects, starts) = self.problem, np.nonzero(would_fit)
        is_allowed = self.allowed[projects, starts]
        if not problem.objective.in_time(projects, starts)[is_allowed].all():
            return self.counting_late_work
        if problem.max_active is not None and peak_under_way(problem, self.judged.starts) >= problem.max_active:
            return _setting(_LIFT_PACE(), max_active=None)
        if not (is_allowed.all() or problem.only_cuts) and (problem.max_advance, problem.max_delay) != (None, None):
            return _setting(_LIFT_MOVE_LIMITS(), max_advance=None, max_delay=None)
        return Remedy(_REVIEW_BUDGETS())
