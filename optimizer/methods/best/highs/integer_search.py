"""Solve a core in whole numbers with HiGHS: briefly to find schedules, or to the end for a proof."""

from collections.abc import Callable

import numpy as np

from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import Floats, Ints

LEAN = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pool_soft_limit": 10,
}
"""A core is a small knapsack, on which these parts of HiGHS cost more time than they save."""
HASTY = {"mip_allow_restart": False, "mip_pscost_minreliable": 0}
"""These pay only in a long search."""


def search_core(
    core: Core,
    start: Ints,
    offer: Callable[[Ints], object],
    *,
    nodes: int | None,
    slack: float = 0,
    go_on: Callable[[float], bool] = lambda _: True,
) -> bool:
    """Offer each schedule found in `nodes` nodes. Returns whether the last is within `slack` of the core's best."""
    if not len(core.jobs):
        offer(core.held)
        return True

    def on_solution(solution: Floats) -> None:
        offer(core.schedule(solution))

    core.program.set(mip_rel_gap=0.0, mip_abs_gap=slack / core.space.unit, **LEAN)
    if nodes:
        core.program.set(mip_max_nodes=nodes, **HASTY)
    return core.program.solve_whole(core.taken_by(start), on_solution, lambda bound: go_on(core.value(bound)))


def prove_core(core: Core, incumbent: Incumbent, go_on: Callable[[float], bool]) -> None:
    """Solve a core that holds the incumbent, for as long as `go_on` says so when told the core's bound."""
    latest = incumbent.starts

    def offer(starts: Ints) -> None:
        nonlocal latest
        latest = starts
        incumbent.offer_within(starts)

    while search_core(core, incumbent.starts, offer, nodes=None, go_on=go_on):
        exceeded = np.flatnonzero(incumbent.used_by(latest) > core.capacity)
        if not len(exceeded):
            go_on(incumbent.value)
            return
        _cut_off(core, latest, exceeded[0])


def _cut_off(core: Core, starts: Ints, row: int) -> None:
    """A few cents too many can hide in HiGHS's tolerance. Demand that some job takes less of that row."""
    usage = core.space.rows.usage(core.jobs, core.starts)
    usage, amounts = usage.where(usage.row == row), np.zeros_like(core.jobs)
    amounts[usage.column] = usage.amount
    taken = amounts[core.taken_by(starts)].repeat(np.diff(core.heads, append=len(core.jobs)))
    core.program.add_row(np.where(amounts < taken, -1.0, 0.0), -1)
