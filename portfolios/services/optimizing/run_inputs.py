"""What a run was given, read back from its submission."""

import json
import uuid
import zlib
from dataclasses import replace
from threading import Lock

from cachetools import LRUCache, cached

from optimizer import Problem
from optimizer.analysis import Concern, concerns, fitted_budgets, scaled, with_cut, without_floor, without_overrides
from optimizer.model import problem_from_data
from portfolios.models import Run, Submission

# The pages of a result read its input again and again. The size is in projects.
_frozen: LRUCache[tuple[str, uuid.UUID], Problem] = LRUCache(
    maxsize=60_000, getsizeof=lambda problem: len(problem.projects) + 100
)
_frozen_lock = Lock()


def frozen_json(submission: Submission) -> bytes:
    return zlib.decompress(submission.problem)


@cached(_frozen, key=lambda submission: ("input", submission.token), lock=_frozen_lock)
def frozen_problem(submission: Submission) -> Problem:
    return problem_from_data(json.loads(frozen_json(submission)))


def run_input(run: Run) -> Problem:
    """What the run solved, but for its percentage of the budgets."""
    problem = frozen_problem(run.submission)
    if run.kind == Run.Kind.FREE:
        return without_overrides(problem)
    if run.kind == Run.Kind.FLOOR:
        return without_floor(problem, run.floor)
    return with_cut(problem, 0) if run.kind == Run.Kind.CUT else problem


@cached(_frozen, key=lambda submission: ("source", submission.token), lock=_frozen_lock)
def source_problem(submission: Submission) -> Problem:
    """The plan that was optimized, with its own budgets, over the horizon and under the assumptions asked for."""
    problem, baseline = frozen_problem(submission), submission.baseline
    if submission.project_number:  # the question itself may have moved it
        schedule = list(problem.schedule)
        schedule[problem.position[submission.project_number]] = baseline["start"]
        problem = problem.rescheduled(schedule)
    carry_over = baseline.get("carry_over", problem.carry_over)  # release 1.0 did not store it
    budgets = fitted_budgets(baseline["budgets"], problem.years)
    all_years = baseline.get("all_years", {})
    return replace(problem, budgets=budgets, all_years=all_years, carry_over=carry_over, only_cuts=False)


def concerns_of(run: Run) -> list[Concern]:
    """Of a finished run, with remedies that can be applied. Its outcome holds only their words."""
    return concerns(scaled(run_input(run), run.percent), run.schedule, source_problem(run.submission))
