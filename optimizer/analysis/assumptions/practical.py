"""Sets of assumptions: those under which a planner would sign the result, those of a cut, and the paper's."""

from dataclasses import fields, replace
from typing import Any

from optimizer.analysis.money.budgets import less_reserve, paying_funds
from optimizer.evaluation import evaluate
from optimizer.model import MONTHS_PER_YEAR, Problem, RowKind
from optimizer.rules import requested_peak

BENEFIT_YEARS = 10
MAX_ADVANCE = 12
CALM = 0.005
"""The share of the value that changing as little as possible gives up, unless told otherwise."""

_DEFAULTS = {each.name: each.default for each in fields(Problem)}
_BEYOND_THE_PAPER = ("score", "benefit_years", "no_spill", "step", "max_advance", "max_delay", "max_active")


def practical(problem: Problem, *, is_yearly: bool = False) -> Problem:
    """The problem with each setting that still has its default replaced by one that suits a real plan.

    `is_yearly` says that its source gave no months, quarters or start dates.
    """
    suited: dict[str, Any] = {
        "benefit_years": BENEFIT_YEARS,
        "no_spill": True,
        "step": MONTHS_PER_YEAR if is_yearly else 1,
        "max_advance": MAX_ADVANCE,
        "max_active": requested_peak(problem),
    }
    unset = {name: value for name, value in suited.items() if getattr(problem, name) == _DEFAULTS[name]}
    return replace(problem, **unset)


def looks_yearly(problem: Problem) -> bool:
    """For a plan whose source is gone: all work is asked for as a year opens, and most of it lasts whole years."""
    opens_a_year = [(project.requested or 1) % MONTHS_PER_YEAR == 1 for project in problem.projects]
    whole_years = (problem.durations % MONTHS_PER_YEAR == 0).sum()
    return all(opens_a_year) and bool(2 * whole_years > len(opens_a_year))


def with_cut(problem: Problem, percent: float) -> Problem:
    """Budgets `percent` lower, met only by delaying and dropping. Solve it with `calm`, so that little changes."""
    budgets = problem.budgets
    if not (problem.rows_of(RowKind.CAP) or paying_funds(problem)):  # or some spend would escape the cut
        budgets = {**evaluate(problem).yearly_spend, **budgets}
    return less_reserve(replace(problem, budgets=budgets, only_cuts=True), percent)


def from_ranks(problem: Problem) -> Problem:
    """The problem with its risks read as ranks, where 1 is the most urgent and 0 is unranked."""
    last = max(problem.risks.tolist(), default=0)
    projects = [replace(p, risk=last + 1 - p.risk) if p.risk else p for p in problem.projects]
    return replace(problem, projects=projects, score="priority", from_ranks=True)


def papers_model(problem: Problem) -> Problem:
    """Value counts inside the horizon, by the project, and anything may move anywhere."""
    return replace(problem, **{name: _DEFAULTS[name] for name in _BEYOND_THE_PAPER})  # type: ignore[arg-type]


def settings_beyond_the_paper(problem: Problem) -> dict[str, Any]:
    """What `papers_model` gives up."""
    return {name: getattr(problem, name) for name in _BEYOND_THE_PAPER}


def is_papers_model(problem: Problem) -> bool:
    return all(getattr(problem, name) == _DEFAULTS[name] for name in _BEYOND_THE_PAPER)
