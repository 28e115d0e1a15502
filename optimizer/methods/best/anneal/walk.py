"""A walk over a landscape: where it stands, the stages that it goes through, and the moves that it will try."""

from typing import NamedTuple, Self

import numpy as np

from optimizer.methods.best.anneal.landscape import Landscape
from optimizer.methods.best.parameters import Climate
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import Bools, Floats, Ints

LUCKS = 4096
"""A power of two."""


class Walk(NamedTuple):
    """The kernel changes these in place."""

    picks: Ints
    times: Ints
    """By unit: its option, and that option's time."""
    excess: Floats
    prices: Floats
    """By row."""
    bests: Ints
    best_values: Floats
    """By cooling: the best picks within the limits that it came upon, if their value is finite."""
    trail: Ints
    """The move at hand: for each unit in turn, its old option and its new one."""
    tried: Floats
    """The excess after that move."""
    bias: Floats
    """By row: what the stage at hand adds to the excess before it is fined."""

    @classmethod
    def of(cls, land: Landscape, taken: Ints, climate: Climate) -> Self:
        """`taken` holds an option of each unit."""
        picks, excess = np.zeros(len(land.last_by), dtype=np.int64), land.usage[taken].sum(axis=0) - land.capacity
        picks[land.unit[taken]] = taken
        return cls(
            picks=picks,
            times=land.time[picks],
            excess=excess,
            prices=land.prices.copy(),
            bests=np.zeros((climate.coolings, len(picks)), dtype=np.int64),
            best_values=np.full(climate.coolings, -np.inf),
            trail=np.zeros((climate.reach, 2), dtype=np.int64),
            tried=np.zeros_like(excess),
            bias=np.zeros_like(excess),
        )


class Stages(NamedTuple):
    """All coolings, end to end. Prices are revised at each stage, and reset where a cooling begins."""

    cooling: Ints
    heat: Floats
    width: Floats
    """An excess of this much raises its row's price by 1."""
    steps: int
    margin: float
    drift: float

    @classmethod
    def of(cls, climate: Climate, units: int, size: float, contrast: float, rng: np.random.Generator) -> Self:
        """Each cooling begins at a heat and a width of its own, since no one pair suits all plans."""
        count = round(np.clip(climate.stages_per_job * units, *climate.stages))
        along, scale = np.linspace(0, 1, count), np.clip(contrast, *climate.contrasts) ** 0.5

        def falling(ends: tuple[float, float], firsts_factor: float, last_factor: float, haste: float) -> Floats:
            firsts = ends[0] * firsts_factor * rng.lognormal(0, climate.jitter, (climate.coolings, 1))
            return size * (firsts * (ends[1] * last_factor / firsts) ** along**haste).ravel()

        return cls(
            cooling=np.arange(climate.coolings).repeat(count),
            heat=falling(climate.heats, scale, scale, climate.heat_haste),
            width=falling(climate.widths, scale**-1.4, 1, climate.width_haste),
            steps=climate.steps,
            margin=climate.margin,
            drift=climate.drift,
        )


class Draws(NamedTuple):
    """Chance, drawn beforehand and used round and round."""

    option: Ints
    shift: Ints
    """Unless it is 0, the option's unit moves by this many of its options instead."""
    reach: Ints
    """The move is given up if it drags more units than this."""
    follows: Bools
    """Whether successors that were waiting for a unit move earlier with it."""
    luck: Floats
    """The loss, in heats, that a move may bring. These are used at another pace than the rest."""

    @classmethod
    def of(cls, land: Landscape, chances: Floats, climate: Climate, rng: np.random.Generator) -> Self:
        """`chances` are by option."""
        count, heads = climate.draws, run_heads(land.unit)
        evenly = (np.arange(count) + rng.random()) / count
        option = rng.permutation(np.searchsorted(chances.cumsum(), evenly * chances.sum()).clip(0, len(chances) - 1))
        is_shift = rng.random(count) < climate.shift_chance
        option[is_shift] = rng.choice(heads[chances[heads] > 0], is_shift.sum())
        return cls(
            option=option,
            shift=is_shift * rng.geometric(0.6, count) * rng.choice([-1, 1], count),
            reach=np.round(climate.reach ** rng.random(count) ** climate.reach_skew).astype(np.int64),
            follows=rng.random(count) < climate.follow_chance,
            luck=rng.standard_exponential(LUCKS),
        )
