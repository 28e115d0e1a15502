"""What the name of a budget row means."""

from collections.abc import Container, Iterable, Sequence
from enum import Enum, auto
from typing import TypeVar

from optimizer.model.project import Project
from optimizer.model.scoring import cells_of, numbers_in

TOTAL = "TOTAL"
AREA_PREFIX = "Area: "
FUND_PREFIX = "Fund: "
MINIMUM_PREFIX = "Min: "
TARGET_PREFIX = "Target: "

_Fund = TypeVar("_Fund", str, int)


class RowKind(Enum):
    CAP = auto()
    """On a class, `TOTAL`, an area, or the projects with a value in a kept column, as in `Ward: 12`."""
    FUND = auto()
    MINIMUM = auto()
    """On the spend of any row that could be a cap."""
    TARGET = auto()
    """On the sum of a kept column. Its amounts are hundredths, as those of money are."""

    @property
    def is_floor(self) -> bool:
        return self in (RowKind.MINIMUM, RowKind.TARGET)


_PREFIXES = {FUND_PREFIX: RowKind.FUND, MINIMUM_PREFIX: RowKind.MINIMUM, TARGET_PREFIX: RowKind.TARGET}


def row_kind(name: str, classes: Container[str] = ()) -> tuple[RowKind, str]:
    """With the fund, row or column that it is about. The name of one of the plan's `classes` is always that class."""
    for prefix, kind in _PREFIXES.items():
        if name.startswith(prefix) and name not in classes:
            return kind, name.removeprefix(prefix)
    return RowKind.CAP, name


def deliveries(column: str, projects: Sequence[Project]) -> list[int | None]:
    """What each project delivers toward a target, in hundredths. A blank is 0, and text is None."""
    cells = cells_of(column, projects)
    pairs = zip(cells, numbers_in(cells), strict=True)
    return [0 if not text.strip(" -") else None if number is None else round(100 * number) for text, number in pairs]


def choice_groups(choices: Iterable[Iterable[_Fund]]) -> list[set[_Fund]]:
    """The funds that choices tie together, directly or not."""
    groups: list[set[_Fund]] = []
    for choice in choices:
        funds = set(choice)
        touched = [group for group in groups if group & funds]
        if funds:
            groups = [group for group in groups if group not in touched] + [funds.union(*touched)]
    return groups
