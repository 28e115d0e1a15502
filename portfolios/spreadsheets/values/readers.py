"""One reader for each kind of value. Each takes a cell and its `Context`, and may raise a `CellError`."""

import math
import re
from dataclasses import dataclass, field
from datetime import date

from optimizer.messages import Template
from optimizer.model import MAX_MONTHS, MAX_YEARS, Calendar
from optimizer.rolling import STATUSES
from portfolios.spreadsheets.cells import MAX_TEXT, Cell, fold, label_key, text_of, words_of
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.formats import Percentage
from portfolios.spreadsheets.values.amounts import cents_of, number_of, readings
from portfolios.spreadsheets.values.fiscal_years import FiscalYears
from portfolios.spreadsheets.values.lists import split_list
from portfolios.spreadsheets.values.periods import MONTHS, QUARTER, YEAR, month_of, months_until, period_of

_LONG_TEXT = Template("cell.long_text", "the text is longer than the limit of {most:whole} characters")
_NUMBER_AS_DATE = Template(
    "cell.number_as_date", "the spreadsheet turned this number into a date; format the column as text and type it again"
)
_NEGATIVE = Template("cell.negative", "expected a number of 0 or more")
_NEGATIVE_SCORE = Template("cell.negative_score", "expected a number of 0 or more, unless it is a net present value")
_NOT_WHOLE = Template("cell.not_whole", "expected a whole number")
_NOT_WHOLE_MONTHS = Template("cell.not_whole_months", "expected a whole number of months")
_BAD_DURATION = Template("cell.bad_duration", "expected a duration from 1 month to the limit of {years} years")
_NO_FLAG = Template("cell.no_flag", "expected yes or no")
BEFORE_THE_PLAN = Template(
    "cell.before_the_plan",
    "the plan begins in {month:month}; give a later month, or do not read this column as the start",
)
_NO_MONTH_OF_YEAR = Template("cell.no_month_of_year", "expected a month from 1 to 12, or its name")
_STRAY_DATE = Template(
    "cell.stray_date", "this is long before the other dates and the plan, which begins in {month:month}; correct it"
)
_NO_STATUS = Template("cell.no_status", "expected done, under way, not started or cancelled")
_NO_OVERRIDE = Template("cell.no_override", "expected pinned, in or out")
_NO_CALENDAR_MONTHS = Template("cell.no_calendar_months", "expected calendar months such as 12; 1; 2")

YES = frozenset(
    {
        "yes",
        "y",
        "true",
        "t",
        "x",
        "1",
        "oui",
        "vrai",
        "ja",
        "wahr",
        "vero",
        "sim",
        "s",
        "si",
        "verdadeiro",
        "verdadero",
        "✓",
        "✔",
        "☑",
    }
)
NO = frozenset({"no", "n", "false", "f", "0", "non", "faux", "nein", "falsch", "nao", "falso", "☐"})
DONE, UNDER_WAY, NOT_STARTED, CANCELLED = STATUSES
_STATUSES = {
    **dict.fromkeys(("done", "complete", "completed", "finished"), DONE),
    **dict.fromkeys(("underway", "inprogress", "started", "ongoing"), UNDER_WAY),
    **dict.fromkeys(("notstarted", "planned"), NOT_STARTED),
    **dict.fromkeys(("cancelled", "canceled"), CANCELLED),
}
_OVERRIDES = {"pinned": "pinned", "pin": "pinned", "in": "in", "out": "out"}
_MONTHS_PER_UNIT = {
    ("years", "yrs", "anos", "ans", "annees", "jahre", "anni"): YEAR,
    ("quarters", "trimestres"): QUARTER,
    ("weeks", "semanas", "semaines", "wochen", "settimane"): YEAR / 52,
    ("days", "dias", "jours", "tage", "giorni"): YEAR / 365,
}


