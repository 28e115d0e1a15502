"""From a priced relaxation to a walk, and from that walk to schedules."""

from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from optimizer.methods.best.anneal.landscape import Landscape, in_order
from optimizer.methods.best.anneal.walk import Draws, Stages, Walk
from optimizer.methods.best.beam.safe_options import within_small_limits
from optimizer.methods.best.bound.column_generation import ColumnGeneration, Node
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.bound.sifting import entangled
from optimizer.methods.best.clock import Checkpoint, unhurried
from optimizer.methods.best.parameters import Climate
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import OUT, Floats, Ints, Problem, Project, ints
from optimizer.rules import build_model

_STAGES_AT_ONCE = 2500


class Annealed(NamedTuple):
    schedules: list[Ints]
    """One for each cooling that came within the limits, the best first."""
    last: Ints
    """Where the walk ended. It keeps every rule but the plan-wide limits."""
    work: float


def annealed(
    node: Node,
    regrets: Floats,
    incumbent: Incumbent,
    climate: Climate,
    rng: np.random.Generator,
    checkpoint: Checkpoint,
) -> Annealed:
    """Walk over the options that could be in a better schedule, as a rule from the incumbent."""
    base, gap = incumbent.starts, node.bound - incumbent.value
    if gap > climate.hopeless_gap and not entangled(node.relaxation).any():
        base = node.relaxation.solve(node.prices)[0]
    place = min(len(regrets) + climate.most_options, regrets.size - 1)
    in_doubt = regrets <= min(gap, np.partition(regrets, place, axis=None)[place])
    options = in_order(within_small_limits(node.relaxation, in_doubt | incumbent.space.options(base), base, rng))
    heads, has_choice = run_heads(options.unit), np.bincount(options.unit)[options.unit] > 1
    if gap <= 0 or not has_choice.any():
        return Annealed([], base, 0)
    from optimizer.methods.best.anneal.kernel import walk_on  # only now, since most runs never come here

    land = Landscape.of(node.relaxation, node.prices, options)
    sizes, size = land.sizes()
    tolerances = climate.usual_regret * (climate.usual_cost or gap) * (sizes / size + 1e-3) ** climate.size_exponent
    chances = has_choice / (1 + np.clip(regrets[options.job, options.start], 0, gap) / tolerances)
    draws = Draws.of(land, chances, climate, rng)
    stages = Stages.of(climate, len(heads), climate.usual_cost or size, land.contrast(sizes), rng)
    taken = np.lexsort((options.start == OUT, base[options.job] != options.start, options.unit))[heads]
    walk, moved = Walk.of(land, taken, climate), 0
    for begin in range(0, len(stages.heat), _STAGES_AT_ONCE):
        checkpoint()
        moved += walk_on(land, walk, stages, draws, begin, min(begin + _STAGES_AT_ONCE, len(stages.heat)))

    def schedule(picks: Ints) -> Ints:
        starts, picked = np.full_like(base, OUT), options.where(picks[options.unit[heads]])
        starts[picked.job] = picked.start
        return starts

    found = [at for at in np.argsort(-walk.best_values, kind="stable") if walk.best_values[at] > -np.inf]
    work = moved * (1.5 + len(walk.excess) / 20) + len(stages.heat) * stages.steps + 3 * land.usage.size
    return Annealed([schedule(walk.bests[at]) for at in found], schedule(walk.picks), work)


def can_anneal(space: Space) -> bool:
    """Numba has no wheel for a few platforms, and the usage of every option has to fit in a table."""
    cells = space.useful.sum() * space.rows.is_plan_wide.sum()
    return bool(cells <= space.parameters.annealing_cells) and find_spec("numba") is not None


def warm_up() -> None:
    """Anneal one project, so that the kernel is loaded: for a process with time to spare before its first search."""
    plan = Problem(projects=[Project(number="1", risk=1, costs=(1,))], first_year=2000, years=1, budgets={"CAPEX": [1]})
    space = Space.of(build_model(plan))
    if can_anneal(space):
        relaxation, nothing = Relaxation.of(space, space.rows.capacity), Incumbent(space, ints([OUT]))
        node = ColumnGeneration(relaxation, unhurried).solve(relaxation, np.zeros(space.rows.count))
        annealed(node, node.regrets(), nothing, Climate(coolings=1), np.random.default_rng(0), unhurried)
