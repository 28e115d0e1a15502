"""The way in: run a method on a problem and judge what it returns."""

import time
from collections.abc import Mapping, Sequence

import numpy as np

from optimizer.evaluation import Evaluation, evaluate, notices, too_long, too_long_notice
from optimizer.messages import Text
from optimizer.methods.best import run_best, with_least_excess
from optimizer.methods.greedy.free_moves import with_ties_settled
from optimizer.methods.greedy.kcrgh import kcrgh
from optimizer.methods.greedy.required_work import place_required
from optimizer.methods.greedy.simple_lists import SIMPLE_LISTS, down_the_list
from optimizer.methods.result import Result
from optimizer.methods.settings import OnProgress, Progress, Settings, ShouldStop, Stop
from optimizer.model import Floats, Ints, Problem, Schedule, tidy, to_schedule
from optimizer.rules import Model, Tier, build_model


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
    greedy = _Greedy(model, began, should_stop, on_progress if settings.method != "best" else lambda _: None)
    bound, prices, baselines = None, {}, {}
    if settings.method == "best":
        lists = greedy.simple_lists()
        baselines = {} if greedy.stopped_by == "asked" else _values(model, lists)
        given = [model.job_starts(evaluate(problem, hint).starts) for hint in hints]
        found = run_best(
            model,
            settings,
            began=began,
            required=greedy.required,
            hints=[*given, *lists.values()],
            on_progress=on_progress,
            should_stop=lambda: greedy.stopped_by == "asked" or should_stop(),
        )
        starts, stopped_by, bound, prices = found.starts, found.stopped_by, found.bound, _by_year(model, found.prices)
    else:
        starts = greedy.run(settings)
        stopped_by = greedy.stopped_by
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
        baselines=baselines,
        seconds=time.perf_counter() - began,
    )


def baselines_of(result: Result) -> Mapping[str, float]:
    """`result.baselines`, worked out now if its method did not."""
    if result.baselines:
        return result.baselines
    model = build_model(result.evaluation.problem)
    return _values(model, _Greedy(model, 0, lambda: False, lambda _: None).simple_lists())


class _Greedy:
    """Runs the greedy methods, all from the same placement of the required work."""

    def __init__(self, model: Model, began: float, should_stop: ShouldStop, on_progress: OnProgress) -> None:
        self.model, self.began, self.should_stop, self.on_progress = model, began, should_stop, on_progress
        self.stopped_by: Stop = "complete"
        self._alone = with_least_excess(model, place_required(model), lambda: self._go_on(0), up_to=Tier.BUDGET)
        self.required = self._alone
        """The required work, and what it takes to meet the minimums."""
        if any(limit.tier == Tier.MINIMUM for limit in model.limits):
            self.required = with_least_excess(model, self._alone, lambda: self._go_on(0), up_to=Tier.MINIMUM)

    def run(self, settings: Settings) -> Ints:
        """Work for the minimums jumps the queue only if the method misses them otherwise."""
        starts = self._filled(self._alone, settings)
        if self.required is not self._alone and self.model.exceeds(starts, Tier.MINIMUM):
            return self._filled(self.required, settings)
        return starts

    def _filled(self, base: Ints, settings: Settings) -> Ints:
        if settings.method in SIMPLE_LISTS:
            starts = down_the_list(self.model, base, settings.method, self._go_on)
        else:
            starts = kcrgh(self.model, base, settings.k, settings.seed, self._go_on)
        return with_ties_settled(self.model, starts)

    def simple_lists(self) -> dict[str, Ints]:
        return {method: self.run(Settings(method=method)) for method in SIMPLE_LISTS}

    def _go_on(self, fraction: float) -> bool:
        self.on_progress(Progress(time.perf_counter() - self.began, fraction=fraction))
        if self.should_stop():
            self.stopped_by = "asked"
        return self.stopped_by != "asked"


def _values(model: Model, schedules: Mapping[str, Ints]) -> dict[str, float]:
    return {name: Evaluation(model.problem, model.project_starts(starts)).value for name, starts in schedules.items()}


def _by_year(model: Model, prices: list[Floats]) -> dict[str, list[float]]:
    """Per unit of money. A year's money counts in every row that covers it, which under carry-over is several."""
    openings = model.problem.calendar.first_month(np.arange(model.problem.years))[:, None]
    found: dict[str, Floats] = {}
    for limit, by_row in zip(model.limits, prices, strict=True):
        for name in limit.budgets:
            found[name] = found.get(name, 0) + 100 * ((limit.first <= openings) & (openings <= limit.last)) @ by_row
    return {name: by_year.tolist() for name, by_year in found.items()}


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
