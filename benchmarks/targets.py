"""Measure `best` beside release 1.0 and HiGHS, and print the solver's tables of docs/performance.md.

    python -m benchmarks.targets --public-data FOLDER --release CHECKOUT_OF_1.0 [SECTION ...]

It takes about 40 minutes, and needs a quiet machine with two cores. A figure of `best` is the median of three runs.
A peer that takes its whole time runs once, and two at a time if it uses one core.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean, median
from typing import Any, NamedTuple

from benchmarks.orlib import chu_beasley
from benchmarks.published import NEWMAN1_BEST, minelib, mmkp, mmkp_values
from benchmarks.solvers import plan_named, print_table
from benchmarks.textbook import run_peer
from optimizer import Problem, Progress, Settings, solve
from optimizer.analysis import CALM, practical, with_cut
from optimizer.methods import warm_up
from optimizer.methods.best import Parameters, run_best
from optimizer.methods.greedy.required_work import place_required
from optimizer.methods.greedy.simple_lists import SIMPLE_LISTS
from optimizer.rules import build_model
from optimizer.synthetic import BENCHMARK_PLANS, synthetic_plan
from optimizer.synthetic.layered import layered_plan
from portfolios.spreadsheets import write_csv

SMALL_SIZES = (30, 50, 80, 120, 160, 200, 260, 330, 400, 500)
MIDDLE_SIZES = (1573, 2349, 2600)
UNTUNED = (10, 11, 12, 13)
"""The numbers of the small plans. The method was tuned on those before them."""
UNTUNED_MIDDLE = range(100, 110)
PRACTICAL = (
    ("50 to 500 projects", (50, 120, 200, 330, 500), False),
    ("50 to 500 projects, cut", (50, 120, 200, 330, 500), True),
    ("1,573 and 2,349 projects, cut", (1573, 2349), True),
)
KNAPSACKS = (0, 9, 17, 27)
"""Of mknapcb2's thirty, counted from 0. The method was tuned on 2, 7 and 12."""

Shape = dict[str, Any]
"""The arguments of `synthetic_plan`."""


class Figures(NamedTuple):
    value: float
    gap: float
    seconds: float
    early_value: float
    """After one second."""
    changes: float


def drawn_shape(projects: int, number: int) -> Shape:
    rng = random.Random(f"{projects} {number}")
    return {
        "projects": projects,
        "seed": rng.randrange(100, 1000),
        "dependent": rng.choice([0, 0.1, 0.3, 0.6, 0.9]),
        "mandatory": rng.choice([0, 0.05, 0.1, 0.3, 0.86]),
        "budget": rng.choice([0.4, 0.5, 0.7, 0.9, 1, 1.2]),
        "correlated": rng.random() < 0.3,
    }


def run_once(plan: Problem, settings: Settings) -> Figures:
    steps: list[Progress] = []
    result = solve(plan, settings, on_progress=steps.append)
    early = max((step.value or 0 for step in steps if step.seconds <= 1), default=0)
    changes = sum(old != new for old, new in zip(plan.schedule, result.schedule, strict=True))
    return Figures(result.value, result.gap or 0, result.seconds, early, changes)


def practical_plan(shape: Shape, *, is_cut: bool) -> Problem:
    """A cut takes a tenth off what the plan spends."""
    if is_cut:
        return with_cut(practical(synthetic_plan(**shape | {"budget": 1})), 10)
    return practical(synthetic_plan(**shape))


def knapsack(folder: Path, number: int) -> Problem:
    return chu_beasley(folder, 2)[number][0]


def highs_value(make: Callable[[], Problem], seconds: float, peer: str = "highs") -> float:
    trace, _ = run_peer(peer, make(), seconds)
    return trace[-1][1] if trace else math.nan