@dataclass
class Context:
    """What the rest of the file says about how to read a cell."""

    calendar: Calendar
    mark: str = "."
    money_mark: str = "."
    day_first: bool | None = None
    months_per_unit: float = 1
    """Of the duration column."""
    delay: int = 0
    """How many months later the plan begins than the one for which the file was written."""
    earliest_start: int = -MAX_MONTHS
    """A start before this month is a slip of the hand."""
    is_npv: bool = False
    """The scores are net present values, and so may be negative."""
    fiscal: FiscalYears = field(default_factory=FiscalYears)
    spellings: dict[tuple[str, str], str] = field(
        default_factory=lambda: {("class", "capex"): "CAPEX", ("class", "opex"): "OPEX"}
    )

    def spelled(self, kind: str, label: str) -> str:
        """Labels that differ only in case or spacing are one label, spelled as it first appears."""
        return self.spellings.setdefault((kind, label_key(label)), label)


def text(cell: Cell, _: Context) -> str:
    if len(found := text_of(cell)) > MAX_TEXT:
        raise CellError(_LONG_TEXT(most=MAX_TEXT))
    return found


def project_number(cell: Cell, context: Context) -> str:
    if isinstance(cell, date):
        raise CellError(_NUMBER_AS_DATE())
    return text(cell, context)


def _figure(cell: Cell, context: Context) -> float:
    """With or without a percent sign. Adding 0 turns -0 into 0."""
    if type(cell) is str and len(cell) < 14 and cell.isascii() and cell.replace(context.mark, "", 1).isdigit():
        return float(cell.replace(",", "."))
    return float(number_of(cell.removesuffix("%").rstrip() if isinstance(cell, str) else cell, context.mark)) + 0


def score(cell: Cell, context: Context) -> float:
    if (value := _figure(cell, context)) < 0:
        raise CellError(_NEGATIVE())
    return value


def project_score(cell: Cell, context: Context) -> float:
    if (value := _figure(cell, context)) < 0 and not context.is_npv:
        raise CellError(_NEGATIVE_SCORE(), "score")
    return value


def percent(cell: Cell, context: Context) -> float:
    """`3`, `3%` and a cell that shows 3% are all 3."""
    if isinstance(cell, Percentage):
        return round(100 * cell, 10)
    return _figure(cell, context)


def rate(cell: Cell, context: Context) -> float:
    """A percentage that stands alone. None reaches a thousand, so a comma in it is a decimal one."""
    return percent(cell.replace(",", ".") if isinstance(cell, str) else cell, context)


def is_label(cell: Cell) -> bool:
    """Whether it is words, and no mistyped number."""
    return isinstance(cell, str) and not any(map(str.isdigit, cell)) and not readings(cell)


def amount(cell: Cell, context: Context) -> int:
    return cents_of(cell, context.money_mark)


def count(cell: Cell, context: Context) -> int:
    number = number_of(cell, context.mark)
    if number != int(number):
        raise CellError(_NOT_WHOLE())
    return int(number)


def whole_months(cell: Cell, context: Context) -> int:
    if isinstance(cell, str):
        cell = re.sub(r"(?i) *(months?|mes(es)?|mês)$", "", cell)
    try:
        return count(cell, context)
    except CellError:
        raise CellError(_NOT_WHOLE_MONTHS()) from None


def lead_time(cell: Cell, context: Context) -> int:
    """A month by its date, or by its count in the plan for which the file was written."""
    try:
        months = whole_months(cell, context)
    except CellError:
        if not period_of(cell, day_first=True):
            raise
        return max(month(cell, context), 0)
    return max(months - context.delay, 0) if months > 0 else months


def duration(cell: Cell, context: Context) -> int:
    """In the unit that its header names."""
    if context.months_per_unit == 1:
        return duration_in_months(cell, context)
    months = float(number_of(cell, context.mark)) * context.months_per_unit
    return duration_in_months(math.ceil(round(months, 1)), context)


def duration_in_months(cell: Cell, context: Context) -> int:
    months = whole_months(cell, context)
    if not 1 <= months <= MAX_MONTHS:
        raise CellError(_BAD_DURATION(years=MAX_YEARS))
    return months


