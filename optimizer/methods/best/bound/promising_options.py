"""Which options go into a core."""

import numpy as np

from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.model import OUT, Bools, Floats


def least_regret(
    relaxation: Relaxation,
    regrets: Floats,
    count: int,
    *,
    among: Bools | None = None,
    rng: np.random.Generator | None = None,
    by_size: bool = True,
) -> Bools:
    """The best option of each job, and `count` more of low regret for their size; with `rng`, a random draw.

    A whole tree is weighed alike, so that an option comes with those of its neighbours that it needs.
    """
    space, tree_of = relaxation.space, relaxation.forest.tree_of
    sizes = np.bincount(tree_of, space.rows.sizes) / np.bincount(tree_of) + 1e-3
    exponent = space.parameters.size_exponent * by_size
    weights = sizes ** -rng.uniform(0, 2 * exponent) * rng.lognormal(size=len(sizes)) if rng else sizes**-exponent
    jobs = np.arange(space.jobs) if among is None else np.flatnonzero(among)
    scores = regrets[jobs]
    scores += 1e-6 * space.unit
    scores *= weights[tree_of[jobs], None]
    options, best = np.zeros_like(space.allowed), scores.argmin(axis=1)
    options[jobs, best], scores[np.arange(len(jobs)), best] = True, np.inf
    if len(jobs) > count:  # so many jobs have an option within this score, so no higher one is needed
        cells = np.flatnonzero(scores <= min(np.partition(scores.min(axis=1), count)[count], np.finfo(float).max))
    else:
        cells = np.flatnonzero(np.isfinite(scores))
    if len(cells) > count:
        cells = cells[np.argpartition(scores.take(cells), count)[:count]]
    place, starts = np.unravel_index(cells, scores.shape)
    options[jobs[place], starts] = True
    return options


def with_ways_out(incumbent: Incumbent, options: Bools) -> Bools:
    """Each job with a choice may also be left out or stay as it is, so that nearly any core holds a valid schedule."""
    ways_out = incumbent.options
    ways_out[:, OUT] |= incumbent.space.allowed[:, OUT]
    return options | ways_out & (options.sum(axis=1) > 1)[:, None]