def patient_value(plan: Problem) -> float:
    """What `best` finds in a minute and a half, with another seed and with annealing that is three times as slow."""
    model, usual = build_model(plan), Parameters()
    slower = replace(usual.dense_climate, stages_per_job=3 * usual.dense_climate.stages_per_job)
    parameters = replace(usual, dense_climate=slower, patience=1000)
    settings, began = Settings(time_limit=90, seed=1), time.perf_counter()
    return run_best(model, settings, began=began, required=place_required(model), parameters=parameters).value


def short(value: float, of: float) -> str:
    return "no schedule" if math.isnan(value) else f"{1 - value / of:.4%}"


@dataclass(frozen=True)
class Bench:
    public_data: Path
    release: Path
    runs: int

    def measure(self, make: Callable[[], Problem], settings: Settings | None = None) -> Figures:
        """A fresh plan for each run, since a plan keeps some of the set-up."""
        runs = [run_once(make(), settings or Settings()) for _ in range(self.runs)]
        return Figures(*map(median, zip(*runs, strict=True)))

    def by_release(self, shapes: list[Shape]) -> list[dict[str, float]]:
        command = [sys.executable, "-P", str(Path(__file__).with_name("release.py")), json.dumps(shapes)]
        lines = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(self.release)}, text=True)
        return [json.loads(line) for line in lines.splitlines()]

    def small(self) -> None:
        shapes = [drawn_shape(projects, number) for projects in SMALL_SIZES for number in UNTUNED]
        with ThreadPoolExecutor(2) as pool:
            old = [found for [found] in pool.map(self.by_release, ([shape] for shape in shapes))]
        new = [self.measure(partial(synthetic_plan, **shape)) for shape in shapes]
        marks = [0.9999 * run["value"] for run in old]
        early = sum(run.early_value >= mark for run, mark in zip(new, marks, strict=True))
        in_the_end = sum(run.value >= mark for run, mark in zip(new, marks, strict=True))
        gains = [ours.value / theirs["value"] - 1 for ours, theirs in zip(new, old, strict=True)]
        cold = sum(_early_in_a_new_process(shape) >= mark for shape, mark in zip(shapes, marks, strict=True))
        rows = [
            ["Within 0.01% of 1.0's final value, or above it, after 1 s", f"{early} of {len(new)}", ""],
            ["The same in a process that has yet to load Numba (one run)", f"{cold} of {len(new)}", ""],
            ["The same at the end", f"{in_the_end} of {len(new)}", ""],
            ["Value against 1.0's: worst, mean, best", f"{min(gains):+.3%}, {mean(gains):+.3%}, {max(gains):+.3%}", ""],
        ]
        for name, form in ("seconds", "{:.1f} s"), ("gap", "{:.3%}"):
            both = [getattr(run, name) for run in new], [run[name] for run in old]
            cells = [f"{form.format(median(each))}, {form.format(max(each))}" for each in both]
            rows.append([f"{'Time' if name == 'seconds' else 'Proven gap'}: median, worst", *cells])
        print_table(["30 to 500 projects", "`best`", "Release 1.0"], rows)

    def practical(self) -> None:
        """The peer is the better of the two simple lists."""
        rows = []
        for name, sizes, is_cut in PRACTICAL:
            shapes = [drawn_shape(size, number) for size in sizes for number in UNTUNED[:2]]
            makers = [partial(practical_plan, shape, is_cut=is_cut) for shape in shapes]
            ours = [self.measure(make, Settings(calm=CALM if is_cut else None)) for make in makers]
            lists = [max(run_once(make(), Settings(method=method)) for method in SIMPLE_LISTS) for make in makers]
            seconds, gaps = [run.seconds for run in ours], [run.gap for run in ours]
            behind = median(1 - theirs.value / run.value for run, theirs in zip(ours, lists, strict=True))
            changes = [f"{median(run.changes for run in runs):g}" if is_cut else "" for runs in (ours, lists)]
            cells = f"{median(seconds):.1f} s, {max(seconds):.1f} s", f"{median(gaps):.2%}, {max(gaps):.2%}"
            rows.append([name, *cells, changes[0], f"{behind:.2%}", changes[1]])
        header = ["Time: median, worst", "Proven gap: median, worst", "Changes", "The list's shortfall", "Its changes"]
        print_table(["Practical plans", *header], rows)

    def middle(self) -> None:
        shapes = {name: shape for name, shape in BENCHMARK_PLANS.items() if name != "x10"}
        shapes |= {f"drawn {size:,}, no. {n}": drawn_shape(size, n) for size in MIDDLE_SIZES for n in (0, 1, 2)}
        rows = []
        for name, shape in shapes.items():
            runs = self.by_release([shape] * self.runs)
            old = {figure: median(run[figure] for run in runs) for figure in runs[0]}
            make = partial(synthetic_plan, **shape)
            best, greedy = self.measure(make), self.measure(make, Settings(method="kcrgh"))
            ours, theirs = f"{best.seconds:.2f} s, {best.gap:.3%}", f"{old['seconds']:.2f} s, {old['gap']:.3%}"
            kcrgh = f"{1 - greedy.value / best.value:.2%}", f"{greedy.seconds:.2f} s", f"{old['kcrgh']:.2f} s"
            rows.append([name, ours, theirs, *kcrgh])
        print_table(["Plan", "`best`: time, gap", "Release 1.0", "kCRGH's shortfall", "Its time", "In 1.0"], rows)

    def drawn(self) -> None:
        """Release 1.0 runs once."""
        shapes = [drawn_shape(size, number) for size in MIDDLE_SIZES for number in UNTUNED_MIDDLE]
        with ThreadPoolExecutor(2) as pool:
            old = [(run["seconds"], run["gap"]) for [run] in pool.map(self.by_release, ([shape] for shape in shapes))]
        new = [(run.seconds, run.gap) for run in (self.measure(partial(synthetic_plan, **shape)) for shape in shapes)]
        rows = []
        for name, runs in ("`best`", new), ("Release 1.0", old):
            seconds, gaps = zip(*runs, strict=True)
            proven = [sum(time <= limit and gap <= Settings().gap for time, gap in runs) for limit in (1, 2, math.inf)]
            rows.append([name, *map(str, proven), f"{median(seconds):.2f} s, {max(seconds):.1f} s", f"{max(gaps):.3%}"])
        header = ["0.01% proven in 1 s", "In 2 s", "At the end", "Time: median, worst", "Worst gap"]
        print_table([f"Of {len(shapes)} drawn plans", *header], rows)

    def tangled(self) -> None:
        plans = {name: partial(plan_named, name) for name in ("all-rules", "money")}
        with ThreadPoolExecutor(2) as pool:
            peers = list(pool.map(partial(highs_value, seconds=60), plans.values()))
        rows = []
        for (name, make), peer in zip(plans.items(), peers, strict=True):
            best = self.measure(make)
            cells = f"{best.value:,.0f}", f"{best.gap:.3%}", f"{best.seconds:.1f} s", short(peer, best.value)
            rows.append([name, *cells])
        print_table(["Plan", "`best`'s value", "Proven gap", "Time", "HiGHS's shortfall after 60 s"], rows)

    def layered(self) -> None:
        plans = {"yearly": partial(layered_plan, seed=2), "monthly": partial(layered_plan, seed=3, is_yearly=False)}
        with ThreadPoolExecutor(2) as pool:
            peers = list(pool.map(partial(highs_value, seconds=60), plans.values()))
        rows = []
        for (name, make), peer in zip(plans.items(), peers, strict=True):
            best = self.measure(make)
            known = max(best.value, patient_value(make()))
            rows.append(
                [name, short(best.value, known), f"{best.gap:.1%}", f"{best.seconds:.1f} s", short(peer, known)]
            )
        print_table(["Layered plan", "`best`'s shortfall", "Proven gap", "Time", "HiGHS's after 60 s"], rows)

    def published(self) -> None:
        values, knapsacks = mmkp_values(self.public_data / "mmkp"), chu_beasley(self.public_data / "orlib", 2)
        sets: dict[str, list[tuple[Callable[[], Problem], float]]] = {
            "MineLib newman1": [(partial(minelib, self.public_data / "minelib" / "newman1"), NEWMAN1_BEST)],
            "mknapcb2, four problems": [
                (partial(knapsack, self.public_data / "orlib", at), knapsacks[at][1]) for at in KNAPSACKS
            ],
            "MMKP I07, I09, I11": [
                (partial(mmkp, self.public_data / "mmkp" / n), values[n]) for n in ("I07", "I09", "I11")
            ],
        }
        rows = []
        for name, problems in sets.items():
            ours = [self.measure(make) for make, _ in problems]
            shares = mean(run.value / value for run, (_, value) in zip(ours, problems, strict=True))
            theirs = mean(highs_value(make, 10, "highs on all cores") / value for make, value in problems)
            cells = f"{mean(run.gap for run in ours):.3%}", f"{mean(run.seconds for run in ours):.1f} s"
            rows.append([name, short(shares, 1), *cells, short(theirs, 1)])
        print_table(["Problems", "`best`'s mean shortfall", "Proven gap", "Time", "HiGHS's after 10 s"], rows)

    def optima(self) -> None:
        rows = []
        for name, optimum in list(mmkp_values(self.public_data / "mmkp").items())[:6]:
            best = run_once(mmkp(self.public_data / "mmkp" / name), Settings(gap=0, time_limit=60))
            rows.append([name, f"{optimum:,g}", f"{best.value:,g}", f"{best.gap:.3%}", f"{best.seconds:.1f} s"])
        print_table(["MMKP", "Published optimum", "`best`", "Proven gap", "Time"], rows)

    def large(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "plan.csv").write_bytes(write_csv(synthetic_plan(projects=100_000, seed=7)))
            ours = [_whole_command(Path(__file__).parents[1], Path(folder)) for _ in range(self.runs)]
            found = {
                "`best`": [*map(median, zip(*ours, strict=True))],
                "Release 1.0": _whole_command(self.release, Path(folder)),
            }
        rows = [
            [name, f"{seconds:.1f} s", f"{solving:.1f} s", f"{gap:.3%}", f"{megabytes:,.0f} MB"]
            for name, (seconds, solving, gap, megabytes) in found.items()
        ]
        print_table(["100,000 projects", "Whole command", "Solving", "Proven gap", "Peak memory"], rows)


