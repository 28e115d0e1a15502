"""A plan whose budget years begin at another time."""

from dataclasses import replace

from optimizer.messages import Template
from optimizer.model import RULE_FIELDS, Fault, Kind, Problem, ProblemError, Project

_MONTH_FIELDS = ("start", *(rule.name for rule in RULE_FIELDS if rule.kind is Kind.MONTH))
_TOO_EARLY = Template(
    "redating.too_early",
    "Work would start before {month:month}, the plan's new first month: {projects:projects}. "
    "Let the plan begin earlier, or let the dates move with it.",
)


def has_dates(problem: Problem) -> bool:
    return problem.freeze_before > 1 or any(
        project.requested or project.lead_time or any(getattr(project, name) is not None for name in _MONTH_FIELDS)
        for project in problem.projects
    )


def with_dates_of(old: Problem, new: Problem) -> Problem:
    """`new`, which is `old` in another calendar, with every date back in the civil month where `old` had it."""
    shift = new.calendar.months_after(old.calendar)
    if early := [p.number for p in new.projects if any(month and month <= shift for month in (p.start, p.requested))]:
        raise ProblemError(Fault(_TOO_EARLY(month=new.date(1), projects=early), projects=tuple(early)))

    def redated(project: Project) -> Project:
        months = {name: month - shift for name in _MONTH_FIELDS if (month := getattr(project, name)) is not None}
        return replace(
            project,
            requested_start=project.requested_start and project.requested_start - shift,
            lead_time=project.lead_time and max(0, project.lead_time - shift),
            **months,
        )

    frozen = min(max(1, new.freeze_before - shift), new.months + 1) if new.freeze_before > 1 else 1
    return replace(new, projects=list(map(redated, new.projects)), freeze_before=frozen)
