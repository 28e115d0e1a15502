"""One file per rule. Each has a function `constraints(problem)`, and is found by being in one of the folders."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from pkgutil import iter_modules
from typing import TypeVar

from optimizer.model import Problem
from optimizer.rules.contradictions import Settled, settle
from optimizer.rules.guidelines import with_guidelines_lifted
from optimizer.rules.shapes import Constraints

_FOLDERS = [import_module(f"{__package__}.{folder}") for folder in ("timing", "relations", "limits")]
_MODULES = [module.name for folder in _FOLDERS for module in iter_modules(folder.__path__, f"{folder.__name__}.")]
_RULES = [import_module(name) for name in sorted(_MODULES, key=lambda name: name.rpartition(".")[2])]


_Derived = TypeVar("_Derived")


def per_problem(derive: Callable[[Problem], _Derived]) -> Callable[[Problem], _Derived]:
    """Keep the result on the problem, as a cached property would. The problem is frozen, so it cannot go stale."""

    @wraps(derive)
    def cached(problem: Problem) -> _Derived:
        cache, key = vars(problem), f"_{derive.__name__}"
        if key not in cache:
            cache[key] = derive(problem)
        return cache[key]

    return cached


@per_problem
def constraints_of(problem: Problem) -> Constraints:
    stated = Constraints.sort([found for rule in _RULES for found in rule.constraints(problem)])
    return with_guidelines_lifted(problem, stated)


@per_problem
def settled_of(problem: Problem) -> Settled:
    return settle(problem, constraints_of(problem))
