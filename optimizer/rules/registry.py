"""One file per rule. Each has a function `constraints(problem)`, and is found by being here."""

from importlib import import_module
from pkgutil import iter_modules

from optimizer.model import Problem
from optimizer.rules.shapes import Constraints

_FOLDERS = [import_module(f"{__package__}.{folder}") for folder in ("timing", "relations", "limits")]
_MODULES = [module.name for folder in _FOLDERS for module in iter_modules(folder.__path__, f"{folder.__name__}.")]
_RULES = [import_module(name) for name in sorted(_MODULES, key=lambda name: name.rpartition(".")[2])]


def constraints_of(problem: Problem) -> Constraints:
    # Kept on the problem, as a cached property would be: it is frozen, so they cannot go stale.
    cache = vars(problem)
    if "_constraints" not in cache:
        cache["_constraints"] = Constraints.sort([found for rule in _RULES for found in rule.constraints(problem)])
    constraints: Constraints = cache["_constraints"]
    return constraints
