"""The process that solves one run, so that it can be killed. It needs no Django.

Standard input brings a line of JSON with the order, a line with the problem, and perhaps a line
`stop`; its end means that nobody waits for the answer. Standard output takes one JSON line per
report: `{"progress": ...}`, and at last `{"outcome": ...}`.
"""

import json
import os
import sys
import threading
from dataclasses import asdict, replace
from typing import Any

from optimizer import Evaluation, Problem, Result, Settings, solve
from optimizer.analysis import break_even, broken_rules, scaled, without_overrides
from optimizer.evaluation import too_long
from optimizer.messages import text_to_data
from optimizer.methods import ShouldStop
from optimizer.model import problem_from_data, to_schedule


def figures(judged: Evaluation) -> dict[str, Any]:
    starts = zip(judged.problem.schedule, to_schedule(judged.starts), strict=True)
    return {
        "value": judged.value,
        "spend": judged.spend,
        "overspend": judged.overspend,
        "selected": judged.selected,
        "broken": broken_rules(judged),
        "moved": sum(old != new for old, new in starts),
    }


def _outcome(result: Result) -> dict[str, Any]:
    reported = {name: getattr(result, name) for name in ("schedule", "bound", "stopped_by", "seconds")}
    reported["warnings"] = text_to_data(result.statements)
    problem = result.evaluation.problem
    reported["dropped_long"] = any(not result.schedule[problem.position[number]] for number in too_long(problem))
    reported["prices"] = {name: list(row) for name, row in result.prices.items()}
    return figures(result.evaluation) | reported


def _solve(kind: str, percent: float, problem: Problem, settings: Settings, should_stop: ShouldStop) -> dict[str, Any]:
    if kind == "break_even":
        point = break_even(problem, settings, should_stop)
        return _outcome(point.result) | {"percent": point.percent} if point else {}
    if kind == "free":
        problem = without_overrides(problem)
        settings = replace(settings, calm=None)
    result = solve(
        scaled(problem, percent),
        settings,
        on_progress=lambda progress: _report(progress=asdict(progress)),
        should_stop=should_stop,
    )
    return _outcome(result)


def _report(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def _listen(stop: threading.Event) -> None:
    for _line in sys.stdin.buffer:
        stop.set()
    os._exit(1)


def main() -> None:
    lines = [sys.stdin.buffer.readline() for _ in range(2)]
    if not lines[-1].endswith(b"\n"):  # a spare that its worker never came to need
        return
    order, problem = map(json.loads, lines)
    stop = threading.Event()
    threading.Thread(target=_listen, args=[stop], daemon=True).start()
    settings = Settings(**order["options"])
    _report(outcome=_solve(order["kind"], order["percent"], problem_from_data(problem), settings, stop.is_set))
    os._exit(0)  # the listener holds the lock of standard input, which an orderly exit would wait for


if __name__ == "__main__":
    main()
