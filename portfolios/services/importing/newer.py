"""A newer file against the portfolio that it follows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError, Project
from optimizer.messages import Template, Text
from optimizer.model import RULE_FIELDS, Fault, Kind
from portfolios.services.differences import Difference, differences, field_label, field_text
from portfolios.spreadsheets import BudgetTable, FileFault, PlanError, Reading, SpreadsheetError
from portfolios.spreadsheets.read.assumptions import HOW_IT_IS_READ
from portfolios.spreadsheets.schema.settings import SETTINGS

_BY_POSITION = Template(
    "newer_file.by_position", "Without project numbers, projects are matched by their position in the file."
)
_BUDGETS_KEPT = Template("newer_file.budgets_kept", "The file has no budgets, so those of the portfolio are kept.")
_BUDGETS_DROPPED = Template(
    "newer_file.budgets_dropped", "The portfolio's budgets do not cover the file's years, so they are not kept."
)
_CLASH = Template("newer_file.clash", "The file does not fit the portfolio's budgets and settings. {cause}")
_INFLATION_KEPT = Template(
    "newer_file.inflation_kept",
    "The portfolio's inflation of {rate:percent} is kept, so the file's costs are taken to be in the prices of {year}. "
    "If they already include inflation, convert them under Assumptions.",
)
_LEAD_TIMES_MOVED = Template(
    "newer_file.lead_times_moved",
    "Lead times count from {month:month}, where this file begins, so the same figure is now another earliest "
    "start for {projects:projects}. To keep a date, write it in the cell, such as {example}.",
)

_MONTH_FIELDS = ("start", "lead_time", *(each.name for each in RULE_FIELDS if each.kind is Kind.MONTH))


def with_what_the_file_lacks(reading: Reading, old: Problem, years: int | None) -> Reading:
    """Budgets and settings are mostly typed into the site, so a file without them takes over the portfolio's."""
    new, warnings = reading.problem, list[Text]()
    delay = new.calendar.months_after(old.calendar)
    if "number" not in reading.layout.columns:
        warnings.append(_BY_POSITION())
    if not reading.years_covered and not years and not new.budgets:
        new = replace(new, years=old.years, freeze_before=min(new.freeze_before, old.months + 1))
    if old.budgets and not new.budgets:
        # With the same first year the portfolio's horizon stands, since its budgets may have set it.
        horizon = years or (new.years if delay else None)
        try:
            new, mismatches = BudgetTable.of(old).fitted(new, horizon)
            warnings += [_BUDGETS_KEPT(), *mismatches]
        except SpreadsheetError as error:
            if error.faults[0].option != "budgets":  # which says that years are missing
                raise _clash(error.faults) from error
            warnings.append(_BUDGETS_DROPPED())
    if not reading.has_settings:
        try:
            new = _with_settings_of(old, new, delay)
        except ProblemError as error:
            raise _clash(error.faults) from error
        if new.inflation:
            warnings.append(_INFLATION_KEPT(rate=new.inflation / 100, year=new.calendar.year_label(0)))
    if delay:
        warnings += _lead_time_notes(old, new)
    return replace(reading, problem=new, statements=[*reading.statements, *warnings])


def _clash(faults: Iterable[Fault | FileFault]) -> PlanError:
    return PlanError(*(FileFault(_CLASH(cause=fault.statement)) for fault in faults))


def _with_settings_of(old: Problem, new: Problem, delay: int) -> Problem:
    kept = {setting.field: getattr(old, setting.field) for setting in SETTINGS if setting.field not in HOW_IT_IS_READ}
    if old.freeze_before > 1:
        kept["freeze_before"] = min(max(old.freeze_before - delay, 1), new.months + 1)
    return replace(new, **kept)


def _lead_time_notes(old: Problem, new: Problem) -> Iterator[Text]:
    """In next year's file, an unchanged lead time may be meant or may be stale. Only the planner knows."""
    before = {project.number: project.lead_time for project in old.projects if project.lead_time > 1}
    if same := [project for project in new.projects if project.lead_time == before.get(project.number)]:
        yield _LEAD_TIMES_MOVED(
            month=new.calendar.date(1),
            projects=[project.number for project in same],
            example=old.calendar.iso_month(same[0].lead_time),
        )


def compare(old: Problem, new: Problem) -> tuple[list[Difference], dict[str, int]]:
    """Every difference, and how many projects are added, removed, changed and the same."""
    found = [each for each in differences(old, new) if each.before != each.after]
    if new.calendar.months_after(old.calendar):
        found += _same_month_of_another_year(old, new)
    added, removed = new.position.keys() - old.position.keys(), old.position.keys() - new.position.keys()
    changed = {each.project for each in found if each.project} - added - removed
    found = [
        *(each for each in found if not each.project),
        *(
            Difference(each.number, _("Removed"), _outline(old, each), "")
            for each in old.projects
            if each.number in removed
        ),
        *(
            Difference(each.number, _("Added"), "", _outline(new, each))
            for each in new.projects
            if each.number in added
        ),
        *(each for each in found if each.project in changed),
    ]
    same = len(new.projects) - len(added) - len(changed)
    return found, {"added": len(added), "removed": len(removed), "changed": len(changed), "same": same}


def _outline(problem: Problem, project: Project) -> str:
    return f"{project.description} ({problem.amount(project.total_cost)})".strip()


def _same_month_of_another_year(old: Problem, new: Problem) -> Iterator[Difference]:
    """Months count from each plan's first year, so equal numbers are different dates."""
    for after in new.projects:
        if (index := old.position.get(after.number)) is not None:
            before = old.projects[index]
            for name in _MONTH_FIELDS:
                if getattr(after, name) and getattr(before, name) == getattr(after, name):
                    yield Difference(
                        after.number, field_label(name), field_text(old, before, name), field_text(new, after, name)
                    )
