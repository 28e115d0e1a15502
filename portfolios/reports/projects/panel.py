"""A plan as the schedule panel's script reads it. The script knows no calendar, objective or rule of its own."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

import numpy as np
from django.utils.html import json_script
from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.analysis import overall_budget
from optimizer.messages import language
from optimizer.model import MAX_MONTHS, RULE_FIELDS, Calendar, Kind, Objective, RowKind, ints
from optimizer.rules import TOTAL, budget_members, constraints_of
from portfolios.reports.display.chart import ACCENT, INK, MUTED, class_colours
from portfolios.reports.display.measures import Measures
from portfolios.reports.display.units import COUNT
from portfolios.reports.remembered import as_scheduled, per_language
from portfolios.services.differences import field_text

_MARKS = {rule.name: rule.mark for rule in RULE_FIELDS if rule.mark}
_SHOWN = ("mandatory", "lead_time", "override", "kept_in_place", *_MARKS)
_shown = attrgetter(*_SHOWN)
_UNSET = _shown(Project(number="any"))
_LABELLED_MONTHS = 2 * MAX_MONTHS  # a project may start or end long after the horizon


@per_language
def plan_for_page(problem: Problem) -> dict[str, Any]:
    """`plan_data` as a finished `script`, and beside it all but the long tables, for the templates."""
    data = plan_data(problem)
    short = {key: value for key, value in data.items() if key not in ("projects", "objective", "accounts")}
    return short | {"script": json_script(data, "plan")}


def plan_data(problem: Problem) -> dict[str, Any]:
    """Sums of cents travel as text, since they can outgrow a JavaScript number. A start of 0 is left out."""
    judged, colours = as_scheduled(problem), class_colours(list(problem.classes))
    funds = problem.rows_of(RowKind.FUND)
    further = [name for name in problem.rows_of(RowKind.CAP) if name not in problem.classes]
    accounts = [*problem.classes.items(), *((name, budget_members(problem, name)) for name in further)]
    accounts += [(name, ints([])) for name in funds]  # who draws on them is for the server's verdict to say
    measures = Measures(problem)
    phrases = {name: _(mark.phrase) for name, mark in _MARKS.items()}
    return {
        "months": problem.months,
        "calendar": _calendar(problem.calendar),
        "objective": _objective(problem.objective),
        "units": {
            "money": measures.money.data(),
            "value": measures.value.data(),
            "curve": measures.gains.data(),
            "count": COUNT.data(),
        },
        "step": problem.step,
        "maxActive": problem.max_active,
        "hasRequestedStarts": problem.uses_requested_starts and bool(problem.requested_starts.any()),
        "limitsMoves": limits_moves(problem),
        "freezeBefore": problem.freeze_before,
        "carryOver": problem.carry_over,
        "priceLevels": problem.price_levels[: problem.years].tolist(),
        "families": problem.families,
        "colours": {"accent": ACCENT, "muted": MUTED, "ink": INK},
        "markedRules": list(_MARKS),
        "sharedRules": [rule.name for rule in RULE_FIELDS if rule.kind in (Kind.GROUP, Kind.NAMES)],
        "projects": [
            _project(measures, project, start, phrases)
            for project, start in zip(problem.projects, judged.starts.tolist(), strict=True)
        ],
        "accounts": [
            {
                "name": name,
                "isClass": name in problem.classes,
                "isFund": name in funds,
                "allYears": _texts([problem.all_years.get(name)])[0],
                "colour": colours.get(name, ACCENT if name == TOTAL else MUTED),
                "members": members.tolist(),
                "spend": _texts(judged.yearly_spend[name]),
                "budget": _texts(problem.budgets.get(name, [None] * problem.years)),
            }
            for name, members in accounts
        ],
        "overallBudget": _texts(overall_budget(problem)),
        "bonuses": [{"members": one.members.tolist(), "risk": one.risk} for one in constraints_of(problem).bonuses],
    }


def limits_moves(problem: Problem) -> bool:
    return problem.forbids_spill or (problem.max_advance, problem.max_delay) != (None, None)


def legend_entries() -> list[dict[str, str]]:
    return [{"name": name, "text": _(mark.legend), "icon": mark.icon} for name, mark in _MARKS.items()]


def _calendar(calendar: Calendar) -> dict[str, Any]:
    """The lists by month begin with month 1."""
    months = np.arange(1, calendar.months + 1)
    return {
        "monthNames": language().months,
        "monthLabels": [calendar.month_label(month) for month in range(1, _LABELLED_MONTHS + 1)],
        "yearLabels": calendar.year_labels,
        "yearOf": calendar.year_of(months).tolist(),
        "monthOfYear": calendar.month_of_year(months).tolist(),
    }


def _objective(objective: Objective) -> dict[str, Any]:
    """Its table of value by project and start, in compact form. A project's gains stop at its last."""
    lengths = ((objective.gains != 0) * np.arange(1, objective.gains.shape[1] + 1)).max(axis=1, initial=0)
    return {
        "gains": [row[:length] for row, length in zip(objective.gains.tolist(), lengths.tolist(), strict=True)],
        "delay": objective.delay.tolist(),
        "lastMonth": objective.last_month.tolist(),
        "weights": objective.weights.tolist(),
        "kind": objective.kind.tolist(),
        "isEarnedOnce": objective.is_earned_once,
        "bonusWeights": objective.bonus_values(1.0).tolist(),
    }


def _project(measures: Measures, project: Project, start: int, phrases: dict[str, str]) -> tuple[Any, ...]:
    texts = project.number, project.description, project.classification, project.area
    score = project.risk, measures.listed(project)
    return *texts, score, project.costs, start, project.start, _rules(measures.problem, project, phrases)


def _rules(problem: Problem, project: Project, phrases: dict[str, str]) -> dict[str, Any]:
    """Only what is set, to be shown. The script does not judge by it."""
    rules: dict[str, Any] = {}
    if (values := _shown(project)) != _UNSET:
        rules = {name: value for name, value, unset in zip(_SHOWN, values, _UNSET, strict=True) if value != unset}
        said = [
            text.format(value=field_text(problem, project, name)) for name, text in phrases.items() if name in rules
        ]
        if said:
            rules["phrases"] = said
    if problem.uses_requested_starts and project.requested:
        rules["requested"] = project.requested
    if project.depends_on:
        rules["depends_on"] = [(problem.position[link.number], link.months) for link in project.depends_on]
    return rules


def _texts(amounts: Iterable[int | None]) -> list[str | None]:
    return [None if cents is None else str(cents) for cents in amounts]
