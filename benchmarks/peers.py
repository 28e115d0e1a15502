"""Stock solvers on the textbook model: a binary for each project and start, with dominated starts removed.

Each runs in a process of its own, because HiGHS's time limit is not firm and OR-Tools brings a HiGHS that
clashes with highspy's. So this file imports nothing from `optimizer`. It prints a line for each better schedule.

    python -P benchmarks/peers.py highs|cpsat MODEL.npz SECONDS
"""

import json
import os
import sys
import time
from functools import partial

import numpy as np


def report(began: float, solution: np.ndarray) -> None:
    print(json.dumps([time.perf_counter() - began, np.flatnonzero(solution > 0.5).tolist()]), flush=True)


def highs(model: dict[str, np.ndarray], seconds: float, **options: int | str) -> None:
    import highspy

    solver, count = highspy.Highs(), len(model["gains"])
    # Of the settings tried, presolve off helped it most. Its gap is left at the default, 0.01%.
    for name, value in {"output_flag": False, "presolve": "off", "time_limit": seconds, **options}.items():
        solver.setOptionValue(name, value)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
    solver.addCols(count, model["gains"], np.zeros(count), np.ones(count), 0, [], [], [])
    solver.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    lower = np.where(model["is_equation"], model["upper"], -np.inf)
    matrix = len(model["columns"]), model["heads"][:-1], model["columns"], model["amounts"]
    solver.addRows(len(lower), lower, model["upper"], *matrix)
    began = time.perf_counter()
    solver.cbMipImprovingSolution.subscribe(lambda event: report(began, np.array(event.data_out.mip_solution)))
    print(flush=True)
    solver.run()


def cpsat(model: dict[str, np.ndarray], seconds: float) -> None:
    from ortools.sat.python import cp_model

    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    chosen = [program.new_bool_var("") for _ in model["gains"]]
    columns, amounts = (np.split(model[name], model["heads"][1:-1]) for name in ("columns", "amounts"))
    for own, weights, upper, is_equation in zip(columns, amounts, model["upper"], model["is_equation"], strict=True):
        total = cp_model.LinearExpr.weighted_sum([chosen[column] for column in own], weights.tolist())
        program.add(total == int(upper) if is_equation else total <= int(upper))
    program.maximize(cp_model.LinearExpr.weighted_sum(chosen, np.rint(100 * model["gains"]).astype(int).tolist()))

    class Reporter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report(began, np.array(self.response_proto.solution))

    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.relative_gap_limit = 1e-4
    solver.parameters.num_workers = os.cpu_count()
    began = time.perf_counter()
    print(flush=True)
    solver.solve(program, Reporter())


if __name__ == "__main__":
    peer, path, limit = sys.argv[1:]
    on_all_cores = partial(highs, threads=os.cpu_count(), parallel="on")
    {"highs": highs, "highs on all cores": on_all_cores, "cpsat": cpsat}[peer](dict(np.load(path)), float(limit))
