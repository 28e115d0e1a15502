"""Narrow every project's starts to what the windows, ties and links leave possible.

Where rules contradict each other one of them gives way, so that some schedule always exists.
"""

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np

from optimizer.messages import Template, Text, words
from optimizer.model import OUT, Bools, Ints, Problem, ints, topological_order
from optimizer.rules.shapes import Breach, Constraints, Links, Rank, Window

_OUTRANKED = Template("conflict.outranked", "Project {project} {demand}, but it {obstacles:list}.")
_NO_COMMON_START = Template(
    "conflict.no_common_start",
    "Projects {projects:list} of {group} have no start in common, so they are planned apart.",
)
_NOT_IN_TIME = Template("conflict.not_in_time", "Project {project} {demand}, but it cannot start before {month:month}.")
_PREDECESSOR = Template(
    "conflict.predecessor", "Project {project} is required and depends on project {needed}, which {obstacles:list}."
)
_IS_TIED = Template("conflict.tied", "has to start in the same month")
_ENDS_LATE = Template("conflict.ends_late", "cannot let it start before {month:month}")
_IMPOSSIBLE = Template("conflict.impossible", "cannot be done")


@dataclass(frozen=True, eq=False)
class Settled:
    job_of: Ints
    allowed: Bools
    links: Links
    conflicts: tuple[Breach, ...]


@dataclass(eq=False, slots=True)
class _Link:
    """Between jobs; `projects` are the two that it was stated for."""

    rule: str
    before: int
    after: int
    offset: int
    projects: tuple[int, int]


def settle(problem: Problem, constraints: Constraints) -> Settled:
    return _Settling(problem, constraints).run()


