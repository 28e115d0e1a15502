"""Narrow a core until any mix of its options keeps the rules that the beam does not see."""

from typing import NamedTuple

import numpy as np

from optimizer.methods.best.bound.forest import spanning_forest
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.sparse import Entries, run_heads, spans
from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Links


class Options(NamedTuple):
    """A list of options, sorted by unit. A unit is a job, or a group of `Choices` under its leader."""

    unit: Ints
    job: Ints
    start: Ints

    def where(self, kept: np.ndarray) -> "Options":
        return Options(self.unit[kept], self.job[kept], self.start[kept])

    def split(self, is_free: Bools) -> tuple[Ints, "Options"]:
        """The schedule of the units that are held, and the options of those that are free."""
        held, starts = self.where(~is_free[self.unit]), np.full(len(is_free), OUT)
        starts[held.job] = held.start
        return starts, self.where(is_free[self.unit])


def safe_options(
    relaxation: Relaxation, core: Bools, base: Ints, rng: np.random.Generator, *, keeps_trees: bool = True
) -> tuple[Options, Links]:
    """The options that remain, and the links that are left for the beam to keep: trees, or else none.

    `base` is a schedule in the core that keeps all rules, except perhaps the plan-wide limits. It remains too.
    """
    options = within_small_limits(relaxation, core, base, rng)
    return _within_links(relaxation.space.links, options, base, rng, keeps_trees)


def moments(starts: Ints) -> Floats:
    """With "never" after every month, a link says just that one moment is at least its offset after another."""
    return np.where(starts == OUT, np.inf, starts)


def _by_unit(relaxation: Relaxation, core: Bools) -> Options:
    """An option of a group takes one member and leaves out the others. Its leader's `OUT` takes none."""
    choices, core = relaxation.forest.choices, core.copy()
    is_forced = ~core[choices.members, OUT]
    forced = np.add.reduceat(is_forced, choices.heads)
    core[choices.members[forced[choices.group] > is_forced]] = core[choices.members, OUT] = False
    core[choices.members[choices.heads], OUT] = ~choices.is_required & (forced == 0)
    jobs, starts = np.divmod(np.flatnonzero(core), core.shape[1])
    units = choices.leaders(len(core))[jobs]
    return Options(units, jobs, starts).where(np.argsort(units, kind="stable"))


def within_small_limits(relaxation: Relaxation, core: Bools, base: Ints, rng: np.random.Generator) -> Options:
    """The room in a row goes to one unit, drawn at random, unless it is enough for all that want it."""
    options, rows, is_small = _by_unit(relaxation, core), relaxation.space.rows, relaxation.is_small
    if not is_small.any():
        return options
    users = np.flatnonzero(np.isin(options.unit, options.unit[np.isin(options.job, relaxation.in_small_limits)]))
    unit, job, start = options.where(users)
    usage = rows.usage(job, start)
    usage = usage.where(is_small[usage.row])
    present = usage.where((base[job] == start)[usage.column])
    held_by = unit[present.column]
    column, entry = spans(np.searchsorted(held_by, unit), np.searchsorted(held_by, unit, side="right"))
    extra = Entries.joined(usage, Entries(column, present.row[entry], -present.amount[entry])).merged()

    room, is_kept = relaxation.capacity - present.row_sums(rows.count), np.ones(len(options.unit), dtype=bool)
    is_kept[users[extra.column[extra.amount > room[extra.row]]]] = False
    extra = extra.where((extra.amount > 0) & is_kept[users[extra.column]])

    # Each row serves its claims in the order of a lottery, for as long as its room lasts.
    jobs = relaxation.space.jobs
    claims, claim = np.unique(extra.row * jobs + rng.permutation(jobs)[unit[extra.column]], return_inverse=True)
    amounts, row = np.zeros_like(claims), claims // jobs
    np.maximum.at(amounts, claim, extra.amount)
    running, heads = amounts.cumsum(), run_heads(row)
    running -= (running - amounts)[heads].repeat(np.diff(heads, append=len(row)))
    is_kept[users[extra.column[(running > room[row])[claim]]]] = False
    return options.where(is_kept)


def _within_links(
    links: Links, options: Options, base: Ints, rng: np.random.Generator, keeps_trees: bool
) -> tuple[Options, Links]:
    """A link to a job without a choice, or one that closes a loop, is cut at a month that neither end may cross."""
    jobs, moment = len(base), moments(options.start)
    first, last = np.full(jobs, np.inf), np.full(jobs, -np.inf)
    np.minimum.at(first, options.job, moment)
    np.maximum.at(last, options.job, moment)
    binding = links.where(rng.permutation(np.flatnonzero(first[links.after] < last[links.before] + links.offset)))
    is_free = first < last
    is_kept = is_free[binding.before] & is_free[binding.after] & keeps_trees
    is_kept[is_kept] = spanning_forest(binding.where(is_kept))

    cut = binding.where(~is_kept)
    pivots = np.where(is_free[cut.after], moments(base[cut.before]), moments(base[cut.after]) - cut.offset)
    np.minimum.at(last, cut.before, pivots)
    np.maximum.at(first, cut.after, pivots + cut.offset)
    return options.where((first[options.job] <= moment) & (moment <= last[options.job])), binding.where(is_kept)
