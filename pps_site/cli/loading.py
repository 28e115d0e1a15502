"""From a command's file and options to the problem that it works on."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from optimizer import Problem
from optimizer.analysis import default_budgets, keep_in_place, less_reserve, scaled
from optimizer.evaluation import conflicts, too_long
from optimizer.messages import words
from portfolios.spreadsheets import Reading, parse_month, resource_named
from pps_site.cli.errors import BadInput, reported
from pps_site.cli.reading import read_file

Options = dict[str, Any]


@dataclass(frozen=True)
class Plan:
    full: Problem
    """With its budgets before the reserve."""
    reserve: float
    initial: Problem
    """The file's own plan, with the budgets that the file holds, if any."""
    origin: str
    """Of the full budgets, in words."""
    warnings: list[str]
    has_schedule: bool
    """Without one, the initial plan is nothing to compare with."""

    @cached_property
    def problem(self) -> Problem:
        """With the budgets to plan for."""
        return less_reserve(self.full, self.reserve)

    @property
    def planned_origin(self) -> str:
        return f"{self.origin}, less a reserve of {self.reserve:g}%" if self.reserve else self.origin


def read(file: Path, options: Options) -> Reading:
    """The file with its budgets, and with the rules that the options set."""
    reading = read_file(file, options)
    with reported(file):
        return replace(reading, problem=_with_rules(reading.problem, options))


def load_plan(file: Path, options: Options) -> Plan:
    reading = read(file, options)
    problem, warnings = reading.problem, reading.warnings
    initial = replace(problem, budgets={}) if options["budgets"] else problem
    if problem.budgets:
        origin = f"those in {(options['budgets'] or file).name}"
    else:
        _check_spend_can_stand_in(reading)
        problem, origin = replace(problem, budgets=default_budgets(problem)), "what the initial plan spends"
    with reported():
        if (percent := options["budget_percent"]) != 100:
            problem, origin = scaled(problem, percent), f"{percent:g}% of {origin}"
    if options["keep_long"] and (numbers := too_long(problem)):
        problem = keep_in_place(problem, numbers)
        warnings.append(f"Kept in place, though they cannot finish inside the horizon: {words.named(numbers)}.")
    plan = Plan(problem, options["reserve"] or 0, initial, origin, warnings, _has_schedule(reading))
    plan.warnings.extend(conflict.message for conflict in conflicts(plan.problem))
    return plan


def _has_schedule(reading: Reading) -> bool:
    """In a file without dates, a mandatory project is put in the first month; that is no schedule."""
    problem = reading.problem
    spends = any(
        start and any(project.costs) for project, start in zip(problem.projects, problem.schedule, strict=True)
    )
    return spends and bool(reading.layout.costs or "start" in reading.layout.columns)


def _with_rules(problem: Problem, options: Options) -> Problem:
    changes = {name: options[name] for name in ("carry_over", "benefit_years") if options[name] is not None}
    if month := options["freeze_before"]:
        try:
            is_count = month.isdecimal() and len(month) < 4
            changes["freeze_before"] = int(month) if is_count else parse_month(month, problem.calendar)
        except ValueError as error:
            raise BadInput(f"--freeze-before {error}") from error
    for name, limit in options["resources"].items():
        if not (resource := resource_named(problem, name)):
            used = words.listing(problem.grouped(lambda project: project.resources)) or "none"
            raise BadInput(f"--resource: no project uses “{name}”. The file's resources: {used}.")
        changes["resource_limits"] = {**changes.get("resource_limits", problem.resource_limits), resource: limit}
    return replace(problem, **changes) if changes else problem


def _check_spend_can_stand_in(reading: Reading) -> None:
    """With no budgets the plan gets the money that it spends today, which says nothing about years it lacks."""
    problem = reading.problem
    years = problem.calendar.year_labels
    example = f"Give them with --budgets FILE, whose header is Classification,{','.join(years)}"
    if not _has_schedule(reading) and any(any(project.costs) for project in problem.projects):
        raise BadInput(f"The file has no schedule, so there is no current spend to take as the budgets.\n{example}")
    if reading.years_covered and (added := years[reading.years_covered :]):
        raise BadInput(f"The file does not cover {words.listing(added)}, so budgets are needed.\n{example}")
