"""The process that solves one run, so that it can be killed. It needs no Django.

Standard input brings a line of JSON with the order, a line with the problem, and perhaps a line
`stop`; its end means that nobody waits for the answer. Standard output takes one JSON line per
report: `{"begun": true}`, any number of `{"progress": ...}`, and at last `{"outcome": ...}`.
"""

import json
import os
import sys
import threading
from dataclasses import asdict, replace
from typing import IO, Any

from optimizer import Evaluation, Problem, Result, Settings, evaluate, solve
from optimizer.analysis import (
    break_even,
    broken_rules,
    concerns,
    cut_settings,
    fitted_budgets,
    floors,
    scaled,
    with_cut,
    without_floor,
    without_overrides,
)
from optimizer.evaluation import too_long
from optimizer.messages import text_to_data
from optimizer.methods import ShouldStop, baselines_of, warm_up
from optimizer.model import Budgets, problem_from_data, to_schedule
from portfolios.children import private_input

NICENESS = 10
"""A search takes every core, and people who wait for a page come first."""
IDLE_SECONDS = 2
"""A spare that has waited this long loads what small plans need. In a busy queue, that would only hold up the runs."""


def figures(judged: Evaluation) -> dict[str, Any]:
    starts = zip(judged.problem.schedule, to_schedule(judged.starts), strict=True)
    return {
        "value": judged.value,
        "spend": judged.spend,
        "overspend": judged.overspend,
        "selected": judged.selected,
        "broken": broken_rules(judged),
        "shortfalls": len(judged.shortfalls),
        "moved": sum(old != new for old, new in starts),
    }


def _outcome(result: Result) -> dict[str, Any]:
    reported = {name: getattr(result, name) for name in ("method", "schedule", "bound", "stopped_by", "seconds")}
    reported["warnings"] = text_to_data(result.statements)
    problem = result.evaluation.problem
    reported["dropped_long"] = any(not result.schedule[problem.position[number]] for number in too_long(problem))
    reported["prices"] = {name: list(row) for name, row in result.prices.items()}
    reported["baselines"] = dict(result.baselines if result.stopped_by == "asked" else baselines_of(result))
    return figures(result.evaluation) | reported | {"only_cuts": problem.only_cuts}


def _concerns(result: Result, source_budgets: Budgets) -> list[dict[str, Any]]:
    problem = result.evaluation.problem
    source = replace(problem, budgets=fitted_budgets(source_budgets, problem.years))
    return [
        {
            "code": one.code,
            "words": text_to_data([one.statement, one.remedy.label]),
            "applies": bool(one.remedy.apply),
            "is_slight": one.is_slight,
        }
        for one in concerns(problem, result.schedule, source)
    ]


def _priced(problem: Problem, row: str, settings: Settings, should_stop: ShouldStop) -> dict[str, Any]:
    """The plan without one floor. What calm gives up is not that floor's doing, so it is left out of both sides."""
    eager = replace(settings, calm=None)
    result = solve(without_floor(problem, row), eager, should_stop=should_stop)
    is_met = next(floor.is_met for floor in floors(evaluate(problem, result.schedule)) if floor.name == row)
    outcome = _outcome(result) | {"calm": None, "is_met_anyway": is_met}
    if settings.calm is not None and not is_met:
        held = solve(problem, eager, should_stop=should_stop)
        outcome["held"] = {"value": held.value, "bound": held.bound}
    return outcome


def _solve(order: dict[str, Any], problem: Problem, should_stop: ShouldStop) -> dict[str, Any]:
    kind, settings = order["kind"], Settings(**order["options"])
    if kind == "break_even":
        point = break_even(problem, settings, should_stop)
        return _outcome(point.result) | {"percent": point.percent} if point else {}
    if kind == "floor":
        return _priced(scaled(problem, order["percent"]), order["floor"], settings, should_stop)
    if kind == "free":
        problem, settings = without_overrides(problem), replace(settings, calm=None)
    elif kind == "cut":
        problem, settings = with_cut(problem, 0), cut_settings(settings, order["percent"])
    elif kind == "optimized":
        settings = replace(settings, method="best")
    result = solve(
        scaled(problem, order["percent"]),
        settings,
        on_progress=lambda progress: _report(progress=asdict(progress)),
        should_stop=should_stop,
    )
    outcome = _outcome(result)
    outcome |= {"calm": settings.calm, "concerns": _concerns(result, order["source_budgets"])}
    better = {name: value for name, value in outcome["baselines"].items() if value > result.value}
    if better and settings.calm is not None and not should_stop():
        listed = solve(scaled(problem, order["percent"]), Settings(method=max(better, key=better.__getitem__)))
        outcome["moved_by_list"] = figures(listed.evaluation)["moved"]
    return outcome


def _report(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def _next_line(pipe: IO[bytes]) -> Any:
    if not (line := pipe.readline()).endswith(b"\n"):  # the worker has gone, or never came to need its spare
        os._exit(0)
    return json.loads(line)


def _listen(pipe: IO[bytes], stop: threading.Event) -> None:
    for _line in pipe:
        stop.set()
    os._exit(1)


def main() -> None:
    if sys.platform != "win32":
        os.nice(NICENESS)
    pipe, when_idle = private_input(), threading.Timer(IDLE_SECONDS, warm_up)
    when_idle.start()
    order = _next_line(pipe)
    when_idle.cancel()
    _report(begun=True)
    problem = _next_line(pipe)
    stop = threading.Event()
    threading.Thread(target=_listen, args=[pipe, stop], daemon=True).start()
    _report(outcome=_solve(order, problem_from_data(problem), stop.is_set))
    os._exit(0)  # the listener holds the lock of standard input, which an orderly exit would wait for


if __name__ == "__main__":
    main()
