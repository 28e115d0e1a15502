"""The next plan: the horizon moves on by a year, and every date keeps its calendar meaning."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from optimizer.analysis import default_budgets, has_schedule, overall_budget
from optimizer.evaluation import unlimited
from optimizer.messages import Message, Template
from optimizer.model import MONTHS_PER_YEAR, RULE_FIELDS, Fault, Kind, Problem, ProblemError, Project, tidy
from optimizer.rolling.actuals import Actual, actual_faults, as_planned, departures, in_full, months_elapsed
from optimizer.rolling.budgets import carried_over, next_all_years, next_budgets, used_by_row
from optimizer.rolling.costs import after_months, repriced, rescaled, still_owed
from optimizer.rolling.ledger import Entry
from optimizer.rolling.remainder import begun, remainder

_MONTH_FIELDS = tuple(rule.name for rule in RULE_FIELDS if rule.kind is Kind.MONTH)

_BAD_ACTUAL = Template("roll.bad_actual", "Project {project}: {cause}.")
_NO_SCHEDULE = Template(
    "roll.no_schedule", "The plan has no schedule, so only the actuals and mandatory work say what has begun."
)
_SPEND_AS_BUDGETS = Template("roll.spend_as_budgets", "The plan had no budgets, so they are what it was to spend.")
_REVIEW = Template("roll.review", "The budgets of {year} repeat those of {before}. Review them.")
_CARRIED = Template("roll.carried", "{budget} carries {amount:money} of unspent money into {year}.")
_OWED = Template("roll.owed", "{budget} was overspent by {amount:money}, which comes off its budget from {year} on.")
_OVERDUE = Template(
    "roll.overdue", "The deadline has passed, and is now “as soon as possible”, for {projects:projects}."
)
_LATE = Template("roll.late", "Not started as planned, and now asking for {month:month}: {projects:projects}.")
_SUPPLANTED = Template(
    "roll.supplanted", "Taken as not started, since an alternative or a rival began instead: {projects:projects}."
)
_RULED_OUT = Template("roll.are_ruled_out", "Gone, since an alternative or a rival is done: {projects:projects}.")
_USED_UP = Template(
    "roll.used_up", "Under way with all their money spent, so check the remaining cost of {projects:projects}."
)


@dataclass(frozen=True)
class Rolled:
    problem: Problem
    entries: list[Entry]
    """For every project of the plan before, in its order."""
    budget: int | None
    """The overall one of the year that is over."""
    notes: list[Message]
    """What its planner should check."""


def roll(problem: Problem, actuals: Mapping[str, Actual] | None = None) -> Rolled:
    """`actuals` are by project number. A project without any went as planned."""
    actuals = actuals or {}
    _check(problem, actuals)
    notes = [] if has_schedule(problem) else [_NO_SCHEDULE()]
    if not notes and (budgets := default_budgets(problem)) != problem.budgets:
        problem, notes = replace(problem, budgets=budgets), [_SPEND_AS_BUDGETS()]
    rolled = _rolled(problem, actuals)
    return replace(rolled, notes=[*notes, *rolled.notes])


def as_of(problem: Problem, first_year: int, *, done: Collection[str] = ()) -> Problem:
    """What would be left of a plan by then, had all gone as planned and `done` been finished too."""
    while problem.first_year < first_year:
        problem = _rolled(problem, {number: Actual("done") for number in done if number in problem.position}).problem
    return problem


def _check(problem: Problem, actuals: Mapping[str, Actual]) -> None:
    if faults := [
        Fault(_BAD_ACTUAL(project=number, cause=cause), field, (number,), cause)
        for number, actual in actuals.items()
        for field, cause in actual_faults(problem, number, actual)
    ]:
        raise ProblemError(*faults)


def _rolled(problem: Problem, given: Mapping[str, Actual]) -> Rolled:
    actuals, planned = in_full(problem, given), as_planned(problem)
    projects, rises, done = [], {}, {}
    for project, start in zip(problem.projects, problem.schedule, strict=True):
        actual, moved = actuals[project.number], _a_year_on(project, problem)
        if actual.status == "done":
            done[project.number] = _finish(project, start, actual) - MONTHS_PER_YEAR
        elif actual.status != "cancelled":
            moved, rises[project.number] = _continued(moved, months_elapsed(start), actual, problem.inflation)
        projects.append(moved)
    left = remainder(
        projects,
        done=done,
        cancelled={number for number, actual in actuals.items() if actual.status == "cancelled"},
        under_way={number for number, actual in actuals.items() if actual.status == "under way"},
    )
    used = used_by_row(problem, actuals)
    following, overdue = _with_deadlines_renewed(
        replace(
            problem,
            projects=left.projects,
            first_year=problem.first_year + 1,
            budgets=next_budgets(problem, used),
            all_years=next_all_years(problem, used),
            freeze_before=max(problem.freeze_before - MONTHS_PER_YEAR, 1),
            only_cuts=False,
        )
    )

    def entry(project: Project) -> Entry:
        number, index = project.number, following.position.get(project.number)
        actual, now = actuals[number], None if index is None else following.projects[index]
        finish = (now.start or 1) + now.duration - 1 if now and actual.has_begun else done.get(number)
        return Entry(
            number=number,
            description=project.description,
            area=project.area,
            planned_status=planned[number].status,
            status=actual.status,
            planned=planned[number].spent or 0,
            spent=actual.spent or 0,
            before=project.total_cost,
            after=now.total_cost if now else None,
            price_rise=rises[number] if now else 0,
            finish=None if finish is None else following.date(finish),
        )

    entries, news = list(map(entry, problem.projects)), departures(problem, given)
    unstarted = [each for each in entries if each.status == "not started" != each.planned_status]
    named = {
        _OVERDUE: overdue,
        _USED_UP: [
            each.number
            for each in entries
            if each.status == "under way" and each.revision > 0 and not each.after and each.number in news
        ],
        _SUPPLANTED: [each.number for each in unstarted if each.number not in news],
        _RULED_OUT: left.ruled_out,
    }
    notes = [*_budget_notes(problem, following, used), *left.notes]
    notes += [template(projects=numbers) for template, numbers in named.items() if numbers]
    if late := [each.number for each in unstarted if each.number in news and each.after is not None]:
        notes.append(_LATE(month=following.date(1), projects=late))
    return Rolled(following, entries, overall_budget(problem)[0], notes)


def _a_year_on(project: Project, problem: Problem) -> Project:
    """A start that has passed asks for month 1, and a risk has grown."""

    def from_now(month: int | None) -> int | None:
        return month and max(month - MONTHS_PER_YEAR, 1)

    dates = {name: month - MONTHS_PER_YEAR for name in _MONTH_FIELDS if (month := getattr(project, name)) is not None}
    grows = project.risk_growth and problem.score == "risk"
    return replace(
        project,
        start=from_now(project.start),
        requested_start=from_now(project.requested_start),
        lead_time=max(project.lead_time - MONTHS_PER_YEAR, 0),
        risk=tidy(project.risk * (1 + project.risk_growth / 100)) if grows else project.risk,
        **dates,
    )


def _finish(project: Project, start: int | None, actual: Actual) -> int:
    """Of work that is done. Where nobody says, it is as planned, or else the year's last month."""
    if actual.finish is not None:
        return actual.finish
    return min(start + project.duration - 1, MONTHS_PER_YEAR) if start else MONTHS_PER_YEAR


