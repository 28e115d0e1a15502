"""Typed labels take the plan's own spelling, as they do on import: `capex` is CAPEX, and not a new class."""

from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext as _

from optimizer import Problem, ProblemError, Project
from optimizer.model import Fault
from optimizer.rules import AREA_PREFIX, TOTAL
from portfolios.spreadsheets.cells import label_key

_LABELS = ("classification", "area", "exclusive_group", "together_group", "synergy_group")


def respelling(problem: Problem) -> Callable[[Project], Project]:
    known = {name: _by_key({getattr(project, name) for project in problem.projects}) for name in _LABELS}
    known["classification"] = _by_key({"CAPEX", "OPEX", *problem.budgets}) | known["classification"]
    resources = _by_key({name for project in problem.projects for name in project.resources})

    def respelled(project: Project) -> Project:
        key = label_key(project.classification)
        is_reserved = key == label_key(TOTAL) or key.startswith(label_key(AREA_PREFIX))
        if is_reserved and project.classification not in problem.classes:
            text = _("“%s” names a budget over several classes. Choose another class.") % project.classification
            raise ProblemError(Fault(text, "classification", (project.number,)))
        labels = {name: known[name].get(label_key(label := getattr(project, name)), label) for name in _LABELS}
        used = dict.fromkeys(resources.get(label_key(name), name) for name in project.resources)
        return replace(project, resources=tuple(used), **labels)  # type: ignore[arg-type]

    return respelled


def _by_key(labels: set[str]) -> dict[str, str]:
    return {label_key(label): label for label in sorted(labels)}
