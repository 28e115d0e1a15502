"""What the user may say about a file, where a guess is wrong or impossible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from optimizer.messages import Template
from optimizer.model import FIRST_YEARS, MAX_MONTHS, MAX_YEARS, MONTHS_PER_YEAR, Criterion
from portfolios.spreadsheets.errors import refusal

_BAD_FIRST_YEAR = Template("options.bad_first_year", "The first year must be from {least} to {most}, not {value}.")
_BAD_YEARS = Template("options.bad_years", "The horizon in years must be from {least} to {most}, not {value}.")
_BAD_DURATION = Template("options.bad_duration", "The duration in months must be from {least} to {most}, not {value}.")
_BAD_YEAR_START = Template(
    "options.bad_year_start", "The month in which a year starts must be from {least} to {most}, not {value}."
)
_BAD_UNITS = Template("options.bad_units", "The units must be 1 or more, not {value}.")
_BAD_DECIMAL = Template("options.bad_decimal", "The decimal mark must be a point or a comma.")
_RANGES = {
    "first_year": (FIRST_YEARS, _BAD_FIRST_YEAR),
    "years": (range(1, MAX_YEARS + 1), _BAD_YEARS),
    "duration": (range(1, MAX_MONTHS + 1), _BAD_DURATION),
    "year_starts": (range(1, MONTHS_PER_YEAR + 1), _BAD_YEAR_START),
}

SINGLE_COST = "none"
"""The choice of `periods` that takes the costs from one column."""


@dataclass(frozen=True)
class ScoreAnswer:
    """The answer to the wizard's question about the score. Whatever is blank is proposed."""

    kind: str = ""
    """`benefit`, `priority`, `npv`, `rank`, `categories`, `criteria` or `none`."""
    columns: Sequence[str] = ()
    points: Mapping[str, float] = field(default_factory=dict)
    """Of the categories."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is left blank is guessed. `ReadOptions(**asdict(options))` survives a trip through JSON."""

    sheet: str = ""
    sheets: Sequence[str] = ()
    """Several, to be read as one plan."""
    all_sheets: bool = False
    header_row: int | None = None
    """From 1. Of a header on two rows, the lower one."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of each field; a blank header says that the file has no such column. `A + B` joins two as an id."""
    only: Mapping[str, str] = field(default_factory=dict)
    """By header, the label that a row must have to be read. A blank says that all are meant."""
    add_repeats: bool = False
    """Rows with the same project number add up."""
    periods: str = ""
    """Which series of period columns holds the costs, by its name."""
    first_year: int | None = None
    years: int | None = None
    duration: int | None = None
    """Months over which a single cost is spread, where the row does not say."""
    equal_risk: bool = False
    score_optional: bool = False
    """A file that has no scores is read as equal priorities, and not asked about."""
    criteria: Sequence[Criterion] = ()
    score: str = ""
    """What the scores mean, as `Problem.score`."""
    year_starts: int | None = None
    years_named_by_start: bool = False
    """`FY2028` and `2028` begin in 2028, and do not end in it."""
    currency: str | None = None
    units: int | None = None
    budget: str = ""
    """One limit on all spend in each year, as typed: `900M`, or `900 M a year for 5 years`."""
    decimal: str = ""
    encoding: str = ""
    skip_bad_rows: bool = False
    proposes: bool = False
    """The user will see and confirm the result, so the score, the currency and the units may be proposed."""
    score_answer: ScoreAnswer = field(default_factory=ScoreAnswer)

    def __post_init__(self) -> None:
        criteria = (Criterion(**each) if isinstance(each, Mapping) else each for each in self.criteria)
        object.__setattr__(self, "criteria", tuple(criteria))
        object.__setattr__(self, "sheets", tuple(self.sheets))
        if isinstance(answer := self.score_answer, Mapping):
            object.__setattr__(self, "score_answer", ScoreAnswer(**answer))

    @property
    def names_a_score(self) -> bool:
        return bool(self.equal_risk or self.criteria or self.columns.get("risk") or self.columns.get("rank"))

    def check(self) -> None:
        for option, (allowed, complaint) in _RANGES.items():
            value = getattr(self, option)
            if value is not None and value not in allowed:
                raise refusal(complaint(least=allowed[0], most=allowed[-1], value=value), option)
        if self.units is not None and self.units < 1:
            raise refusal(_BAD_UNITS(value=self.units), "units")
        if self.decimal not in ("", ".", ","):
            raise refusal(_BAD_DECIMAL(), "decimal")
