"""Work that began before the plan: what a file says of it. `optimizer.rolling` has the rules for the rest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from optimizer import Problem, Project
from optimizer.messages import Message, Template
from optimizer.model import MAX_MONTHS
from optimizer.rolling import after_months, begun, remainder, rescaled, still_owed
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.values.readers import CANCELLED, DONE, NOT_STARTED, UNDER_WAY

_SPENT = Template("progress.spent", "Spent before the plan on work that is under way")
_DONE = Template("progress.done", "Work that is done")
_CANCELLED = Template("progress.cancelled", "Work that is cancelled")
_RIVALS = Template("progress.rivals", "Alternatives and exclusive rivals of work that is done")
_ARE_UNDER_WAY = Template(
    "progress.are_under_way",
    "Under way, so mandatory from the first month with the cost that remains: {projects:projects}.",
)
_ARE_GONE = Template("progress.are_gone", "{reason} is left out of the plan: {projects:projects}.")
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
        self._warnings: list[Message] = []

    def note(self, layout: Layout, rows: list[Row], found: dict[str, Any], first: int | None) -> None:
        """Take the progress out of the fields `found`, and move a start that has passed into the plan.

        `first` is the month in which the costs begin in the file.
        """
        elapsed = 0
        status = found.pop("work_status", "")
        spent, remaining = found.pop("spent", None), found.pop("remaining_cost", None)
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
            self.progress[found["number"]] = Progress(status, elapsed, None if holds_the_rest else spent, remaining)

    def remainder(self, problem: Problem) -> Problem:
        if not self.progress:
            return problem
        done, cancelled, under_way = {}, [], {}
        for project in problem.projects:
            progress = self.progress.get(project.number, Progress(NOT_STARTED))
            if progress.status == DONE or (not progress.status and progress.elapsed >= project.duration):
                done[project.number] = min(project.duration - progress.elapsed, 0)
            elif progress.status == CANCELLED:
                cancelled.append(project.number)
            elif progress.status != NOT_STARTED:
                under_way[project.number] = _continued(project, progress)
                self.set_aside[_SPENT()] += project.total_cost - under_way[project.number].total_cost
        projects = [under_way.get(each.number, each) for each in problem.projects]
        left = remainder(projects, done=done, cancelled=cancelled, under_way=under_way)
        if not left.projects:
            raise refusal(_NOTHING_LEFT(month=problem.calendar.date(1)), "first_year")
        for reason, numbers in (_DONE(), list(done)), (_CANCELLED(), cancelled), (_RIVALS(), left.ruled_out):
            if numbers:
                self.set_aside[reason] += sum(projects[problem.position[number]].total_cost for number in numbers)
                self._warnings.append(_ARE_GONE(reason=reason, projects=numbers))
        if under_way:
            self._warnings.append(_ARE_UNDER_WAY(projects=under_way))
        self._warnings += left.notes
        return replace(problem, projects=left.projects)

    def warnings(self) -> Iterator[Message]:
        return iter(self._warnings)


def _continued(project: Project, progress: Progress) -> Project:
    rest = after_months(project, progress.elapsed)
    if progress.remaining is not None:
        rest = rescaled(rest, progress.remaining, whole=project)
    elif progress.spent is not None:
        rest = rescaled(rest, still_owed(project, progress.elapsed, progress.spent), whole=project)
    # Dated costs keep their months, unless the file says outright that the work is going on.
    start = 1 if progress.status == UNDER_WAY else (project.start or 1) + (rest.start or 1) - 1
    return begun(replace(rest, start=start))
