"""The checks that span rows, and what else has to go when a bad row is skipped."""

from collections import defaultdict

from optimizer import Problem, ProblemError, Project
from optimizer.messages import Template
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError
from portfolios.spreadsheets.read.projects.reader import ProjectReader

_WAITS_FOR_SKIPPED = Template("row.waits_for_skipped", "it depends on project {project}, which is skipped")
_MAIN_IS_SKIPPED = Template("row.main_is_skipped", "it is an alternative to project {project}, which is skipped")


def linked_problem(reader: ProjectReader, projects: list[Project], years: int) -> tuple[Problem, list[FileFault]]:
    """The problem made of the sound projects, and the rows that fall only because they name a bad one."""
    sound = {project.number: project for project in projects}
    waiting = defaultdict(list)
    for project in projects:
        for dependency in project.depends_on:
            waiting[dependency.number].append((project.number, "depends_on", _WAITS_FOR_SKIPPED))
        if project.alternative_to:
            waiting[project.alternative_to].append((project.number, "alternative_to", _MAIN_IS_SKIPPED))
    calendar = reader.context.calendar
    fallen: list[FileFault] = []
    bad = list(reader.numbering.known - sound.keys())
    while True:
        for number in bad:  # grows as it is walked
            sound.pop(number, None)
            for follower, field, cause in waiting.pop(number, ()):
                if sound.pop(follower, None):
                    row, at = reader.row_of[follower], reader.layout.columns[field]
                    fallen.append(reader.layout.fault(cause(project=number), row, at, "skip_bad_rows"))
                    bad.append(follower)
        try:
            problem = Problem(
                projects=list(sound.values()),
                first_year=calendar.first_year,
                years=years,
                year_starts=calendar.year_starts,
                score="npv" if reader.context.is_npv else "risk",
            )
            return problem, fallen
        except ProblemError as error:
            general = [FileFault(fault.statement, option=fault.field) for fault in error.faults if not fault.projects]
            if general:
                raise SpreadsheetError(*general, *reader.faults) from error
            bad = []
            for fault in error.faults:
                for number in fault.projects:
                    reader.findings.report(fault.cause or fault.statement, reader.row_of[number], fault.field)
                    bad.append(number)
            for number in bad:
                sound.pop(number, None)
