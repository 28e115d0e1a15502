"""The two kinds of override: those that keep long work in place, and those made by hand."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from optimizer.model import Problem


def keep_in_place(problem: Problem, numbers: Iterable[str]) -> Problem:
    """The problem with these projects pinned to their current starts."""
    kept, changes = set(numbers), partial(replace, override="pinned", kept_in_place=True)
    return replace(problem, projects=[changes(p) if p.number in kept else p for p in problem.projects])


def without_overrides(problem: Problem) -> Problem:
    """The problem as it would be had the planner overruled nothing. Work that is kept in place stays so."""
    return replace(problem, projects=[replace(p, override="") if p.is_overruled else p for p in problem.projects])
