"""The Settings sheet: the rules that belong to the whole plan rather than to a project."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from optimizer import Problem, ProblemError
from optimizer.messages import words
from optimizer.rules import DEFAULT_LIMIT
from portfolios.spreadsheets.cells import Cell, Unreadable, fold, label_key, text_of
from portfolios.spreadsheets.detect.layout import quoted
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.values import fields as values
from portfolios.spreadsheets.values.amounts import number_of
from portfolios.spreadsheets.write.tables import Value

SHEET_NAME = "Settings"
RESOURCE_PREFIX = "Resource: "


@dataclass(frozen=True)
class Setting:
    field: str
    name: str
    help: str
    read: Callable[[Cell, values.Context], Any]
    write: Callable[[Problem], Value]


def _count(cell: Cell, context: values.Context) -> int:
    if (number := number_of(cell, context.mark)) != int(number):
        raise ValueError("expected a whole number")
    return int(number)


SETTINGS = (
    Setting(
        "carry_over", "Carry-over", "yes moves unspent budget to the next year.",
        values.flag, lambda problem: "yes" if problem.carry_over else "no",
    ),
    Setting(
        "benefit_years", "Benefit years", "Years after the horizon for which finished work still counts.",
        _count, lambda problem: problem.benefit_years,
    ),
    Setting(
        "freeze_before", "Freeze before", "Work that starts before this month stays as it is.", values.month,
        lambda plan: words.iso_month(plan.first_year, plan.freeze_before) if plan.freeze_before > 1 else None,
    ),
)  # fmt: skip
_BY_NAME = {fold(setting.name): setting for setting in SETTINGS}


def setting_rows(problem: Problem) -> list[list[Value]]:
    meaning = f"Projects that it can take at once; {DEFAULT_LIMIT} unless listed here."
    rows: list[list[Value]] = [["Setting", "Value", "Meaning"]]
    rows += [[setting.name, setting.write(problem), setting.help] for setting in SETTINGS]
    rows += [[RESOURCE_PREFIX + name, limit, meaning] for name, limit in problem.resource_limits.items()]
    return rows


def resource_named(problem: Problem, name: str) -> str | None:
    """The plan's own spelling of a resource, if any project uses it."""
    used = {resource for project in problem.projects for resource in project.resources}
    return name if name in used else next((each for each in used if label_key(each) == label_key(name)), None)


def with_settings(problem: Problem, sheet: Sheet) -> tuple[Problem, list[str]]:
    """The problem with the settings on the sheet, and warnings."""
    context = values.Context(problem.first_year)
    changes: dict[str, Any] = {"resource_limits": {}}
    faults, unknown = [], []
    for row in sheet.rows_below(0):
        at = min(row.cells)
        name, cell = text_of(row.cells[at]), row.cells.get(at + 1)
        prefix, _, resource = (part.strip() for part in name.partition(":"))
        if cell is None or fold(name) == "setting":
            continue
        try:
            if isinstance(cell, Unreadable):
                raise ValueError(cell.cause)
            if setting := _BY_NAME.get(fold(name)):
                changes[setting.field] = setting.read(cell, context)
            elif resource and fold(prefix) == "resource":
                changes["resource_limits"][resource_named(problem, resource) or resource] = _count(cell, context)
            else:
                unknown.append(name)
        except ValueError as error:
            faults.append(FileFault(str(error), sheet.name, row.number, at + 1, name, text_of(cell)))
    try:
        problem = replace(problem, **changes)
    except ProblemError as error:
        faults += [FileFault(f"{sheet.name} sheet: {fault.message}") for fault in error.faults]
    if faults:
        raise SpreadsheetError(*faults)
    return problem, [f"The {sheet.name} sheet has rows that are not settings of a plan: {quoted(unknown)}."] * bool(
        unknown
    )
