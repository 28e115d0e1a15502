"""Work that began before the plan: what remains of it, and what its end means for the other projects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from optimizer import Problem, Project
from optimizer.messages import Message, Template
from optimizer.model import AT_ITS_START, MAX_MONTHS, apportioned
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.read.cost_profile import trimmed
from portfolios.spreadsheets.values.readers import CANCELLED, DONE, NOT_STARTED, UNDER_WAY

_SPENT = Template("progress.spent", "Spent before the plan on work that is under way")
_DONE = Template("progress.done", "Work that is done")
_CANCELLED = Template("progress.cancelled", "Work that is cancelled")
_RIVALS = Template("progress.rivals", "Exclusive rivals of work that is done")
_ARE_UNDER_WAY = Template(
    "progress.are_under_way",
    "Under way, so mandatory from the first month with the cost that remains: {projects:projects}.",
)
_ARE_GONE = Template("progress.are_gone", "{reason} is left out of the plan: {projects:projects}.")
_FORCED_OUT = Template("progress.forced_out", "Forced out, since work that they wait for is gone: {projects:projects}.")
_NOTHING_LEFT = Template(
    "progress.nothing_left", "All the work is done or cancelled before {month:month}. Choose an earlier first year."
)


@dataclass(frozen=True)
class Progress:
    """What a row says of how far its project has come."""

    status: str = ""
    elapsed: int = 0
    """The months of its costs that lie before the plan."""
    spent: int | None = None
    remaining: int | None = None


class Backlog:
    """Takes the projects of a file as they stood, and leaves what there is still to plan."""

    def __init__(self) -> None:
        self.progress: dict[str, Progress] = {}
        self.set_aside: Counter[Message] = Counter()
        self._named: dict[Template, list[str]] = defaultdict(list)

    def note(self, layout: Layout, rows: list[Row], found: dict[str, Any], first: int | None) -> None:
        """Take the progress out of the fields `found`, and move a start that has passed into the plan.

        `first` is the month in which the costs begin in the file.
        """
        elapsed = 0
        status, spent, remaining = (found.pop(name, None) for name in ("work_status", "spent", "remaining_cost"))
        # Dated columns hold only the money that is still to be spent, except in an export, which the Start moves.
        holds_the_rest = bool(layout.costs and layout.costs.dated and not layout.header.is_export)
        has_begun = found.get("start", 1) < 1
        if has_begun and holds_the_rest:
            found["start"], elapsed = first or 1, 0 if first or not layout.earlier else MAX_MONTHS
        elif has_begun:
            found["start"], elapsed = 1, 1 - found["start"]
        elif layout.is_long and all(layout.period_key(row) in layout.earlier for row in rows):
            has_begun, elapsed = True, MAX_MONTHS
        if status or (has_begun and found.get("selected", True)):
            self.progress[found["number"]] = Progress(
                status or "", elapsed, None if holds_the_rest else spent, remaining
            )

    def remainder(self, problem: Problem) -> Problem:
        if not self.progress:
            return problem
        ended = {each.number: reason for each in problem.projects if (reason := self._ending(each))}
        settled = {each.exclusive_group for each in problem.projects if ended.get(each.number) is _DONE} - {""}
        ended = {each.number: _RIVALS for each in problem.projects if each.exclusive_group in settled} | ended
        gone = {each.number: each for each in problem.projects if each.number in ended}
        for number, project in gone.items():
            self.set_aside[ended[number]()] += project.total_cost
            self._named[ended[number]].append(number)
        left = [self._continued(each) for each in problem.projects if each.number not in ended]
        if not left:
            raise refusal(_NOTHING_LEFT(month=problem.calendar.date(1)), "first_year")
        done = {number: project for number, project in gone.items() if ended[number] is _DONE}
        left = [self._released(project, gone, done) for project in left]
        return replace(problem, projects=_with_synergies(left, gone, done))

    def warnings(self) -> Iterator[Message]:
        for template, numbers in self._named.items():
            is_reason = template in (_DONE, _CANCELLED, _RIVALS)
            yield _ARE_GONE(reason=template(), projects=numbers) if is_reason else template(projects=numbers)

    def _ending(self, project: Project) -> Template | None:
        progress = self.progress.get(project.number, Progress())
        has_run_out = not progress.status and progress.elapsed >= project.duration
        return _DONE if progress.status == DONE or has_run_out else _CANCELLED if progress.status == CANCELLED else None

    def _continued(self, project: Project) -> Project:
        progress = self.progress.get(project.number)
        if not progress or progress.status == NOT_STARTED:
            return project
        costs = project.costs[progress.elapsed :]
        if progress.remaining is not None:
            costs = _scaled(costs, progress.remaining)
        elif progress.spent is not None:
            costs = _scaled(costs, max(project.total_cost - progress.spent, 0))
        # Work that is under way spends from the first month, but its costs cannot begin with a pause.
        pause, costs = trimmed(costs) if any(costs) else (0, costs)
        self.set_aside[_SPENT()] += project.total_cost - sum(costs)
        self._named[_ARE_UNDER_WAY].append(project.number)
        start = (project.start or 1) + pause if progress.status != UNDER_WAY else 1
        begun = replace(project, mandatory=True, selected=True, lead_time=0, depends_on=())
        return replace(begun.recosted(costs), start=start, requested_start=AT_ITS_START)

    def _released(self, project: Project, gone: dict[str, Project], done: dict[str, Project]) -> Project:
        """What is left of the lag after finished work becomes the earliest start."""
        if not (links := [link for link in project.depends_on if link.number in gone]):
            return project
        project = replace(project, depends_on=tuple(link for link in project.depends_on if link not in links))
        if any(link.number not in done for link in links):
            self._named[_FORCED_OUT].append(project.number)
            return replace(project, override="out", selected=False, mandatory=False)
        ready = max(self._finish(done[link.number]) + link.months + 1 for link in links)
        return replace(project, lead_time=max(project.lead_time, ready)) if ready > 1 else project

    def _finish(self, project: Project) -> int:
        return min(project.duration - self.progress[project.number].elapsed, 0)


def _scaled(shape: Sequence[int], cents: int) -> tuple[int, ...]:
    """In one month, if no shape remains."""
    weights = [max(each, 0) for each in shape]
    return tuple(apportioned(cents, weights)) if any(weights) else (cents,)


def _with_synergies(left: list[Project], gone: dict[str, Project], done: dict[str, Project]) -> list[Project]:
    """Finished work still counts toward its synergy. One with a cancelled member can no longer be reached."""
    lost = {each.synergy_group for number, each in gone.items() if number not in done} - {""}
    risks = {each.synergy_group: each.synergy_risk for each in done.values() if each.synergy_risk}
    return [
        replace(each, synergy_group="", synergy_risk=0)
        if each.synergy_group in lost
        else replace(each, synergy_risk=risks[each.synergy_group])
        if each.synergy_group in risks
        else each
        for each in left
    ]
