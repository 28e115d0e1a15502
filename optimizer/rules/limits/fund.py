"""Each year's spend can be paid from the funds.

That is so exactly when every set of funds can pay what the other funds may not (the max-flow min-cut theorem). Only
sets that a choice ties together need a limit: any other is kept whenever its parts are.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import FUND_PREFIX, Bools, Ints, Problem, RowKind, choice_groups
from optimizer.rules.budget_spans import Spans, spans_of
from optimizer.rules.funding import Funding
from optimizer.rules.shapes import Constraint, Limit, Tier

_OVER = Template(
    "fund.over",
    "The funds {funds:list} together are {amount:money} overdrawn in {year}",
    one="The fund {funds:list} is {amount:money} overdrawn in {year}",
)
_OVER_SO_FAR = Template("fund.over_so_far", "The fund {fund} is {amount:money} overdrawn up to {year}")
_SHORT = Template(
    "fund.short",
    "needs {amount:money} more in {year} than the funds {funds:list} have left",
    one="needs {amount:money} more in {year} than the fund {funds:list} has left",
)
_SHORT_SO_FAR = Template("fund.short_so_far", "needs {amount:money} more by {year} than the fund {fund} has left")


@dataclass(frozen=True, kw_only=True, eq=False)
class _FundLimit(Limit):
    funding: Funding
    among: Bools

    def reported_rows(self, starts: Ints, exceeded: Ints) -> Ints:
        """Sets overlap, so only those that make up the money that is really missing count."""
        if not len(exceeded) or not self.funding.shares[self.funding.has_choice][:, self.among].any():
            return exceeded
        is_short, years = self.funding.draws(starts)[1], self.funding.problem.calendar.year_of(self.last)
        return exceeded[[self._is_part_of(is_short[:, years[row]]) for row in exceeded]]

    def _is_part_of(self, is_short: Bools) -> bool:
        funds = set(np.flatnonzero(self.among).tolist())
        return funds in _parts(self.funding, is_short) or (len(funds) == 1 and not is_short.any())


def constraints(problem: Problem) -> Iterator[Constraint]:
    if limited := set(problem.rows_of(RowKind.FUND).values()):
        funding = Funding(problem)
        for group in _parts(funding, funding.among(limited)):
            for size in range(1, len(group) + 1):
                for columns in combinations(sorted(group), size):
                    among = np.isin(np.arange(len(funding.funds)), columns)
                    if len(_parts(funding, among)) == 1:
                        yield from _limits(funding, among)


def _parts(funding: Funding, among: Bools) -> list[set[int]]:
    """The columns of these funds, in the groups that choices tie together when all other funds pay what they may."""
    payees = funding.payees(among)
    choices = np.unique((funding.shares[payees[funding.has_choice[payees]]] > 0) & among, axis=0)
    singles = ([column] for column in np.flatnonzero(among).tolist())
    return choice_groups([*singles, *(np.flatnonzero(funds).tolist() for funds in choices)])


def _limits(funding: Funding, among: Bools) -> Iterator[Limit]:
    problem, funds = funding.problem, [fund for fund, is_in in zip(funding.funds, among, strict=True) if is_in]
    rows = [FUND_PREFIX + fund for fund in funds]
    by_year = zip(*(problem.budgets[name] for name in rows), strict=True)
    amounts = [None if None in year else sum(year) for year in by_year]
    for spans in spans_of(amounts, problem.all_years.get(rows[0]), carries_over=problem.carry_over):
        yield _limit(funding, among, funds, spans)


def _limit(funding: Funding, among: Bools, funds: list[str], spans: Spans) -> Limit:
    problem, members = funding.problem, funding.payees(among)

    def said(yearly: Template, so_far: Template, row: int, cents: int) -> Message:
        facts = {"year": spans.label(problem, row), "amount": problem.amount(cents)}
        return (
            so_far(fund=funds[0], **facts) if spans.kind == "so far" else yearly(funds=funds, count=len(funds), **facts)
        )

    (first, last), (load, is_exact) = spans.months(problem), funding.load(among, members)
    return _FundLimit(
        funding=funding,
        among=among,
        rule="fund",
        name=spans.name(problem, FUND_PREFIX + " + ".join(funds)),
        is_money=True,
        tier=Tier.BUDGET,
        is_plan_wide=True,
        budgets=() if spans.kind == "all years" else tuple(FUND_PREFIX + fund for fund in funds),
        members=members,
        load=load,
        exact=None if is_exact else lambda places, starts: funding.least_paid(among, members[places], starts),
        first=first,
        last=last,
        capacity=spans.amounts,
        excess=lambda row, cents: said(_OVER, _OVER_SO_FAR, row, cents),
        shortage=lambda row, cents: said(_SHORT, _SHORT_SO_FAR, row, cents),
    )
