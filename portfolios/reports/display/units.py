"""What a figure is counted in, and so how it reads in a table, a chart, a file and a script."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self

from django.utils.translation import gettext as _

from portfolios.reports.display import formats

FINE_BELOW = 0.01
"""A smaller percentage gets four decimals: one project among thousands would otherwise read as nothing."""


@dataclass(frozen=True)
class Unit:
    """A plain number."""

    decimals: int = 2

    def figure(self, raw: Any) -> Decimal | float:
        """What is plotted, and written to files."""
        return float(raw) if self.decimals else int(raw)

    def text(self, raw: Any) -> str:
        return formats.number(raw, self.decimals)

    def short(self, raw: Any) -> str:
        return formats.headline(raw) if self.decimals else self.text(raw)

    def difference(self, raw: Any) -> str:
        return formats.signed(self.text(raw))

    def change(self, raw: Any, base: Any) -> str:
        """To stand beside the two `short` figures."""
        return formats.percent_over(raw, base)

    @property
    def sign(self) -> str:
        return ""

    def heading(self, name: str) -> str:
        """For a file, whose cells are bare figures."""
        return f"{name} ({self.sign})" if self.sign else name

    def data(self) -> dict[str, Any]:
        """For `static/js/format.js`. A raw figure times `factor` is the one to show."""
        return {"factor": 1, "decimals": self.decimals}


NUMBER, COUNT = Unit(), Unit(decimals=0)


@dataclass(frozen=True, kw_only=True)
class Money(Unit):
    """Raw figures are cents of the plan's own units."""

    currency: str = ""
    units: int = 1

    @classmethod
    def of(cls, plan: formats.Denominated) -> Self:
        return cls(currency=plan.currency, units=plan.units)

    def figure(self, raw: Any) -> Decimal:
        return Decimal(int(raw) * self.units).scaleb(-2)

    def text(self, raw: Any) -> str:
        return formats.rounded_money(raw, self)

    def short(self, raw: Any) -> str:
        return formats.short_money(raw, self)

    @property
    def sign(self) -> str:
        return self.currency

    def data(self) -> dict[str, Any]:
        prefix = formats.money(0, self).removesuffix("0")
        return {"factor": self.units / 100, "units": self.units, "prefix": prefix, "isMoney": True}


@dataclass(frozen=True, kw_only=True)
class Share(Unit):
    """For what means nothing by itself: a percentage of `whole`."""

    whole: float

    def figure(self, raw: Any) -> float:
        return round(raw * self._factor, 6)

    def text(self, raw: Any) -> str:
        return f"{self._percentage(raw)}%"

    def short(self, raw: Any) -> str:
        return f"{formats.number(self.figure(raw), 1)}%"

    def difference(self, raw: Any) -> str:
        return _("%s points") % formats.signed(self._percentage(raw))

    def change(self, raw: Any, base: Any) -> str:
        points = round(self.figure(raw), 1) - round(self.figure(base), 1)
        return _("%s points") % formats.signed(formats.number(points, 1))

    @property
    def sign(self) -> str:
        return "%"

    def data(self) -> dict[str, Any]:
        return {"factor": self._factor, "decimals": self.decimals, "fineBelow": FINE_BELOW, "suffix": "%"}

    @property
    def _factor(self) -> float:
        return 100 / self.whole if self.whole > 0 else 0

    def _percentage(self, raw: Any) -> str:
        figure = self.figure(raw)
        return formats.number(figure, 4 if 0 < abs(figure) < FINE_BELOW else self.decimals)


def value_unit(full_value: float | None) -> Unit:
    """From what is stored with a portfolio or a run: None where the value is shown as it is."""
    return NUMBER if full_value is None else Share(whole=full_value)
