"""Change as little as possible: the same search, with kept starts as its goal and the value as one more limit."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.methods.best.clock import Checkpoint
from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import search_core
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.limit_rows import Rows
from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Ints, ints, to_array
from optimizer.rules import Limit, Model, Tabulated

_STEPS = 1e13
"""Limits hold whole numbers. This many make the incumbent's value."""


def calm_space(model: Model, incumbent: Incumbent, floor: float) -> Space:
    """Its schedules are worth `floor` or more. Each project that stays as it is counts 1, and value breaks ties."""
    space, total = incumbent.space, _size_of_values(incumbent)
    goal = space.value / (2 * total)
    np.add.at(goal, (model.job_of, to_array(model.problem.schedule)), 1)

    # A row that covers only the last month sees a different month of the load for each start.
    last_month = ints([space.months])
    enough_value = Limit(
        rule="calm",
        name="value",
        is_plan_wide=True,
        members=np.arange(space.jobs),
        load=-np.ceil(space.value[:, :0:-1] / total * _STEPS).astype(np.int64),
        first=last_month,
        last=last_month,
        capacity=ints([1 - math.floor(floor / total * _STEPS)]),
        excess=lambda *_: "",
        shortage=lambda *_: "",
    )
    limits = [*space.rows.limits, enough_value, *(_money_stays_used(incumbent) if model.problem.only_cuts else ())]
    parameters = space.parameters.for_counting_changes(is_cut=model.problem.only_cuts)
    return replace(space, value=goal, rows=Rows(limits, space.jobs, space.months), parameters=parameters)


def undo_changes(incumbent: Incumbent, current: Ints, checkpoint: Checkpoint) -> None:
    """Let each job go back to its `current` start, stay or be left out, so that even a hurried run changes little.

    Among all the starts, it can take seconds to find any other schedule that keeps the value and uses the money.
    """
    space = incumbent.space
    options = incumbent.options | (space.options(current) | space.options(np.full_like(current, OUT))) & space.allowed
    if options.sum() - space.jobs <= space.parameters.undoing_options:
        core = Core(space, options, incumbent.capacity, checkpoint)
        search_core(core, incumbent.starts, incumbent.offer_within, nodes=1, slack=1)


def _money_stays_used(incumbent: Incumbent) -> Iterator[Limit]:
    """A floor under each budget. Late money is worth least, so the share to give up would go on leaving it idle."""
    rows, share = incumbent.space.rows, incumbent.space.parameters.cut_budget_use
    for limit, used in zip(rows.limits, rows.split(incumbent.used), strict=True):
        if limit.rule == "budget":
            least = np.minimum(used, (share * limit.capacity).astype(np.int64))
            floor = replace(limit, load=-limit.load, capacity=-least, is_floor=True)
            yield (
                replace(floor, table=-limit.table)
                if isinstance(floor, Tabulated) and isinstance(limit, Tabulated)
                else floor
            )


def _size_of_values(incumbent: Incumbent) -> float:
    values = np.abs(incumbent.space.values(incumbent.starts)).sum()
    return float(max(values, np.abs(incumbent.space.value).max(initial=0))) or 1.0
