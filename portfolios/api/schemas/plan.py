"""Projects, budgets and settings, field for field as the optimizer has them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from optimizer import Problem, Project
from optimizer.model import MAX_AMOUNT, MAX_YEARS, RULE_FIELDS, SETTING_FIELDS, Calendar, Kind
from portfolios.api.errors import fault, invalid
from portfolios.api.schemas.derived import MONEY, MONTH, Codec, Record
from portfolios.api.schemas.values import Month, Version, month_of

_EARLIEST_START = Codec(
    Month | None,
    lambda month, calendar: calendar.iso_month(month) if month else None,
    lambda text, calendar: max(month_of(text, calendar), 1) if text else 0,
)
_DATED = ("start", "requested_start", *(rule.name for rule in RULE_FIELDS if rule.kind is Kind.MONTH))
_PROJECT = Record(
    Project,
    dict.fromkeys(_DATED, MONTH.optional())
    | {"costs": MONEY.listed(), "fund_costs": MONEY.listed().by_name(), "lead_time": _EARLIEST_START},
    without=["may_be_negative"],  # follows from the portfolio's score
)
_PROJECT_NOTES = {rule.name: rule.help for rule in RULE_FIELDS} | {
    "risk": "Its score, in the sense of the setting `score`. Criteria, if there are any, set it.",
    "costs": "For each month from its start, in the first year's prices.",
    "fund_costs": "`costs` again, split by the fund that pays. If only `costs` is sent, the funds keep their shares.",
    "start": "A project that is not `selected` keeps its date.",
    "lead_time": "The earliest start.",
    "depends_on": "It starts `months` after each of these has finished.",
    "kept_in_place": "It is pinned because it is too long to count, and not by hand.",
    "extra": "The file's other columns.",
}
ProjectRow = _PROJECT.schema("Project", _PROJECT_NOTES, required=list(_PROJECT.codecs))
VersionedProject = _PROJECT.schema("VersionedProject", _PROJECT_NOTES, version=(Version, ...))
ProjectChange = _PROJECT.schema("ProjectChange", _PROJECT_NOTES, required=(), version=(Version, ...))
NumberedChange = _PROJECT.schema("NumberedChange", _PROJECT_NOTES)

_ABOUT_BUDGETS = ("years", "budgets", "all_years", "carry_over")
_FIXED = ("projects", "first_year", "year_starts")  # another calendar would move every date
_SPECIAL = {
    "budgets": MONEY.optional().listed().by_name(),
    "all_years": MONEY.by_name(),
    "freeze_before": MONTH,
    "years": Codec(Annotated[int, Field(ge=1, le=MAX_YEARS)]),
}
_SETTING_NOTES = {
    "budgets": "All rows, each with an amount for each year; null is no limit. A row is a class, `TOTAL`, "
    "`Area: North`, `Ward: 12`, `Fund: Bond`, `Min: OPEX` or `Target: km`.",
    "all_years": "By row, a limit on its sum over the horizon.",
    "freeze_before": "Work that starts before this month stays, and nothing new starts before it.",
    "discount": "Percent a year.",
    "inflation": "Percent a year.",
    "units": "What an amount of 1 stands for. Changing it converts nothing.",
}
BUDGETS = Record(Problem, _SPECIAL, without=["projects", *(n for n in SETTING_FIELDS if n not in _ABOUT_BUDGETS)])
SETTINGS = Record(Problem, _SPECIAL, without=[*_FIXED, *_ABOUT_BUDGETS])
Budgets = BUDGETS.schema("Budgets", _SETTING_NOTES, version=(Version, ...))
Settings = SETTINGS.schema("Settings", _SETTING_NOTES, version=(Version, ...))


def project_data(project: Project, calendar: Calendar) -> dict[str, Any]:
    requested = project.requested and calendar.iso_month(project.requested)
    return _PROJECT.write(project, calendar) | {"requested_start": requested}


def changed_project(problem: Problem, old: Project | None, given: Mapping[str, Any]) -> Project:
    """`old` with the fields that were sent, or a new project of them."""
    fields = _PROJECT.read(given, problem.calendar)
    fields["may_be_negative"] = problem.score == "npv"
    if causes := list(_faults(problem, old, fields)):
        raise invalid(*(fault(cause, name, [old.number if old else given["number"]]) for name, cause in causes))
    if old is None:
        return Project(**fields)
    if "costs" in fields and "fund_costs" not in fields:
        old = old.recosted(fields["costs"])
    return replace(old, **fields)


def _faults(problem: Problem, old: Project | None, fields: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """What no form or file can say, and `Project` would take in another sense or not check."""
    number = fields.get("number", "")
    if number != number.strip() and number not in problem.position:
        yield "number", "A number cannot begin or end with a space."
    if (requested := fields.get("requested_start")) is not None and requested < 1:
        yield "requested_start", f"The plan begins in {problem.calendar.iso_month(1)}."
    if problem.criteria and "risk" in fields and fields["risk"] != (old.risk if old else 0):
        yield "risk", "Criteria set the scores. Change their columns in `extra` instead."
    if any(abs(cents) >= 100 * MAX_AMOUNT for row in fields.get("fund_costs", {}).values() for cents in row):
        yield "fund_costs", f"Amounts must be under {MAX_AMOUNT:,}."
