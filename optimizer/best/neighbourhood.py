"""Which options go into a core."""

import numpy as np

from optimizer.arrays import OUT, Bools, Floats
from optimizer.best.relaxation import Relaxation
from optimizer.best.space import Space

SIZE_EXPONENT = 0.35
NOISE = 1.0


def least_regret(relaxation: Relaxation, regrets: Floats, count: int, rng: np.random.Generator | None = None) -> Bools:
    """Each job's best option, and about `count` more of low regret for their size; with `rng`, a random draw.

    A whole tree is weighed alike, so that an option comes with those of its neighbours that it needs.
    """
    tree_of = relaxation.forest.tree_of
    sizes = np.bincount(tree_of, relaxation.space.rows.sizes) / np.bincount(tree_of) + 1e-3
    weights = sizes**-SIZE_EXPONENT * (rng.lognormal(0, NOISE, len(sizes)) if rng else 1)
    scores = (regrets + 1e-6 * relaxation.space.unit) * weights[tree_of, None]
    best = np.arange(len(scores)), scores.argmin(axis=1)
    scores[best] = np.inf
    count = min(count, scores.size - 1)
    options = np.zeros(scores.shape, dtype=bool)
    options.flat[np.argpartition(scores, count, axis=None)[:count]] = True
    options &= np.isfinite(scores)
    options[best] = True
    return options


def with_ways_out(space: Space, options: Bools) -> Bools:
    """Let each job that has a choice be left out too, so that nearly any core holds a schedule that fits."""
    options = options.copy()
    options[:, OUT] |= space.allowed[:, OUT] & (options.sum(axis=1) > 1)
    return options
