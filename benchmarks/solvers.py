"""Run `best`, kCRGH, HiGHS and CP-SAT side by side on the synthetic plans, and plot how each closes in.

    python -m benchmarks.solvers [PLAN ...] [--peer-seconds 60] [--plot convergence.png]

All plans take about 13 minutes. `--peer-seconds 0` leaves the stock solvers out.
"""

import argparse
import math
from dataclasses import dataclass
from pathlib import Path

from benchmarks.textbook import Trace, run_peer
from optimizer import Problem, Result, Settings, solve
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.money_rules import with_money_rules
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

PLANS = ["paper", "utility", "tight", "chains", "correlated", "all-rules", "money"]
PEERS = {"HiGHS": "highs", "CP-SAT": "cpsat"}
COLOURS = {"best": "#0b6e4f", "kCRGH": "#555555", "HiGHS": "#1f5fbf", "CP-SAT": "#c2410c"}


@dataclass(frozen=True)
class Race:
    name: str
    best: Result
    hurried: Result
    """With a time limit of ten times kCRGH's time."""
    traces: dict[str, Trace]
    seconds: dict[str, float]

    @property
    def top(self) -> float:
        return max(value for trace in self.traces.values() for _, value in trace)

    def ending(self, method: str) -> str:
        trace = self.traces[method]
        return f"{1 - trace[-1][1] / self.top:.3%}, {self.seconds[method]:.2f} s" if trace else "no schedule"

    def lead_over(self, peer: str) -> str:
        """When each of the two came within 0.01% of the peer's final value."""
        if not self.traces[peer]:
            return "no schedule"
        goal = 0.9999 * self.traces[peer][-1][1]
        ours, theirs = (next((s for s, v in self.traces[m] if v >= goal), math.inf) for m in ("best", peer))
        if ours == math.inf:
            return "not reached"
        return f"{ours:.2f} s against {theirs:.1f} s: {theirs / ours:.0f}×"


def plan_named(name: str) -> Problem:
    if name == "all-rules":
        return with_further_rules(synthetic_plan(seed=2, budget=0.8))
    if name == "money":
        return with_money_rules(synthetic_plan(seed=6))
    return synthetic_plan(**BENCHMARK_PLANS[name])


def race(name: str, peer_seconds: float) -> Race:
    # A fresh plan for each run, since a plan keeps some of the set-up.
    steps = []
    heuristic = solve(plan_named(name), Settings(method="kcrgh"))
    best = solve(plan_named(name), on_progress=steps.append)
    hurried = solve(plan_named(name), Settings(time_limit=10 * heuristic.seconds))
    traces = {"best": [(step.seconds, step.value) for step in steps], "kCRGH": [(heuristic.seconds, heuristic.value)]}
    seconds = {"best": best.seconds, "kCRGH": heuristic.seconds}
    for label, peer in PEERS.items() if peer_seconds else ():
        traces[label], seconds[label] = run_peer(peer, plan_named(name), peer_seconds)
    return Race(name, best, hurried, traces, seconds)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for cells in header, ["---", *["--:"] * (len(header) - 1)], *rows:
        print("|", " | ".join(cells), "|")
    print()


def print_tables(races: list[Race]) -> None:
    methods = list(races[0].traces)
    print_table(
        ["Plan", "Best value", "Proven gap", *methods],
        [[r.name, f"{r.top:,.0f}", f"{r.best.gap:.3%}", *map(r.ending, methods)] for r in races],
    )
    print_table(
        ["Plan", "best in ten times kCRGH's time", *(f"Time to {peer}'s final value" for peer in methods[2:])],
        [[r.name, f"{max(0, 1 - r.hurried.value / r.top):.3%}", *map(r.lead_over, methods[2:])] for r in races],
    )


def plot(races: list[Race], path: Path) -> None:
    from matplotlib.figure import Figure

    columns = min(3, len(races))
    rows = math.ceil(len(races) / columns)
    figure = Figure(figsize=(3.8 * columns, 2.9 * rows + 0.6), layout="constrained")
    panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).flat
    for panel, r in zip(panels, races, strict=False):
        for method, trace in r.traces.items():
            points = [*trace, *((r.seconds[method], value) for _, value in trace[-1:])]
            times, gaps = [s for s, _ in points], [100 * (1 - value / r.best.bound) for _, value in points]
            panel.step(
                times, gaps, "-o", where="post", markevery=[-1] * bool(points), color=COLOURS[method], label=method
            )
        panel.set(title=r.name, xscale="log", yscale="log", xlim=(0.05, 100), ylim=(0.001, 100))
        for axis in panel.xaxis, panel.yaxis:
            axis.set_major_formatter("{x:g}")
        panel.grid(alpha=0.3)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.supxlabel("Seconds")
    figure.supylabel("Percent below the proven bound")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("plans", nargs="*", default=PLANS, metavar="PLAN", help=", ".join(PLANS))
    parser.add_argument("--peer-seconds", type=float, default=60)
    parser.add_argument("--plot", type=Path, help="where to save the convergence plot")
    options = parser.parse_args()
    if unknown := set(options.plans) - set(PLANS):
        parser.error(f"no plan is named {unknown.pop()}; choose from {', '.join(PLANS)}")
    finished = [race(name, options.peer_seconds) for name in options.plans]
    print_tables(finished)
    if options.plot:
        plot(finished, options.plot)
