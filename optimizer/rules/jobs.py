"""A problem as the methods see it: arrays over jobs, with every contradiction already settled.

A job is one project, or a whole tie of projects that start together.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.model import OUT, Bools, Floats, Ints, Problem, to_array
from optimizer.rules.registry import constraints_of, settled_of
from optimizer.rules.shapes import Breach, Limit, Links, Neighbours, Tier
from optimizer.rules.tabulated import Tabulated, as_limit, tabulated
from optimizer.rules.timing.income import idle_rows


@dataclass(frozen=True, eq=False)
class JobBonus:
    """Earned in the month in which the last of its jobs ends, if all are done."""

    jobs: Ints
    offset: Ints
    """By member, the months from its start to its end."""
    value: Floats
    """By that month, with `OUT` for never."""

    def month(self, job_starts: Ints) -> int:
        starts = job_starts[self.jobs]
        month = int((starts + self.offset).max())
        return month if starts.all() and month < len(self.value) else OUT


@dataclass(frozen=True, eq=False)
class Model:
    """Tables are by job and start, with column `OUT` for leaving the job out.

    Giving every job its first allowed column keeps all windows and links; only limits can be exceeded.
    """

    problem: Problem
    job_of: Ints
    """By project."""
    allowed: Bools
    value: Floats
    links: Links
    """Between jobs. Ties can close cycles that the projects themselves do not have."""
    limits: list[Limit]
    bonuses: list[JobBonus]
    conflicts: tuple[Breach, ...]
    """The rules that had to give way, in words."""

    @property
    def jobs(self) -> int:
        return len(self.allowed)

    @cached_property
    def required(self) -> Bools:
        return ~self.allowed[:, OUT]

    @cached_property
    def current(self) -> Ints:
        return self.job_starts(to_array(self.problem.schedule))

    @cached_property
    def is_idle(self) -> Bools:
        """Whether the score gives no reason to move, add or drop the job, so that it should stay as it is."""
        found = np.ones(self.jobs, dtype=bool)
        found[np.delete(self.job_of, idle_rows(self.problem))] = False
        return found

    @cached_property
    def stays_on_a_tie(self) -> Bools:
        """Whether the job would rather stay as it is than start earlier for the same value."""
        return self.is_idle | (self.problem.score == "npv")

    @cached_property
    def waits_for_any(self) -> dict[int, list[list[int]]]:
        """By job, the families of which it needs one member each. The limits hold the timing."""
        found: dict[int, list[list[int]]] = {}
        for link in constraints_of(self.problem).links_to_any:
            found.setdefault(int(self.job_of[link.after]), []).append(self.job_of[link.before].tolist())
        return found

    @cached_property
    def predecessors(self) -> Neighbours:
        return self.links.predecessors()

    @cached_property
    def successors(self) -> Neighbours:
        return self.links.successors()

    @cached_property
    def memberships(self) -> list[list[tuple[int, int]]]:
        """By job, the number of each limit that it is in, and its place there. The small limits come first."""
        found: list[list[tuple[int, int]]] = [[] for _ in range(self.jobs)]
        for number, limit in sorted(enumerate(self.limits), key=lambda pair: pair[1].is_plan_wide):
            for place, job in enumerate(limit.members.tolist()):
                found[job].append((number, place))
        return found

    def first_start(self, job: int, starts: Ints) -> int:
        """The first month that a job's predecessors allow; past the horizon if one of them is left out."""
        first = 1
        for before, offset in self.predecessors.get(job, ()):
            if (start := starts.item(before)) == OUT:
                return self.problem.months + 1
            first = max(first, start + offset)
        return first

    def exceeds(self, starts: Ints, tier: Tier) -> bool:
        limits = (limit for limit in self.limits if limit.tier == tier)
        return any((limit.member_usage(starts).sum(axis=0) > limit.capacity).any() for limit in limits)

    def summed(self, by_project: np.ndarray) -> np.ndarray:
        return _summed(by_project, self.job_of, self.jobs)

    def job_starts(self, starts: Ints) -> Ints:
        """From a schedule of projects; a tie that does not start together takes its latest start."""
        by_job = np.zeros(self.jobs, dtype=np.int64)
        np.maximum.at(by_job, self.job_of, starts)
        return by_job

    def project_starts(self, job_starts: Ints) -> Ints:
        return job_starts[self.job_of]

    def value_of(self, job_starts: Ints) -> float:
        extra = sum(bonus.value[bonus.month(job_starts)] for bonus in self.bonuses)
        return float(self.value[np.arange(self.jobs), job_starts].sum() + extra)


def build_model(problem: Problem) -> Model:
    constraints, settled = constraints_of(problem), settled_of(problem)
    job_of = settled.job_of
    bonuses = []
    for bonus in constraints.bonuses:
        jobs, place = np.unique(job_of[bonus.members], return_inverse=True)
        offset = np.zeros_like(jobs)
        np.maximum.at(offset, place, problem.durations[bonus.members] - 1)
        bonuses.append(JobBonus(jobs, offset, problem.objective.bonus_values(bonus.risk)))

    limits = [tabulated(limit, problem.months) if limit.exact else limit for limit in constraints.limits]
    limits += [as_limit(problem, link) for link in constraints.links_to_any]
    return Model(
        problem=problem,
        job_of=job_of,
        allowed=settled.allowed,
        value=_summed(problem.objective.table, job_of, len(settled.allowed)),
        links=settled.links,
        limits=[_without_implied_rows(_over_jobs(limit, job_of), settled.allowed) for limit in limits],
        bonuses=bonuses,
        conflicts=settled.conflicts,
    )


def _over_jobs(limit: Limit, job_of: Ints) -> Limit:
    if np.array_equal(job_of[limit.members], limit.members):  # no ties, so what it has worked out still holds
        return limit
    jobs, place = np.unique(job_of[limit.members], return_inverse=True)
    limit = replace(limit, members=jobs, load=_summed(limit.load, place, len(jobs)))
    return replace(limit, table=_summed(limit.table, place, len(jobs))) if isinstance(limit, Tabulated) else limit


def _without_implied_rows(limit: Limit, allowed: Bools) -> Limit:
    """A count of the work under way rises only in a month in which some can start: once a year, in a yearly plan.

    Where required work might exceed it, every month stays, since the excess in each of them counts.
    """
    if not limit.counts_work_under_way:
        return limit
    own = allowed[limit.members]
    can_rise = own[:, limit.first].sum(axis=0) > 0
    if can_rise.all() or not can_rise.any():
        return limit
    is_required, is_fixed = ~own[:, OUT], own.sum(axis=1) == 1
    fixed = np.flatnonzero(is_required & is_fixed)
    most = limit.usage(fixed, own[fixed].argmax(axis=1)).sum(axis=0) + limit.load[is_required & ~is_fixed, 0].sum()
    if (most > limit.capacity).any():
        return limit
    return replace(limit, first=limit.first[can_rise], last=limit.last[can_rise], capacity=limit.capacity[can_rise])


def _summed(rows: np.ndarray, group_of: Ints, groups: int) -> np.ndarray:
    if np.array_equal(group_of, np.arange(groups)):
        return rows
    sums = np.zeros((groups, *rows.shape[1:]), dtype=rows.dtype)
    np.add.at(sums, group_of, rows)
    return sums