def flag(cell: Cell, _: Context) -> bool:
    found = text_of(cell)
    answer = fold(found) if found.isalpha() else re.sub(r"[.,]0+$", "", found)
    if answer not in YES and answer not in NO:
        raise CellError(_NO_FLAG())
    return answer in YES


def month(cell: Cell, context: Context) -> int:
    return month_of(cell, context.calendar, context.day_first)


def start_month(cell: Cell, context: Context) -> int:
    """A year or a quarter stands for its first month. Work may have begun before the plan, but not ages before."""
    start, _ = _months_of(cell, context)
    if start < context.earliest_start:
        raise CellError(_STRAY_DATE(month=context.calendar.date(1)))
    return start


def finish_month(cell: Cell, context: Context) -> int:
    _, last = _months_of(cell, context)
    return last


def _months_of(cell: Cell, context: Context) -> tuple[int, int]:
    period = period_of(cell, context.day_first)
    if period and not period.label and (period.months > 1 or period.is_fiscal):
        first = context.fiscal.placed(period).month_in(context.calendar)
        return first, first + period.months - 1
    return (named := month(cell, context)), named


def work_status(cell: Cell, _: Context) -> str:
    if (status := _STATUSES.get(fold(text_of(cell)))) is None:
        raise CellError(_NO_STATUS())
    return status


def requested_month(cell: Cell, context: Context) -> int:
    """A request that has passed asks for the first month."""
    return max(_months_of(cell, context)[0], 1)


def month_of_year(cell: Cell, _: Context) -> int:
    """`7` or `July`."""
    found = text_of(cell)
    if (
        number := int(found) if re.fullmatch("[0-9]{1,2}", found) else MONTHS.get(fold(found), 0)
    ) not in MONTHS.values():
        raise CellError(_NO_MONTH_OF_YEAR())
    return number


def freeze_month(cell: Cell, context: Context) -> int:
    """A freeze that was over before a delayed plan begins holds nothing."""
    frozen = month(cell, context)
    return 1 if 1 - context.delay <= frozen < 1 else frozen


def override(cell: Cell, _: Context) -> str:
    choice = fold(text_of(cell)).removeprefix("forced").removeprefix("force")
    if choice not in _OVERRIDES:
        raise CellError(_NO_OVERRIDE())
    return _OVERRIDES[choice]


def items(cell: Cell, context: Context) -> tuple[str, ...]:
    return split_list(text(cell, context))


def lags(cell: Cell, context: Context) -> tuple[int, ...]:
    if not isinstance(cell, str):
        return (whole_months(cell, context),)
    return tuple(whole_months(part.strip(), context) for part in re.split(r";|, ", cell) if part)


def calendar_months(cell: Cell, _: Context) -> tuple[int, ...]:
    """`12; 1; 2`, `Dec, Jan, Feb` or `Dec-Feb`."""
    months: list[int] = []
    found = re.sub(r"^([0-9]+)[.,]0+$", r"\1", text_of(cell))
    found = re.sub(r"\s*[-–]\s*|\s+to\s+", "-", found)
    for part in filter(None, re.split(r"[;,|\s]+", found)):
        ends = [int(end) if re.fullmatch("[0-9]{1,2}", end) else MONTHS.get(fold(end), 0) for end in part.split("-")]
        if len(ends) > 2 or not all(1 <= end <= YEAR for end in ends):
            raise CellError(_NO_CALENDAR_MONTHS())
        season = Calendar(first_year=0, year_starts=ends[0])
        length = months_until(ends[-1], after=ends[0] - 1)
        months += map(season.month_of_year, range(1, length + 1))
    return tuple(dict.fromkeys(months))


def months_per_unit(header: str) -> float:
    """`Duration (years)` counts in twelves."""
    found = set(words_of(header))
    return next((months for names, months in _MONTHS_PER_UNIT.items() if found.intersection(names)), 1)
