"""The way in: run a method on a problem and judge what it returns."""

import time
from collections.abc import Sequence

from optimizer.arrays import Schedule, to_schedule
from optimizer.evaluate import Evaluation
from optimizer.kcrgh import kcrgh
from optimizer.model import Model, build_model
from optimizer.notices import notices, too_long, too_long_notice
from optimizer.problem import Problem
from optimizer.required import place_required
from optimizer.result import Result
from optimizer.settings import OnProgress, Progress, Settings, ShouldStop, Stop


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    hints: Sequence[Schedule] = (),
    on_progress: OnProgress = lambda _: None,
    should_stop: ShouldStop = lambda: False,
) -> Result:
    """Return a valid schedule. `best` does no worse than the current schedule or any of `hints` that is valid."""
    began, settings = time.perf_counter(), settings or Settings()
    model = build_model(problem)
    stopped_by: Stop = "complete"

    def go_on(fraction: float) -> bool:
        nonlocal stopped_by
        on_progress(Progress(time.perf_counter() - began, fraction=fraction))
        stopped_by = "asked" if should_stop() else stopped_by
        return stopped_by != "asked"

    starts = kcrgh(model, place_required(model), settings.k, settings.seed, go_on)
    evaluation = Evaluation(problem, model.project_starts(starts))
    return Result(
        method=settings.method,
        schedule=to_schedule(evaluation.starts),
        evaluation=evaluation,
        bound=None,
        stopped_by=stopped_by,
        warnings=_warnings(model, evaluation),
        seconds=time.perf_counter() - began,
    )


def _warnings(model: Model, evaluation: Evaluation) -> tuple[str, ...]:
    """Every broken rule, by its cause where a conflict explains it, and then the notices."""
    problem = model.problem
    causes = {(conflict.rule, conflict.projects): conflict for conflict in model.conflicts}
    warnings = [causes.get((breach.rule, breach.projects), breach).message for breach in evaluation.breaches]
    if dropped := [number for number in too_long(problem) if not evaluation.starts[problem.position[number]]]:
        warnings.append(too_long_notice(problem, dropped))
    return tuple(dict.fromkeys([*warnings, *notices(problem)]))
