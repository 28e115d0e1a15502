"""A beam can corner itself a little beyond some limit. Single moves, mostly of small jobs, then bring it within."""

import numpy as np

from optimizer.methods.best.beam.decisions import rows_at_stake
from optimizer.methods.best.beam.safe_options import safe_options
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import OUT, Bools, Floats, Ints


def mended(
    relaxation: Relaxation, prices: Floats, core: Bools, base: Ints, rng: np.random.Generator, checkpoint: Checkpoint
) -> tuple[Ints, float]:
    """`base` after moves within `core`, and the work that they took. It may still exceed a limit.

    Excess is fined, at first at about its price. The best move is made while any pays, and then the fines of the rows
    that are still exceeded rise.
    """
    space, parameters = relaxation.space, relaxation.space.parameters
    options, _ = safe_options(relaxation, core | space.options(base), base, rng, keeps_trees=False)
    starts, options = options.split(np.bincount(options.unit, minlength=space.jobs) > 1)
    if not len(options.unit):
        return base, 0
    heads = run_heads(options.unit)
    ends, decision = np.r_[heads[1:], len(options.unit)], np.unique(options.unit, return_inverse=True)[1]
    is_taken = base[options.job] == options.start
    picks = np.lexsort((options.start == OUT, ~is_taken, decision))[heads]

    rows, cents, room, _ = rows_at_stake(relaxation, prices, options, starts, base)
    scale, value = space.rows.scale[rows], space.value[options.job, options.start] - space.value[options.job, OUT]
    fines = prices[rows] * scale
    fines = parameters.first_fine * (fines + parameters.least_weight * (fines.mean() if fines.any() else space.unit))
    excess, gains = cents[picks].sum(axis=0) - room, value - value[picks[decision]]
    shifts = ((cents - cents[picks[decision]]) / scale).T.copy()
    work, hopeless = 0, parameters.highest_fine * fines.max(initial=0)
    while work < parameters.mending_work:
        checkpoint()
        work += 3000 + shifts.size // 4
        level = (excess / scale)[:, None]
        changes = np.maximum(shifts + level, 0)
        changes -= np.maximum(level, 0)
        profits = gains - fines @ changes
        if profits[best := profits.argmax()] > 1e-9 * space.unit:
            unit = decision[best]
            own = slice(heads[unit], ends[unit])
            excess += cents[best] - cents[picks[unit]]
            picks[unit], gains[own] = best, value[own] - value[best]
            shifts[:, own] = ((cents[own] - cents[best]) / scale).T
        elif (excess > 0).any() and fines.max() < hopeless:
            fines[excess > 0] *= parameters.fine_growth
        else:
            break
    starts[options.job[picks]] = options.start[picks]
    return starts, work
