"""Sources and uses, as the lines of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer.analysis import FundAccount, SourcesAndUses


class FundLine(NamedTuple):
    label: str
    cells: list[tuple[str, bool]]
    """By year and then for all years: the amount, and whether it is an overdraft."""


@dataclass(frozen=True)
class FundsTable:
    funding: SourcesAndUses
    figure: Callable[[int], str]

    def blocks(self) -> Iterator[tuple[str, list[FundLine]]]:
        """The funds that have a limit come first, and then the largest."""
        for fund in sorted(self.funding.funds, key=lambda fund: (not _has_limit(fund), -fund.total_drawn)):
            if lines := self._lines(fund):
                yield fund.name, lines
        if any(no_fund := self.funding.no_fund):
            yield _("No fund"), [self._line(_("Spend"), [*no_fund, sum(no_fund)])]

    @property
    def total(self) -> FundLine:
        return self._line(_("Spend"), [*self.funding.spend, sum(self.funding.spend)])

    def _lines(self, fund: FundAccount) -> list[FundLine]:
        drawn, budgets = self._line(_("Drawn"), [*fund.drawn, fund.total_drawn]), [*fund.budget, fund.total_budget]
        if not _has_limit(fund):
            return [drawn] if any(fund.drawn) else []
        left = self._line(_("Left"), [*fund.left, fund.total_left], is_balance=True)
        return [self._line(_("Budget"), budgets), drawn, left]

    def _line(self, label: str, amounts: Sequence[int | None], *, is_balance: bool = False) -> FundLine:
        return FundLine(label, [(self._text(cents), is_balance and (cents or 0) < 0) for cents in amounts])

    def _text(self, cents: int | None) -> str:
        return "" if cents is None else self.figure(cents) if cents else "–"


def _has_limit(fund: FundAccount) -> bool:
    return {*fund.budget, fund.total_budget} != {None}
