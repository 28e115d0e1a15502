"""Look for schedules in a core with HiGHS. What it finds is checked in whole cents, and its bound is not used."""

from collections.abc import Callable

from optimizer.methods.best.highs.core import Core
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
    nodes: int,
    slack: float = 0,
    go_on: Callable[[], bool] = lambda: True,
) -> bool:
    """Offer each schedule found in `nodes` nodes. Returns whether the last is within `slack` of the core's best."""
    if not len(core.jobs):
        offer(core.held)
        return True

    def on_solution(solution: Floats) -> None:
        offer(core.schedule(solution))

    core.program.set(mip_rel_gap=0.0, mip_abs_gap=slack / core.space.unit, mip_max_nodes=nodes, **LEAN, **HASTY)
    return core.program.solve_whole(core.taken_by(start), on_solution, lambda _: go_on())
