"""From a command's file and options to the problem that it works on."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from optimizer import Problem
from optimizer.analysis import (
    default_budgets,
    in_first_year_prices,
    keep_in_place,
    less_reserve,
    practical,
    scaled,
    with_credits_covered,
    with_cut,
)
from optimizer.evaluation import conflicts, too_long
from optimizer.messages import Template, words
from optimizer.model import TOTAL, RowKind
from portfolios.spreadsheets import Reading, parse_month, resource_named
from portfolios.spreadsheets.read.reconciliation import SetAside
from pps_site.cli.errors import BadInput, reported
from pps_site.cli.options import SETTINGS, given_settings
from pps_site.cli.reading import read_file

Options = dict[str, Any]

_SPILL_IGNORED = Template("command.spill_ignored", "--spill has no effect: under a {score} score work never spills.")
_INFLATION = Template("command.inflation_taken_out", "Inflation that the costs included")
_CONVERTED = Template(
    "command.costs_converted",
    "The costs were converted to the prices of {year}. An export holds those, so read it without --costs-inflated.",
)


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
    percent: float
    """Of the budgets, as `--budget-percent` gave it."""
    is_practical: bool
    """Whether `--practical` would add nothing."""
    score_header: str
    unused_scores: tuple[str, ...] = ()
    """The headers that could stand in for a missing column of scores."""

    @property
    def source(self) -> Problem | None:
        return self.initial if self.has_schedule else None

    @cached_property
    def problem(self) -> Problem:
        """With the budgets to plan for."""
        return less_reserve(self.full, self.reserve)

    @property
    def planned_origin(self) -> str:
        return f"{self.origin}, less a reserve of {self.reserve:g}%" if self.reserve else self.origin


def read(file: Path, options: Options) -> Reading:
    """The file with its budgets and settings. A flag beats the Settings sheet, which beats `--practical`."""
    reading = read_file(file, options, score_optional=options["practical"])
    with reported(file):
        problem = practical(reading.problem, is_yearly=reading.is_yearly) if options["practical"] else reading.problem
        problem = _with_rules(problem, options)
    ignored = [_SPILL_IGNORED(score=problem.score)] if options["no_spill"] is False and problem.forbids_spill else []
    reading = replace(reading, problem=problem, statements=[*reading.statements, *ignored])
    return _deflated(reading) if options["costs_inflated"] else reading


def _deflated(reading: Reading) -> Reading:
    """What is taken out is set aside, so that the money still reconciles with the file."""
    if not reading.problem.inflation:
        raise BadInput("--costs-inflated needs the rate that the costs include: --inflation PERCENT.")
    problem = in_first_year_prices(reading.problem)
    taken = SetAside(_INFLATION(), reading.money_planned - int(problem.total_costs.sum()))
    note = _CONVERTED(year=problem.calendar.year_label(0))
    return replace(
        reading, problem=problem, statements=[*reading.statements, note], set_aside=[*reading.set_aside, taken]
    )


def load_plan(file: Path, options: Options, *, cut: float | None = None) -> Plan:
    """With a `cut`, even of 0 percent, the file's schedule may only be delayed or dropped."""
    options = options | {"practical": options["practical"] or cut is not None}
    reading = read(file, options)
    if cut is not None and not _has_schedule(reading):
        raise BadInput("The file has no schedule to cut. To choose from a list, use --practical and give its budgets.")
    problem, origin = _with_budgets(reading, file, options)
    initial, warnings = reading.problem, reading.warnings
    if cut is not None:
        initial = problem
    elif options["budgets"] or options["budget"]:
        initial = replace(initial, budgets={}, all_years={})
    with reported():
        if (percent := options["budget_percent"]) != 100:
            problem, origin = scaled(problem, percent), f"{percent:g}% of {origin}"
        if cut is not None:
            problem = with_cut(problem, cut)
            if problem.budgets.keys() != initial.budgets.keys():  # spend that no fund limits is cut too
                origin += " and what the initial plan spends"
            origin += f", cut by {cut:g}%" if cut else ""
    if options["keep_long"] and (numbers := too_long(problem)):
        problem = keep_in_place(problem, numbers)
        warnings.append(f"Kept in place, though they cannot finish inside the horizon: {words.named(numbers)}.")
    if options["cover_credits"]:
        problem = with_credits_covered(problem)
    layout = reading.layout
    plan = Plan(
        full=problem,
        reserve=options["reserve"] or 0,
        initial=initial,
        origin=origin,
        warnings=warnings,
        has_schedule=_has_schedule(reading),
        percent=percent,
        is_practical=options["practical"] or _is_practical(reading.problem),
        score_header=layout.header.names.get(layout.columns.get("risk", -1), "HEADER"),
        unused_scores=() if "risk" in layout.columns else tuple(layout.scores),
    )
    plan.warnings.extend(conflict.message for conflict in conflicts(plan.problem))
    return plan


def _with_budgets(reading: Reading, file: Path, options: Options) -> tuple[Problem, str]:
    """And where they come from, in words."""
    problem = reading.problem
    if options["budget"]:
        return problem, f"{problem.amount(problem.budgets[TOTAL][0] or 0).short} a year"
    if problem.rows_of(RowKind.CAP, RowKind.FUND):
        return problem, f"those in {(options['budgets'] or file).name}"
    _check_spend_can_stand_in(reading)
    return replace(problem, budgets=default_budgets(problem)), "what the initial plan spends"


def _is_practical(problem: Problem) -> bool:
    suited = practical(problem)
    return all(getattr(suited, name) == getattr(problem, name) for name in SETTINGS)


def _has_schedule(reading: Reading) -> bool:
    """In a file without dates, a mandatory project is put in the first month; that is no schedule."""
    problem = reading.problem
    spends = any(
        start and any(project.costs) for project, start in zip(problem.projects, problem.schedule, strict=True)
    )
    return spends and bool(reading.layout.costs or "start" in reading.layout.columns)


def _with_rules(problem: Problem, options: Options) -> Problem:
    changes = given_settings(options)
    if month := options["freeze_before"]:
        try:
            is_count = month.isdecimal() and len(month) < 4
            changes["freeze_before"] = int(month) if is_count else parse_month(month, problem.calendar)
        except ValueError as error:
            raise BadInput(f"--freeze-before {error}") from error
    for name, limit in options["resources"].items():
        if not (resource := resource_named(problem, name)):
            used = words.listing(problem.grouped_by("resources")) or "none"
            raise BadInput(f"--resource: no project uses “{name}”. The file's resources: {used}.")
        changes["resource_limits"] = {**changes.get("resource_limits", problem.resource_limits), resource: limit}
    return replace(problem, **changes) if changes else problem


def _check_spend_can_stand_in(reading: Reading) -> None:
    """With no budgets the plan gets the money that it spends today, which says nothing about years it lacks."""
    problem = reading.problem
    years = problem.calendar.year_labels
    header = ",".join(["Classification", *years])
    example = f"Give them with --budget AMOUNT for every year, or with --budgets FILE, whose header is {header}"
    if not _has_schedule(reading) and any(any(project.costs) for project in problem.projects):
        raise BadInput(f"The file has no schedule, so there is no current spend to take as the budgets.\n{example}")
    if reading.years_covered and (added := years[reading.years_covered :]):
        raise BadInput(f"The file does not cover {words.listing(added)}, so budgets are needed.\n{example}")