def _continued(project: Project, elapsed: int, actual: Actual, inflation: float) -> tuple[Project, int]:
    """With what inflation has added. A stated remaining cost is in the new prices already."""
    rest, owed, months = project, project.total_cost, None
    if actual.status == "under way":
        rest, owed = begun(after_months(project, elapsed)), still_owed(project, elapsed, actual.spent or 0)
        months = actual.finish and actual.finish - MONTHS_PER_YEAR
    if actual.remaining is not None:
        return rescaled(rest, actual.remaining, whole=project, months=months), 0
    rest = repriced(rescaled(rest, owed, whole=project, months=months), inflation)
    return rest, rest.total_cost - owed


def _with_deadlines_renewed(problem: Problem) -> tuple[Problem, list[str]]:
    """One that has passed becomes the first month by which the rules let the work finish. With those projects."""
    overdue = problem.where(lambda project: project.deadline is not None and project.deadline < 1).tolist()
    if not overdue:
        return problem, []
    starts, projects = unlimited(problem).starts, list(problem.projects)
    for index in overdue:
        project = projects[index]
        ways = problem.family_of.get(project.number, [index])
        finishes = [int(starts[way] + problem.durations[way]) - 1 for way in ways if starts[way]]
        soonest = min(finishes, default=max(project.lead_time, 1) + project.duration - 1)
        projects[index] = replace(project, deadline=soonest)
    return replace(problem, projects=projects), list(problem.numbers(overdue))


def _budget_notes(problem: Problem, following: Problem, used: Mapping[str, int]) -> Iterator[Message]:
    label = following.calendar.year_label
    if any(row[-1] is not None for row in problem.budgets.values()):
        yield _REVIEW(year=label(following.years - 1), before=label(following.years - 2))
    for name, cents in carried_over(problem, used).items():
        if cents and following.budgets[name][0] is not None:
            yield (_CARRIED if cents > 0 else _OWED)(budget=name, amount=problem.amount(abs(cents)), year=label(0))
