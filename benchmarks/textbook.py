"""State a plan as the textbook model, hand it to a stock solver, and judge what comes back."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np

from optimizer import Problem, evaluate
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.tables.options import Space
from optimizer.model.arrays import OUT, to_schedule
from optimizer.rules.jobs import build_model

GRACE_SECONDS = 3

Trace = list[tuple[float, float]]
"""Seconds and value, each time that the value rose."""


def run_peer(peer: str, plan: Problem, seconds: float) -> tuple[Trace, float]:
    """The valid schedules found in time, and how long the solver ran. Building its model is not counted."""
    model = build_model(plan)
    space = Space.of(model)
    core = Core(space, space.useful, space.rows.capacity, lambda: seconds)
    with tempfile.TemporaryDirectory() as folder:
        np.savez(path := Path(folder, "model.npz"), **_by_row(core))
        command = [sys.executable, "-P", Path(__file__).with_name("peers.py"), peer, path, str(seconds)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            if not process.stdout.readline():
                raise SystemExit(f"{peer} did not start; is the project's `benchmark` extra installed?")
            began, timer = time.perf_counter(), threading.Timer(seconds + GRACE_SECONDS, process.kill)
            timer.start()
            found = [json.loads(line) for line in process.stdout if line.endswith("\n")]
            timer.cancel()
            ran = time.perf_counter() - began

    trace = []
    for at, columns in found:
        starts = core.schedule(np.bincount(np.flatnonzero(core.starts != OUT)[columns], minlength=len(core.jobs)))
        evaluation = evaluate(plan, to_schedule(model.project_starts(starts)))
        if not evaluation.breaches:
            trace.append((at, evaluation.value))
    return trace, ran


def _by_row(core: Core) -> dict[str, np.ndarray]:
    """A project is left out by taking none of its starts. Rows are divided by their greatest common divisor."""
    is_start = core.starts != OUT
    is_equation = core.lower == core.upper
    is_equation[core.entries.row[~is_start[core.entries.column]]] = False
    entries = core.entries.where(is_start[core.entries.column])
    columns, rows, amounts = entries.where(np.argsort(entries.row, kind="stable"))
    divisors = np.zeros_like(core.upper)
    np.gcd.at(divisors, rows, amounts)
    divisors = np.maximum(divisors, 1)
    return {
        "gains": core.space.value[core.jobs, core.starts][is_start],
        "heads": np.searchsorted(rows, np.arange(len(core.upper) + 1)),
        "columns": is_start.cumsum()[columns] - 1,
        "amounts": amounts // divisors[rows],
        "upper": core.upper // divisors,
        "is_equation": is_equation,
    }