class _Settling:
    def __init__(self, problem: Problem, constraints: Constraints) -> None:
        self.problem, self.constraints = problem, constraints
        self.allowed = np.ones((len(problem.projects), problem.months + 1), dtype=bool)
        self.conflicts: list[Breach] = []

    def run(self) -> Settled:
        for window in self.constraints.windows:
            if window.rank < Rank.TARGET:
                self.apply(window)
        job_of = self.merge_ties()
        links = self.require_predecessors(self.links_between_jobs(job_of))
        self.raise_earliest_starts(links)
        for window in self.constraints.windows:
            if window.rank == Rank.TARGET:
                self.aim_for(window, job_of)
        if any(window.needs_one for window in self.constraints.windows):
            self.raise_earliest_starts(links)  # a way that is too late takes its own dependents with it
        self.lower_latest_starts(links)
        kept = Links(
            rule="settled",
            before=ints(link.before for link in links),
            after=ints(link.after for link in links),
            offset=ints(link.offset for link in links),
        )
        return Settled(job_of, self.allowed, kept, tuple(self.conflicts))

    def apply(self, window: Window) -> None:
        narrowed = self.allowed[window.members] & window.allowed
        possible = narrowed.any(axis=1)
        self.allowed[window.members[possible]] = narrowed[possible]
        for index in window.members[~possible].tolist():
            self.window_conflict(window, index, _OUTRANKED, obstacles=self.demands(index, below=window))

    def merge_ties(self) -> Ints:
        """From here on, `allowed` is by job."""
        leader = np.arange(len(self.allowed))
        for tie in self.constraints.ties:
            common = self.allowed[leader[tie.members]].all(axis=0)
            if common.any():
                first = leader[tie.members].min()
                leader[np.isin(leader, leader[tie.members])] = first
                self.allowed[first] = common
            else:
                numbers = self.problem.numbers(tie.members)
                text = _NO_COMMON_START(projects=sorted(numbers, key=words.natural_key), group=tie.name)
                self.conflicts.append(Breach.of(tie.rule, text, numbers))
        leaders, job_of = np.unique(leader, return_inverse=True)
        self.allowed = self.allowed[leaders]
        return job_of

    def links_between_jobs(self, job_of: Ints) -> list[_Link]:
        """In dependency order, so that one pass settles a chain."""
        job = job_of.tolist()
        links = [
            _Link(group.rule, job[before], job[after], offset, (after, before))
            for group in self.constraints.links
            for before, after, offset in zip(
                group.before.tolist(), group.after.tolist(), group.offset.tolist(), strict=True
            )
        ]
        order = topological_order((link.before, link.after) for link in links if link.before != link.after)
        place = {job: place for place, job in enumerate(order)}
        return sorted(links, key=lambda link: place.get(link.before, len(place)))

    def require_predecessors(self, links: list[_Link]) -> list[_Link]:
        """What required work depends on is required too. Returns the links that can be kept."""
        incoming, dropped = _by_end(links, "after"), set()
        pending = [job for job in incoming if not self.allowed[job, OUT]]
        while pending:
            for link in incoming[pending.pop()]:
                if not self.allowed[link.before, 1:].any():
                    dropped.add(link)
                    self.link_conflict(link, *self.demands(link.projects[1]))
                elif self.allowed[link.before, OUT]:
                    self.allowed[link.before, OUT] = False
                    pending.append(link.before)
        for link in links:
            if link.before == link.after:
                dropped.add(link)
                if link.offset > 0 and self.allowed[link.after, OUT]:
                    self.allowed[link.after, 1:] = False
                elif link.offset > 0:
                    self.link_conflict(link, _IS_TIED())
        return [link for link in links if link not in dropped]

    def raise_earliest_starts(self, links: list[_Link]) -> None:
        """A link that would leave a required job no start loses its timing; its predecessor stays required."""
        untouched, outgoing = self.allowed.copy(), _by_end(links, "before")
        loosened = True
        while loosened:
            self.allowed, loosened = untouched.copy(), False
            pending, queued = deque(links), set(links)
            while pending:
                link = pending.popleft()
                queued.remove(link)
                first = self.earliest(link.before)
                needed = self.problem.months + 1 if first is None else max(1, first + link.offset)
                row = self.allowed[link.after]
                if not row[1:needed].any():
                    continue
                if row[OUT] or row[needed:].any():
                    row[1:needed] = False
                    _enqueue(outgoing[link.after], pending, queued)
                else:
                    self.link_conflict(link, _ENDS_LATE(month=self.problem.date(needed)))
                    link.offset, loosened = -self.problem.months, True

    def aim_for(self, window: Window, job_of: Ints) -> None:
        soonest = self.soonest_of_the_late(window, job_of) if window.needs_one else None
        for index, wanted in zip(window.members.tolist(), window.allowed, strict=True):
            row = self.allowed[job_of[index]]
            if (row & wanted).any() and index != soonest:
                row &= wanted
            elif first := self.earliest(job_of[index]):
                row[first + 1 :] = False
                self.window_conflict(window, index, _NOT_IN_TIME, month=self.problem.date(first))

    def soonest_of_the_late(self, window: Window, job_of: Ints) -> int | None:
        """If none of the ways to do a thing can be on time, the one that ends first."""
        rows = self.allowed[job_of[window.members], 1:]
        if (rows & window.allowed[:, 1:]).any() or not rows.any():
            return None
        ends = np.where(rows.any(axis=1), rows.argmax(axis=1) + self.problem.durations[window.members], np.inf)
        return int(window.members[ends.argmin()])

    def lower_latest_starts(self, links: list[_Link]) -> None:
        incoming = _by_end(links, "after")
        pending = deque(link for link in reversed(links) if not self.allowed[link.after, OUT])
        queued = set(pending)
        while pending:
            link = pending.popleft()
            queued.remove(link)
            latest = self.problem.months - int(self.allowed[link.after, ::-1].argmax())
            too_late = self.allowed[link.before, max(1, latest - link.offset + 1) :]
            if too_late.any():
                too_late[:] = False
                _enqueue(incoming[link.before], pending, queued)

    def earliest(self, job: int) -> int | None:
        month = int(self.allowed[job, 1:].argmax()) + 1
        return month if self.allowed[job, month] else None

    def demands(self, index: int, below: Window | None = None) -> list[Text]:
        """What the windows that outrank `below` ask of a project."""
        windows = self.constraints.windows[: self.constraints.windows.index(below) if below else None]
        found = dict.fromkeys(window.demand(index) for window in windows if index in window.members)
        return list(found) or [_IMPOSSIBLE()]

    def window_conflict(self, window: Window, index: int, template: Template, **obstacle: object) -> None:
        number = self.problem.projects[index].number
        text = template(project=number, demand=window.demand(index), **obstacle)
        self.conflicts.append(Breach.of(window.rule, text, (number,)))

    def link_conflict(self, link: _Link, *obstacles: Text) -> None:
        number, needed = self.problem.numbers(link.projects)
        text = _PREDECESSOR(project=number, needed=needed, obstacles=obstacles)
        self.conflicts.append(Breach.of(link.rule, text, (number, needed)))


def _by_end(links: list[_Link], end: str) -> dict[int, list[_Link]]:
    grouped = defaultdict(list)
    for link in links:
        grouped[getattr(link, end)].append(link)
    return grouped


def _enqueue(links: list[_Link], pending: deque[_Link], queued: set[_Link]) -> None:
    pending.extend(link for link in links if link not in queued)
    queued.update(links)
