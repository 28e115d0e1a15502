"""What remains of a project's money, to the cent and by fund.

Costs cannot begin with a pause. Where they would, the start moves on instead, so that no amount changes its month.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from optimizer.model import Project, apportioned, inflated, ints, price_levels


def by_fund(project: Project) -> Mapping[str, Sequence[int]]:
    return project.fund_costs or {"": project.costs or (0,)}


def after_months(project: Project, elapsed: int) -> Project:
    """What is left once so many of its months are over, from month 1 on: one free month, if nothing is."""
    return _paying(replace(project, start=1), {fund: row[elapsed:] for fund, row in by_fund(project).items()})


def still_owed(project: Project, elapsed: int, spent: int) -> int:
    """Its total less what it has spent. That is never under zero, unless income was still to come."""
    rest = project.total_cost - spent
    is_income = (sum(project.costs[elapsed:]) or project.total_cost) < 0
    return min(rest, 0) if is_income else max(rest, 0)


def rescaled(rest: Project, cents: int, *, whole: Project, months: int | None = None) -> Project:
    """With this total, in its own shape or evenly over `months` from month 1.

    Funds share it as they share `rest`, or else the `whole` of which that is left.
    """
    if months is None and cents == rest.total_cost:
        return rest
    costs = _evenly(cents, months) if months else _in_shape(rest.costs or (0,), cents)
    weights = {fund: sum(map(abs, row)) for fund, row in by_fund(rest if any(rest.costs) else whole).items()}
    by_month = [apportioned(each, list(weights.values())) for each in costs] if any(weights.values()) else []
    rows = dict(zip(weights, zip(*by_month, strict=True), strict=True)) if by_month else {"": costs}
    return _paying(replace(rest, start=1) if months else rest, rows)


def repriced(project: Project, inflation: float) -> Project:
    """In next year's prices. What is rounded is the running total, so that the errors do not add up."""
    if not inflation:
        return project
    level = price_levels(inflation, 2)[1:]
    rows = {fund: np.diff(inflated(ints(row).cumsum(), level), prepend=0) for fund, row in by_fund(project).items()}
    return _paying(project, {fund: row.tolist() for fund, row in rows.items()})


def _evenly(cents: int, months: int) -> list[int]:
    return apportioned(cents, [1] * months)


def _in_shape(shape: Sequence[int], cents: int) -> list[int]:
    """Recoveries stay as they are while the spending changes, and the other way round for income."""
    sign = -1 if cents < 0 else 1
    weights, others = [max(sign * each, 0) for each in shape], [min(sign * each, 0) for each in shape]
    if not cents or not any(weights):
        return _evenly(cents, len(shape))
    parts = apportioned(abs(cents) - sum(others), weights)
    return [sign * (part + other) for part, other in zip(parts, others, strict=True)]


def _paying(project: Project, rows: Mapping[str, Sequence[int]]) -> Project:
    """With these amounts by fund and month, without the months at either end that cost nothing."""
    costs = [sum(month) for month in zip(*rows.values(), strict=True)]
    paid = [month for month, cents in enumerate(costs) if cents]
    if not paid:
        return replace(project, costs=tuple(costs), fund_costs={})
    first, last = paid[0], paid[-1]
    funds = {}
    for fund, row in rows.items():
        kept = list(row[first : last + 1])
        kept[0] += sum(row[:first])  # money that only passed from one fund to another
        kept[-1] += sum(row[last + 1 :])
        if any(kept):
            funds[fund] = kept
    return replace(
        project,
        costs=tuple(costs[first : last + 1]),
        fund_costs=funds if any(funds) else {},
        start=project.start and project.start + first,
    )
