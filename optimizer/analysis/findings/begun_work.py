"""A list may say in a column of its own what has been spent on each project. Such work is dear to stop."""

import re
from dataclasses import replace

import numpy as np

from optimizer.model import OUT, Bools, Problem, cells_of, numbers_in, to_array

_SPENT = re.compile(r"\b(spent|expended|(spend|spending|costs?|expenditures?|actuals?) to date|e[jx]ecutado)\b")
_STILL_TO_SPEND = re.compile(r"\b(to be|not|no|não|left|remaining|por|a ser|pendiente)\b|%")


def spent_column(problem: Problem) -> str | None:
    """The first of the user's own columns whose header says so."""
    headers = dict.fromkeys(name for at in problem.having("extra").tolist() for name in problem.projects[at].extra)
    named = (name for name in headers if _SPENT.search(name.lower()) and not _STILL_TO_SPEND.search(name.lower()))
    return next(named, None)


def has_begun(problem: Problem) -> Bools:
    """By project: planned, with something spent, and not overruled by the planner."""
    if (header := spent_column(problem)) is None:
        return np.zeros(len(problem.projects), dtype=bool)
    found = np.array([(spent or 0) > 0 for spent in numbers_in(cells_of(header, problem.projects))])
    found[problem.having("override")] = False
    return found & (to_array(problem.schedule) != OUT) & (problem.total_costs > 0)


def with_begun_work_pinned(problem: Problem) -> Problem:
    pairs = zip(problem.projects, has_begun(problem).tolist(), strict=True)
    pinned = [replace(each, override="pinned") if is_begun and not each.mandatory else each for each, is_begun in pairs]
    return replace(problem, projects=pinned)
