"""One file per rule. Each has a function `constraints(problem)`, and is found by being here."""

from importlib import import_module
from pkgutil import iter_modules

from optimizer.constraints import Constraints
from optimizer.problem import Problem

_RULES = [import_module(module.name) for module in iter_modules(__path__, f"{__name__}.")]


def constraints_of(problem: Problem) -> Constraints:
    # Kept on the problem, as a cached property would be: it is frozen, so they cannot go stale.
    cache = vars(problem)
    if "_constraints" not in cache:
        cache["_constraints"] = Constraints.sort([found for rule in _RULES for found in rule.constraints(problem)])
    constraints: Constraints = cache["_constraints"]
    return constraints
