"""How the plan's first year went."""

from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, get_args

from optimizer.messages import Message, Template
from optimizer.model import MAX_MONTHS, MAX_YEARS, MONTHS_PER_YEAR, Problem, Project

Status = Literal["done", "under way", "not started", "cancelled"]
STATUSES: tuple[Status, ...] = get_args(Status)

_UNKNOWN = Template("actual.unknown", "the plan has no project with this number")
_SPENT_UNSTARTED = Template(
    "actual.spent_unstarted", "work that has not started has spent nothing; clear this, or call the work under way"
)
_REMAINS_OF_ENDED = Template(
    "actual.remains_of_ended", "nothing remains of work that has ended; clear this, or call the work under way"
)
_NEGATIVE_REMAINDER = Template("actual.negative_remainder", "this project has no income, so expected 0 or more")
_DONE_LATER = Template(
    "actual.done_later", "work that is done has finished by {month:month}; correct this, or call the work under way"
)
_ENDED_EARLIER = Template(
    "actual.ended_earlier", "work under way finishes in {month:month} or later; correct this, or call the work done"
)
_FAR_FINISH = Template("actual.far_finish", "this is more than {years} years away; correct it")


class Actual(NamedTuple):
    """Money is in cents, and None leaves a figure to the plan."""

    status: Status
    spent: int | None = None
    """In that year alone."""
    remaining: int | None = None
    """In the next year's prices."""
    finish: int | None = None
    """A month of the plan whose year it was."""

    @property
    def has_begun(self) -> bool:
        return self.status in ("done", "under way")


def months_elapsed(start: int | None) -> int:
    """From a planned start to the end of the first year."""
    return max(MONTHS_PER_YEAR + 1 - start, 0) if start else 0


def as_planned(problem: Problem) -> dict[str, Actual]:
    """By project number."""
    found = {}
    for project, start in zip(problem.projects, problem.schedule, strict=True):
        elapsed = months_elapsed(start)
        status: Status = "done" if elapsed >= project.duration else "under way" if elapsed else "not started"
        found[project.number] = Actual(status, sum(project.costs[:elapsed]))
    return found


def departures(problem: Problem, actuals: Mapping[str, Actual]) -> dict[str, Actual]:
    """Without the rows that only repeat the plan, as most of a prefilled workbook does."""
    planned = as_planned(problem)
    return {
        number: actual
        for number, actual in actuals.items()
        if actual not in (planned[number], Actual(planned[number].status))
    }


def in_full(problem: Problem, actuals: Mapping[str, Actual]) -> dict[str, Actual]:
    """For every project, with what it spent. One without news went as planned, unless a rival took its place."""
    planned, news = as_planned(problem), departures(problem, actuals)
    taken = {
        place
        for number, actual in news.items()
        if actual.has_begun and not planned[number].has_begun
        for place in places_of(problem.projects[problem.position[number]])
    }
    found = {}
    for project in problem.projects:
        expected = planned[project.number]
        actual = news.get(project.number, Actual("not started") if taken & places_of(project) else expected)
        if actual.spent is None:
            usual = {"done": project.total_cost, "under way": expected.spent}
            actual = actual._replace(spent=usual.get(actual.status, 0))
        found[project.number] = actual
    return found


def places_of(project: Project) -> set[tuple[str, str]]:
    """What only one project can fill: its family of alternatives, and its exclusive group."""
    family = {("family", project.alternative_to or project.number)}
    return family | {("group", project.exclusive_group)} if project.exclusive_group else family


def actual_faults(problem: Problem, number: str, actual: Actual) -> Iterator[tuple[str, Message]]:
    """Each with the field to correct, and a clause that says how."""
    if number not in problem.position:
        yield "number", _UNKNOWN()
        return
    if actual.spent and actual.status == "not started":
        yield "spent", _SPENT_UNSTARTED()
    if actual.remaining and actual.status in ("done", "cancelled"):
        yield "remaining", _REMAINS_OF_ENDED()
    elif (actual.remaining or 0) < 0 <= min(problem.projects[problem.position[number]].costs, default=0):
        yield "remaining", _NEGATIVE_REMAINDER()
    if actual.finish is None:
        return
    if abs(actual.finish - MONTHS_PER_YEAR) > MAX_MONTHS:
        yield "finish", _FAR_FINISH(years=MAX_YEARS)
    elif actual.status == "done" and actual.finish > MONTHS_PER_YEAR:
        yield "finish", _DONE_LATER(month=problem.date(MONTHS_PER_YEAR))
    elif actual.status == "under way" and actual.finish <= MONTHS_PER_YEAR:
        yield "finish", _ENDED_EARLIER(month=problem.date(MONTHS_PER_YEAR + 1))
