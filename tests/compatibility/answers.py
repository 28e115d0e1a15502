"""Put a question to the code at hand. Frozen questions name these functions, so names and arguments stay."""

import inspect
import json
import re
import shlex
from collections.abc import Mapping
from contextlib import chdir
from decimal import Decimal
from itertools import cycle, islice

from click.testing import CliRunner

import optimizer
from optimizer import Dependency, Problem, ProblemError, Project, Settings, evaluate, solve
from pps_site.cli import main

PROJECT_FIELDS = (
    "number classification area description risk costs start selected mandatory lead_time depends_on override deadline "
    "exclusive_group together_group synergy_group synergy_risk resources blocked_months extra"
)
PROBLEM_FIELDS = "first_year years budgets carry_over benefit_years resource_limits freeze_before"
FIGURES = "value overspend selected spend monthly_spend yearly_spend spend_after_horizon monthly_risk cumulative_risk"


def answer(question, plans):
    """As JSON would hold it. `plans` is the folder of the files that the question names."""
    name, *arguments = question
    with chdir(plans):
        return json.loads(json.dumps(ASKED[name](*arguments), default=_plain))


def command(line):
    result = CliRunner().invoke(main, [*shlex.split(line), "--json"], catch_exceptions=False)
    return {"status": result.exit_code, "output": json.loads(result.stdout) if result.stdout else None}


def options(name):
    usage = CliRunner().invoke(main, [name, "--help"], catch_exceptions=False).stdout
    return {"options": sorted(set(re.findall(r"--[a-z][a-z-]*[a-z]\b|--[a-z]\b", usage)))}


def exports():
    return {"names": [name for name in optimizer.__all__ if hasattr(optimizer, name)]}


def signature(name):
    """How each argument may be given, and what it is when left out."""
    found = {}
    for place, parameter in enumerate(inspect.signature(getattr(optimizer, name)).parameters.values()):
        found[parameter.name] = facts = {}
        if parameter.kind is not parameter.KEYWORD_ONLY:
            facts["place"] = place
        if parameter.default is not parameter.empty:
            facts["optional"] = True
        if isinstance(parameter.default, str | int | float | tuple | None):
            facts["default"] = parameter.default
    return found


def problem(plan):
    built = _read(plan)
    return _members(built, f"{PROBLEM_FIELDS} months schedule") | {
        "projects": [_members(project, f"{PROJECT_FIELDS} duration total_cost") for project in built.projects],
        "month_labels": [built.month_label(month) for month in (1, 2, 12, 13, built.months, built.months + 5)],
        "evaluation": _judgement(evaluate(built)),
    }


def evaluation(plan, starts):
    """Of the schedule that gives the projects these starts in turn."""
    built = _read(plan)
    schedule = list(islice(cycle(starts), len(built.projects)))
    return _judgement(evaluate(built, schedule)) | {"rescheduled": built.rescheduled(schedule).schedule}


def result(plan, settings):
    built, reports = _read(plan), []
    found = solve(built, Settings(**settings), hints=[], on_progress=reports.append, should_stop=lambda: False)
    return _members(found, "method schedule value bound gap stopped_by seconds warnings prices") | {
        "evaluation": _judgement(found.evaluation),
        "value_of_schedule": evaluate(built, found.schedule).value,
        "progress": _members(reports[-1], "seconds value bound fraction") if reports else None,
    }


def refusal(fields):
    try:
        _problem(fields)
    except ProblemError as error:
        return {"text": str(error), "is_value_error": isinstance(error, ValueError)}
    return {"text": None}


ASKED = {ask.__name__: ask for ask in (command, options, exports, signature, problem, evaluation, result, refusal)}


def _read(plan):
    """As the manual tells a program to: through `pps check --json`."""
    said = command(f"check {plan}")["output"]
    projects = [
        {name: project[name] for name in PROJECT_FIELDS.split()} | {"costs": _cents(project["costs"])}
        for project in said["projects"]
    ]
    budgets = {name: _cents(row) for name, row in said["budgets"].items()}
    return _problem({name: said[name] for name in PROBLEM_FIELDS.split()} | {"projects": projects, "budgets": budgets})


def _problem(fields):
    return Problem(**fields | {"projects": [_project(**project) for project in fields["projects"]]})


def _project(depends_on=(), **fields):
    fields = {name: tuple(value) if isinstance(value, list) else value for name, value in fields.items()}
    return Project(depends_on=tuple(Dependency(link["number"], link.get("months", 0)) for link in depends_on), **fields)


def _cents(amounts):
    return [None if amount is None else int(100 * Decimal(amount)) for amount in amounts]


def _judgement(judged):
    breaches = [_members(breach, "rule message projects overspend") for breach in judged.breaches]
    return _members(judged, FIGURES) | {"breaches": breaches}


def _members(thing, names):
    return {name: getattr(thing, name) for name in names.split()}


def _plain(thing):
    if isinstance(thing, Dependency):
        return _members(thing, "number months")
    if isinstance(thing, Mapping):
        return dict(thing)
    return sorted(thing) if isinstance(thing, frozenset | set) else thing.tolist()
