"""Limits whose usage is looked up rather than summed: those with inflation or shares, and links to alternatives."""

from dataclasses import dataclass, fields

import numpy as np

from optimizer.messages import Template
from optimizer.model import OUT, Floats, Ints, Problem
from optimizer.rules.shapes import Limit, LinkToAny, Tier

_CELLS_AT_ONCE = 200_000

_TOO_SOON = Template("alternative.too_soon", "Project {project} starts before project {needed} can be done in any way")


@dataclass(frozen=True, kw_only=True, eq=False)
class Tabulated(Limit):
    table: Floats
    """By member, start and row. Its numbers are whole; as floats they can be priced by a matrix product."""

    def usage(self, places: Ints, starts: Ints) -> Ints:
        return self.table[places, starts].astype(np.int64)


def tabulated(limit: Limit, months: int) -> Tabulated:
    table = np.empty((len(limit.members), months + 1, len(limit.capacity)))
    step = max(1, _CELLS_AT_ONCE // (table.shape[1] * table.shape[2]))
    for first in range(0, len(table), step):
        places = np.arange(first, min(first + step, len(table)))
        table[places] = limit.usage(places[:, None], np.arange(months + 1))
    return Tabulated(table=table, **{each.name: getattr(limit, each.name) for each in fields(Limit)})


def as_limit(problem: Problem, link: LinkToAny) -> Tabulated:
    """For each month: the later project has started by then only if one of the earlier ones has made way."""
    members, offsets = np.r_[link.before, link.after], np.r_[link.offset, 0]
    signs = np.r_[np.full(len(link.before), -1), 1]
    starts, months = np.arange(problem.months + 1)[:, None], np.arange(1, problem.months + 1)
    table = signs[:, None, None] * ((starts != OUT) & (starts + offsets[:, None, None] <= months))
    number, needed = problem.numbers([link.after, link.before[0]])
    return Tabulated(
        rule=link.rule,
        name=f"project {number}",
        tier=Tier.REQUIREMENT,
        is_floor=True,
        members=members,
        load=signs[:, None],
        table=table.astype(np.float64),
        first=np.ones_like(months),
        last=np.full_like(months, problem.months),
        capacity=np.zeros_like(months),
        excess=lambda *_: _TOO_SOON(project=number, needed=needed),
        shortage=lambda *_: "",
    )
