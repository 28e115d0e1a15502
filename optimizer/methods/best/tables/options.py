"""The search space: a model with its bonuses turned into jobs and its dominated starts set aside."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from optimizer.methods.best.parameters import Parameters
from optimizer.methods.best.tables.limit_rows import Rows
from optimizer.model import OUT, Bools, Floats, Ints
from optimizer.rules import Links, Model, Neighbours


@dataclass(frozen=True, eq=False)
class Space:
    """Tables are by job and start. An option is one cell of them: a job at a start, or left out."""

    allowed: Bools
    value: Floats
    links: Links
    rows: Rows
    parameters: Parameters

    @classmethod
    def of(cls, model: Model, parameters: Parameters | None = None) -> Self:
        """Each bonus becomes a milestone: a further job that costs nothing and waits for the bonus's jobs."""
        links = [(model.links.before, model.links.after, model.links.offset)]
        for milestone, bonus in enumerate(model.bonuses, model.jobs):
            links.append((bonus.jobs, np.full_like(bonus.jobs, milestone), bonus.offset))
        before, after, offset = map(np.concatenate, zip(*links, strict=True))
        value = np.vstack([model.value, *(bonus.value for bonus in model.bonuses)]) if model.bonuses else model.value
        return cls(
            allowed=np.vstack([model.allowed, np.ones_like(value[model.jobs :], dtype=bool)]),
            value=value,
            links=Links(rule="", before=before, after=after, offset=offset),
            rows=Rows(model.limits, len(value), model.problem.months),
            parameters=parameters or Parameters(),
        )

    @property
    def jobs(self) -> int:
        return len(self.allowed)

    @property
    def months(self) -> int:
        return self.rows.months

    @property
    def required(self) -> Bools:
        return ~self.allowed[:, OUT]

    @cached_property
    def is_free(self) -> Bools:
        """By job: whether it has any choice."""
        return self.allowed.sum(axis=1) > 1

    @cached_property
    def predecessors(self) -> Neighbours:
        return self.links.predecessors()

    @cached_property
    def successors(self) -> Neighbours:
        return self.links.successors()

    @cached_property
    def unit(self) -> float:
        """The amount of value that HiGHS sees as 1, so that its tolerances suit any scale of risk."""
        return float(max(self.value.max(initial=0), -self.value.min(initial=0))) / 10_000 or 1.0

    @cached_property
    def least_gain(self) -> float:
        """A schedule is worth either nothing or at least this much."""
        return max(0.0, float(self.value.min(where=self.value != 0, initial=np.inf)))

    def values(self, starts: Ints) -> Floats:
        return self.value[np.arange(self.jobs), starts]

    def options(self, starts: Ints) -> Bools:
        """Those that a schedule takes."""
        return starts[:, None] == np.arange(self.months + 1)

    def with_predecessors(self, jobs: Bools) -> Bools:
        """These jobs and all that they wait for, directly or not."""
        return _reached(jobs, self.predecessors)

    def with_successors(self, jobs: Bools) -> Bools:
        return _reached(jobs, self.successors)

    def permits(self, starts: Ints) -> bool:
        """Whether a schedule keeps every window and link."""
        first, second = starts[self.links.before], starts[self.links.after]
        is_kept = (second == OUT) | ((first != OUT) & (second >= first + self.links.offset))
        return bool(is_kept.all() and self.allowed[np.arange(self.jobs), starts].all())

    @cached_property
    def useful(self) -> Bools:
        """The options that are not dominated. Some best schedule uses no others."""
        has_reason = self.rows.shift_matters()
        has_reason[:, 1:] |= ~self.allowed[:, :-1] | (self.value[:, 1:] > self.value[:, :-1])
        has_reason[:, [OUT, 1]] = True
        useful = self.allowed & has_reason
        self._add_waits(useful)
        is_dispensable = self.allowed[:, OUT] & ~self.rows.gives_back
        is_dispensable[self.links.before] = False
        useful[:, 1:] &= ~is_dispensable[:, None] | (self.value[:, 1:] > self.value[:, [OUT]])
        return useful

    def charge(self, table: Floats, prices: Floats) -> None:
        """`Rows.charge` for the useful options alone. With many limits or few options, a table is quicker."""
        if self._usage_table is not None:
            (cells, usage), own = self._usage_table, prices[self.rows.is_plan_wide]
            priced = np.flatnonzero(own)
            table.reshape(-1)[cells] -= own[priced] @ usage[priced] if 3 * len(priced) < len(own) else own @ usage
            prices = prices * ~self.rows.is_plan_wide
        if prices.any():
            self.rows.charge(table, prices)

    @cached_property
    def _usage_table(self) -> tuple[Ints, Floats] | None:
        """Their cells, and their usage by plan-wide row and cell."""
        cells, parameters = np.flatnonzero(self.useful), self.parameters
        limits = sum(limit.is_plan_wide for limit in self.rows.limits)
        without = limits * (2 * self.value.size + parameters.limit_cells)
        if len(cells) * np.count_nonzero(self.rows.is_plan_wide) > min(without, parameters.usage_cells):
            return None
        return cells, self.rows.plan_wide_usage(*np.divmod(cells, self.months + 1)).T.astype(np.float64, order="C")

    def _add_waits(self, useful: Bools) -> None:
        """The only other reason not to start a month sooner is a predecessor that has only just made way."""
        links = np.c_[self.links.before, self.links.after, self.links.offset]
        links = links[np.abs(self.links.offset) < self.months].tolist()
        known = -1
        while known < np.count_nonzero(useful):
            known = int(np.count_nonzero(useful))
            for before, after, offset in links:
                first, end = max(1, 1 + offset), self.months + 1 + min(0, offset)
                useful[after, first:end] |= (
                    useful[before, first - offset : end - offset] & self.allowed[after, first:end]
                )


def with_milestones(model: Model, starts: Ints) -> Ints:
    """A schedule of the model's jobs as a schedule of its space."""
    return np.append(starts, [bonus.month(starts) for bonus in model.bonuses]).astype(np.int64)


def without_milestones(model: Model, starts: Ints) -> Ints:
    """The same with no bonus earned, so that no milestone holds its jobs in place."""
    return np.pad(starts, (0, len(model.bonuses)), constant_values=OUT)


def _reached(jobs: Bools, neighbours: Neighbours) -> Bools:
    found, pending = jobs.copy(), [job for job in neighbours if jobs[job]]
    while pending:
        for other, _ in neighbours.get(pending.pop(), ()):
            if not found[other]:
                found[other] = True
                pending.append(other)
    return found
