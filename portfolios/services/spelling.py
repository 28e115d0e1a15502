"""Typed labels take the plan's own spelling, as they do on import: `capex` is CAPEX, and not a new class."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError, Project
from optimizer.model import RULE_FIELDS, Fault, Kind, RowKind
from optimizer.rules import per_problem
from portfolios.spreadsheets import is_budget_name
from portfolios.spreadsheets.cells import label_key

_LABELS = ("classification", "area", *(rule.name for rule in RULE_FIELDS if rule.kind is Kind.GROUP))
_LISTS = tuple(rule.name for rule in RULE_FIELDS if rule.kind is Kind.NAMES)


@per_problem
def respelling(problem: Problem) -> Callable[[Project], Project]:
    used = {name: set(problem.grouped_by(name)) for name in (*_LABELS, *_LISTS)}
    used["fund"] = {one.fund for at in problem.having("funding_shares") for one in problem.projects[at].funding_shares}
    used["fund"].update(problem.grouped_by("fund_costs"))
    used["fund"].update(problem.rows_of(RowKind.FUND).values())
    known = {name: _by_key(labels) for name, labels in used.items()}
    known["classification"] = _by_key({"CAPEX", "OPEX", *problem.budgets}) | known["classification"]

    def spelled(name: str, label: str) -> str:
        return label if label in used[name] else known[name].get(label_key(label), label)

    def respelled(project: Project) -> Project:
        if is_budget_name(project.classification) and project.classification not in problem.classes:
            text = _("“%s” names a budget over several classes. Choose another class.") % project.classification
            raise ProblemError(Fault(text, "classification", (project.number,)))
        changes: dict[str, Any] = {name: spelled(name, getattr(project, name)) for name in _LABELS}
        for name in _LISTS:
            if not used[name].issuperset(labels := getattr(project, name)):
                changes[name] = tuple(dict.fromkeys(spelled(name, label) for label in labels))
        changes["funding_shares"] = tuple(
            one._replace(fund=spelled("fund", one.fund)) for one in project.funding_shares
        )
        return replace(project, **changes)

    return respelled


def _by_key(labels: set[str]) -> dict[str, str]:
    return {label_key(label): label for label in sorted(labels)}
