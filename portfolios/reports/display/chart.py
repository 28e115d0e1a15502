"""A chart as plain data. The browser's adapter draws it, and the same data makes its table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from portfolios.reports.display.units import NUMBER, Unit

ACCENT, MUTED, INK = "#0f766e", "#64748b", "#1e293b"
CLASS_COLOURS = {"CAPEX": "#d9531e", "OPEX": "#2563b8"}
PALETTE = (ACCENT, "#7c3aed", "#a16207", "#be185d", "#4d7c0f", "#0e7490")

Values = Sequence[float | None]
Style = Literal["bar", "line", "thin", "dashed", "limit", "point", "band", "table"]
"""Bars stack. A `table` series is not drawn, and a `band` runs up from the series before it."""


@dataclass(frozen=True)
class Series:
    name: str
    values: Values
    style: Style = "line"
    colour: str = ACCENT


@dataclass(frozen=True, kw_only=True)
class Chart:
    id: str
    title: str
    period_name: str
    periods: Sequence[str]
    series: Sequence[Series]
    unit: Unit = NUMBER
    periods_in_year: int = 1
    x: Sequence[float] = field(default_factory=list)
    """Where the periods lie on a numeric axis; without it they are evenly spaced."""
    x_unit: str = ""
    from_zero: bool = True

    def data(self) -> dict[str, Any]:
        drawn = [vars(one) | {"values": [v and float(self.unit.figure(v)) for v in one.values]} for one in self.series]
        return {
            "title": self.title,
            "periods": list(self.periods),
            "periodsInYear": self.periods_in_year,
            "unit": self.unit.data(),
            "x": list(self.x),
            "xUnit": self.x_unit,
            "fromZero": self.from_zero,
            "series": drawn,
        }

    def rows(self) -> list[list[Any]]:
        """Its table for a file, header first. Money is Decimal."""
        return self._table(self.unit.heading, self.unit.figure)

    def text_rows(self) -> list[list[Any]]:
        return self._table(str, self.unit.text)

    def _table(self, heading: Callable[[str], str], cell: Callable[[float], object]) -> list[list[Any]]:
        columns = [[None if value is None else cell(value) for value in one.values] for one in self.series]
        header = [self.period_name, *(heading(one.name) for one in self.series)]
        return [header, *map(list, zip(self.periods, *columns, strict=True))]


def class_colours(names: Sequence[str]) -> dict[str, str]:
    others = [name for name in names if name not in CLASS_COLOURS]
    return CLASS_COLOURS | {name: PALETTE[(place + 1) % len(PALETTE)] for place, name in enumerate(others)}
