"""Reading the Settings sheet."""

from dataclasses import replace
from typing import Any

from optimizer import Problem, ProblemError
from optimizer.messages import Template, Text
from optimizer.model import FIRST_YEARS, Calendar
from portfolios.spreadsheets.cells import fold, label_key, text_of
from portfolios.spreadsheets.errors import CellError, FileFault, SpreadsheetError, check_readable
from portfolios.spreadsheets.formats import Sheet
from portfolios.spreadsheets.schema.settings import HEADER, setting_called
from portfolios.spreadsheets.values.readers import Context
from portfolios.spreadsheets.wording import quoted

_FAULT = Template("settings_sheet.fault", "{sheet} sheet: {fault}")
_UNKNOWN = Template(
    "settings_sheet.unknown", "The {sheet} sheet has rows that are not settings of a plan: {names:list}."
)


def resource_named(problem: Problem, name: str) -> str | None:
    """The plan's own spelling of a resource, if any project uses it."""
    used = {resource for project in problem.projects for resource in project.resources}
    return name if name in used else next((each for each in used if label_key(each) == label_key(name)), None)


def early_settings(sheet: Sheet) -> dict[str, Any]:
    """What the sheet says before there is a plan to say it of. Its months and its faults wait for `with_settings`."""
    found, *_ = _settings_on(sheet, Context(Calendar(FIRST_YEARS[0])))
    return found


def with_settings(problem: Problem, sheet: Sheet, *, delay: int) -> tuple[Problem, list[Text]]:
    """The problem with the settings on the sheet, and warnings. `delay` is that of a `Context`."""
    changes, cells, faults, unknown = _settings_on(sheet, Context(problem.calendar, delay=delay))
    changes.pop("year_starts", None)  # the months have been counted by it, or by the option that beats it
    if problem.score == "npv":  # likewise, its scores have been read as that
        changes.pop("score", None)
    limits = changes.get("resource_limits", {})
    changes["resource_limits"] = {resource_named(problem, name) or name: limit for name, limit in limits.items()}
    try:
        problem = replace(problem, **changes)
    except ProblemError as error:
        for fault in error.faults:
            cell = cells.get("carry_over" if fault.budget else fault.field)  # no other setting can spoil a budget row
            faults.append(
                replace(cell, statement=fault.statement)
                if cell
                else FileFault(_FAULT(sheet=sheet.name, fault=fault.statement))
            )
    if faults:
        raise SpreadsheetError(*faults)
    return problem, [_UNKNOWN(sheet=sheet.name, names=quoted(unknown))] if unknown else []


def _settings_on(
    sheet: Sheet, context: Context
) -> tuple[dict[str, Any], dict[str, FileFault], list[FileFault], list[str]]:
    """By field, the values and where they stand; the bad cells; and the names that are no settings."""
    changes: dict[str, Any] = {}
    cells, faults, unknown = {}, [], []
    for row in sheet.rows_below(0):
        at = min(row.cells)
        name, cell = text_of(row.cells[at]), row.cells.get(at + 1)
        if cell is None or fold(name) == fold(HEADER[0]):
            continue
        setting, key = setting_called(name)
        place = FileFault("", sheet.name, row.number, at + 1, name, text_of(cell))
        try:
            check_readable(cell)
            if not setting:
                unknown.append(name)
            elif setting.by_name:
                changes.setdefault(setting.field, {})[key] = setting.codec.read(cell, context)
            else:
                changes[setting.field], cells[setting.field] = setting.codec.read(cell, context), place
        except CellError as error:
            faults.append(replace(place, statement=error.statement))
    return changes, cells, faults, unknown