def _early_in_a_new_process(shape: Shape) -> float:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_early_value, shape).result()


def _early_value(shape: Shape) -> float:
    return run_once(synthetic_plan(**shape), Settings(time_limit=1.1)).early_value


def _whole_command(checkout: Path, folder: Path) -> list[float]:
    """Seconds in all and for solving, the gap, and megabytes."""
    options = ["--budget-percent", "80", "--out", str(folder / "out.csv"), "--json"]
    command = [sys.executable, "-m", "pps_site", "optimize", str(folder / "plan.csv"), *options]
    began = time.perf_counter()
    with (folder / "answer.json").open("w+") as answer:
        environment = os.environ | {"PYTHONPATH": str(checkout)}
        process = subprocess.Popen(command, cwd=checkout, env=environment, stdout=answer, stderr=subprocess.DEVNULL)
        usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - began
        answer.seek(0)
        result = json.load(answer)
    return [seconds, result["seconds"], result["gap"], usage.ru_maxrss / 1024]


if __name__ == "__main__":
    sections = ["middle", "drawn", "small", "practical", "tangled", "layered", "large", "published", "optima"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", default=sections, metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--public-data", type=Path, required=True, help="holds orlib/, mmkp/ and minelib/")
    parser.add_argument("--release", type=Path, required=True, help="a checkout of release 1.0")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"no section is named {unknown.pop()}; choose from {', '.join(sections)}")
    solve(synthetic_plan(projects=5))  # so that no measured run pays for an import
    warm_up()
    for section in options.sections:
        print(f"<!-- {section} -->")
        getattr(Bench(options.public_data, options.release.resolve(), options.runs), section)()
        sys.stdout.flush()
