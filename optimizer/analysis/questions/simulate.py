"""Will it hold? Seeded trials of one schedule under cost overruns and delays."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.evaluation import monthly_gains
from optimizer.model import OUT, Floats, Ints, Problem, to_array, topological_order
from optimizer.rules import Limit, Tier, constraints_of

SHARED_VARIANCE = 0.25
"""The part of the spread that all projects share. Without one, thousands of overruns would cancel out."""
_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    overrun: float = 0.05
    """Each project's cost is multiplied by a lognormal factor with mean 1 + `overrun`."""
    spread: float = 0.15
    """The standard deviation of that factor."""
    delay_chance: float = 0.2
    longest_delay: int = 6
    """A delayed project slips by 1 to this many months, all equally likely, and its dependents wait."""
    trials: int = 500
    seed: int = 0


@dataclass(frozen=True)
class Exposure:
    """One budget in one year, or up to it under carry-over. Amounts are in cents.

    Where projects have a choice of funds, it is what a fund, or a set of them, must pay whatever the others do.
    """

    name: str
    year: int
    budget: int
    chance: float
    median: int
    p90: int
    is_all_years: bool = False
    """It then stands under the last year."""


@dataclass(frozen=True)
class Outlook:
    exposures: list[Exposure]
    p10: list[float]
    """Cumulative controlled risk by month, as are the next two."""
    p50: list[float]
    p90: list[float]


def simulate(problem: Problem, assumptions: Assumptions) -> Outlook:
    rng, starts = np.random.default_rng(assumptions.seed), to_array(problem.schedule)
    budgets = list(filter(_can_be_exceeded, constraints_of(problem).limits))
    batch = max(1, _CELLS_AT_ONCE // max(1, len(starts)))
    curves, spends = [], []
    for done in range(0, assumptions.trials, batch):
        shape = (len(starts), min(batch, assumptions.trials - done))
        factors, delays = _cost_factors(rng, assumptions, shape), _delays(rng, assumptions, shape, problem, starts)
        curves.append(monthly_gains(problem, starts[:, None] + delays).cumsum(axis=1))
        spends.append([_spend(limit, starts, factors, delays) for limit in budgets])

    exposures = []
    for limit, batches in zip(budgets, zip(*spends, strict=True), strict=True):
        spend = np.concatenate(batches).round()
        chances, (medians, highs) = (spend > limit.capacity).mean(axis=0), np.percentile(spend, [50, 90], axis=0)
        for last, budget, chance, median, high in zip(limit.last, limit.capacity, chances, medians, highs, strict=True):
            year = problem.first_year + problem.calendar.year_of(int(last))
            figures = int(budget), float(chance), round(median), round(high)
            exposures.append(Exposure(limit.name, year, *figures, is_all_years=not limit.budgets))
    return Outlook(exposures, *np.percentile(np.concatenate(curves), [10, 50, 90], axis=0).tolist())


def _can_be_exceeded(limit: Limit) -> bool:
    """A fund that every project can do without runs out only together with others, and that set is a limit too."""
    return limit.tier == Tier.BUDGET and (limit.rule != "fund" or len(limit.members) > 0)


def _cost_factors(rng: np.random.Generator, assumptions: Assumptions, shape: tuple[int, int]) -> Floats:
    """By project and trial."""
    mean = 1 + assumptions.overrun
    variance = math.log1p((assumptions.spread / mean) ** 2)
    own = math.sqrt(variance * (1 - SHARED_VARIANCE)) * rng.standard_normal(shape)
    shared = math.sqrt(variance * SHARED_VARIANCE) * rng.standard_normal(shape[1])
    return mean * np.exp(own + shared - variance / 2)


def _delays(
    rng: np.random.Generator, assumptions: Assumptions, shape: tuple[int, int], problem: Problem, starts: Ints
) -> Ints:
    """Months of slip, by project and trial."""
    slips = (rng.random(shape) < assumptions.delay_chance) & (starts != OUT)[:, None]
    delays = np.zeros(shape, dtype=np.int64)
    delays[slips] = rng.integers(1, assumptions.longest_delay + 1, np.count_nonzero(slips))
    links = [
        (before, after, max(0, starts[after] - starts[before] - offset))
        for group in constraints_of(problem).links_under(starts)
        for before, after, offset in np.c_[group.before, group.after, group.offset].tolist()
        if starts[before] != OUT and starts[after] != OUT
    ]
    place = {project: place for place, project in enumerate(topological_order(link[:2] for link in links))}
    for before, after, slack in sorted(links, key=lambda link: place[link[0]]):
        np.maximum(delays[after], delays[before] - slack, out=delays[after])
    return delays


def _spend(limit: Limit, starts: Ints, factors: Floats, delays: Ints) -> Floats:
    """By trial and row: the planned spend scaled, and then corrected for the projects that slip."""
    factors, delays, planned = factors[limit.members], delays[limit.members], limit.member_usage(starts)
    spend = factors.T @ planned.astype(np.float64)
    slips = np.flatnonzero(delays)
    lengths, (place, trial) = delays.ravel()[slips], np.divmod(slips, len(spend))
    for months in np.flatnonzero(np.bincount(lengths)):
        alike = np.flatnonzero(lengths == months)
        change = (limit.member_usage(np.where(starts == OUT, OUT, starts + months)) - planned).astype(np.float64)
        for row, amounts in enumerate(change[place[alike]].T * factors.ravel()[slips[alike]]):
            spend[:, row] += np.bincount(trial[alike], amounts, minlength=len(spend))
    return spend
