"""A plan as the schedule panel's script reads it."""

from operator import attrgetter
from typing import Any

from optimizer import Problem, Project, evaluate
from optimizer.messages import words
from optimizer.rules import TOTAL, budget_members, constraints_of
from portfolios.reports.chart import ACCENT, INK, MUTED, class_colours
from portfolios.reports.figures import overall_budget

_MARKED = (
    "mandatory",
    "lead_time",
    "override",
    "exclusive_group",
    "together_group",
    "synergy_group",
    "resources",
    "blocked_months",
)
_marked = attrgetter(*_MARKED)


def plan_data(problem: Problem) -> dict[str, Any]:
    """Sums of cents travel as text, since they can outgrow a JavaScript number. A start of 0 is left out."""
    judged, colours = evaluate(problem), class_colours(list(problem.classes))
    further = [name for name in problem.budgets if name not in problem.classes]
    accounts = [*problem.classes.items(), *((name, budget_members(problem, name)) for name in further)]
    return {
        "firstYear": problem.first_year,
        "months": problem.months,
        "monthNames": words.MONTH_NAMES,
        "benefitMonths": 12 * problem.benefit_years,
        "freezeBefore": problem.freeze_before,
        "carryOver": problem.carry_over,
        "colours": {"accent": ACCENT, "muted": MUTED, "ink": INK},
        "projects": [
            (p.number, p.description, p.classification, p.area, p.risk, p.costs, start, p.start, _rules(problem, p))
            for p, start in zip(problem.projects, judged.starts.tolist(), strict=True)
        ],
        "accounts": [
            {
                "name": name,
                "isClass": name in problem.classes,
                "colour": colours.get(name, ACCENT if name == TOTAL else MUTED),
                "members": members.tolist(),
                "spend": _texts(judged.spend_of(members).reshape(-1, 12).sum(axis=1).tolist()),
                "budget": _texts(problem.budgets.get(name, [None] * problem.years)),
            }
            for name, members in accounts
        ],
        "overallBudget": _texts(overall_budget(problem)),
        "bonuses": [{"members": one.members.tolist(), "risk": one.risk} for one in constraints_of(problem).bonuses],
    }


def _rules(problem: Problem, project: Project) -> dict[str, Any]:
    """Only what is set, to be shown. The script does not judge by it."""
    values = _marked(project)
    rules = {name: value for name, value in zip(_MARKED, values, strict=True) if value} if any(values) else {}
    if project.deadline is not None:
        rules["deadline"] = project.deadline
    if project.depends_on:
        rules["depends_on"] = [(problem.position[link.number], link.months) for link in project.depends_on]
    return rules


def _texts(amounts: Any) -> list[str | None]:
    return [None if cents is None else str(cents) for cents in amounts]
