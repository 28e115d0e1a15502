"""The way in: run a method on a problem and judge what it returns."""

import time
from collections.abc import Sequence

import numpy as np

from optimizer.evaluation import Evaluation, evaluate, notices, too_long, too_long_notice
from optimizer.messages import Text
from optimizer.methods.best import run_best, with_least_excess
from optimizer.methods.greedy.kcrgh import kcrgh
from optimizer.methods.greedy.required_work import place_required
from optimizer.methods.result import Result
from optimizer.methods.settings import OnProgress, Progress, Settings, ShouldStop, Stop
from optimizer.model import Floats, Ints, Problem, Schedule, tidy, to_schedule
from optimizer.rules import Model, build_model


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
    # Worked out now rather than at the end, so that a request to stop is answered at once.
    long_programmes, general_notices = too_long(problem), notices(problem)
    bound, prices = None, {}
    if settings.method == "kcrgh":
        starts, stopped_by = _run_kcrgh(model, settings, began, on_progress, should_stop)
    else:
        job_hints = [model.job_starts(evaluate(problem, hint).starts) for hint in hints]
        found = run_best(
            model, settings, began=began, hints=job_hints, on_progress=on_progress, should_stop=should_stop
        )
        starts, stopped_by, bound, prices = found.starts, found.stopped_by, found.bound, _by_year(model, found.prices)
    evaluation = Evaluation(problem, model.project_starts(starts))
    if bound is not None:
        bound = evaluation.value if bound == found.value else tidy(bound)
    statements = _warnings(model, evaluation, long_programmes, general_notices)
    return Result(
        method=settings.method,
        schedule=to_schedule(evaluation.starts),
        evaluation=evaluation,
        bound=bound,
        stopped_by=stopped_by,
        warnings=tuple(map(str, statements)),
        statements=statements,
        prices=prices,
        seconds=time.perf_counter() - began,
    )


def _run_kcrgh(
    model: Model, settings: Settings, began: float, on_progress: OnProgress, should_stop: ShouldStop
) -> tuple[Ints, Stop]:
    stopped_by: Stop = "complete"

    def go_on(fraction: float) -> bool:
        nonlocal stopped_by
        on_progress(Progress(time.perf_counter() - began, fraction=fraction))
        stopped_by = "asked" if should_stop() else stopped_by
        return stopped_by != "asked"

    base = with_least_excess(model, place_required(model), lambda: go_on(0))
    return kcrgh(model, base, settings.k, settings.seed, go_on), stopped_by


def _by_year(model: Model, prices: list[Floats]) -> dict[str, list[float]]:
    """Per unit of money. A year's money counts in every row that covers it, which under carry-over is several."""
    openings = model.problem.calendar.first_month(np.arange(model.problem.years))[:, None]
    return {
        limit.name: (100 * ((limit.first <= openings) & (openings <= limit.last)) @ by_row).tolist()
        for limit, by_row in zip(model.limits, prices, strict=True)
        if limit.is_money
    }


def _warnings(
    model: Model, evaluation: Evaluation, long_programmes: Sequence[str], general_notices: Sequence[Text]
) -> tuple[Text, ...]:
    """Every broken rule, by its cause where a conflict explains it, and then the notices."""
    problem = model.problem
    causes = {(conflict.rule, conflict.projects): conflict for conflict in model.conflicts}
    warnings = [causes.get((breach.rule, breach.projects), breach).statement for breach in evaluation.breaches]
    if dropped := [number for number in long_programmes if not evaluation.starts[problem.position[number]]]:
        warnings.append(too_long_notice(problem, dropped))
    return tuple(dict.fromkeys([*warnings, *general_notices]))
