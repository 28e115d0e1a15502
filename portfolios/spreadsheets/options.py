"""What the user may say about a file, where a guess is wrong or impossible."""

from collections.abc import Mapping
from dataclasses import dataclass, field

SINGLE_COST = "none"
"""The choice of `periods` that takes the costs from one column."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is left blank is guessed. `ReadOptions(**asdict(options))` survives a trip through JSON."""

    sheet: str = ""
    header_row: int | None = None
    """From 1. Of a header on two rows, the lower one."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of each field; a blank header says that the file has no such column."""
    periods: str = ""
    """Which series of period columns holds the costs, by its name."""
    first_year: int | None = None
    years: int | None = None
    duration: int | None = None
    """Months over which a single cost is spread, where the row does not say."""
    equal_risk: bool = False
    decimal: str = ""
    encoding: str = ""
    skip_bad_rows: bool = False
