"""From one cell to one value. Each reader raises ValueError with what it expected."""

import csv
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from optimizer.model import MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import MAX_TEXT, Cell, fold, label_key, text_of, words_of
from portfolios.spreadsheets.values.amounts import cents_of, number_of
from portfolios.spreadsheets.values.periods import MONTHS, month_of

YES = frozenset({"yes", "y", "true", "t", "x", "1", "sim", "s", "si", "verdadeiro", "verdadero", "✓", "✔", "☑"})
NO = frozenset({"no", "n", "false", "f", "0", "nao", "falso", "☐"})
NOTHING = frozenset({"-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "nan"})
"""What people, and programs, write in a cell that does not apply."""


@dataclass
class Context:
    """What the rest of the file says about how to read a cell."""

    first_year: int
    mark: str = "."
    money_mark: str = "."
    day_first: bool | None = None
    months_per_unit: float = 1
    """Of the duration column."""
    spellings: dict[tuple[str, str], str] = field(
        default_factory=lambda: {("class", "capex"): "CAPEX", ("class", "opex"): "OPEX"}
    )

    def spelled(self, kind: str, label: str) -> str:
        """Labels that differ only in case or spacing are one label, spelled as it first appears."""
        return self.spellings.setdefault((kind, label_key(label)), label)


def text(cell: Cell, _: Context) -> str:
    if len(found := text_of(cell)) > MAX_TEXT:
        raise ValueError(f"the text is longer than the limit of {MAX_TEXT:,} characters")
    return found


def project_number(cell: Cell, context: Context) -> str:
    if isinstance(cell, date):
        raise ValueError("the spreadsheet turned this number into a date; format the column as text and type it again")
    return text(cell, context)


def score(cell: Cell, context: Context) -> float:
    if (value := number_of(cell, context.mark)) < 0:
        raise ValueError("expected a number of 0 or more")
    return abs(float(value))


def amount(cell: Cell, context: Context) -> int:
    return cents_of(cell, context.money_mark)


def whole_months(cell: Cell, context: Context) -> int:
    try:
        value = number_of(
            re.sub(r"(?i) *(months?|mes(es)?|mês)$", "", cell) if type(cell) is str else cell, context.mark
        )
    except ValueError:
        value = None
    if value is None or value != int(value):
        raise ValueError("expected a whole number of months")
    return int(value)


def duration(cell: Cell, context: Context) -> int:
    if context.months_per_unit == 1:
        months = whole_months(cell, context)
    else:
        months = math.ceil(round(float(number_of(cell, context.mark)) * context.months_per_unit, 1))
    if not 1 <= months <= MAX_MONTHS:
        raise ValueError(f"expected a duration from 1 month to the limit of {MAX_YEARS} years")
    return months


def flag(cell: Cell, _: Context) -> bool:
    found = text_of(cell)
    answer = fold(found) if found.isalpha() else re.sub(r"[.,]0+$", "", found)
    if answer not in YES and answer not in NO:
        raise ValueError("expected yes or no")
    return answer in YES


def month(cell: Cell, context: Context) -> int:
    return month_of(cell, context.first_year, context.day_first)


def start_month(cell: Cell, context: Context) -> int:
    if (start := month(cell, context)) < 1:
        raise ValueError(
            f"the plan begins in Jan {context.first_year}; give a later month, or do not read this column as the start"
        )
    return start


def override(cell: Cell, _: Context) -> str:
    if (choice := fold(text_of(cell)).removeprefix("forced").removeprefix("force")) not in (
        "pinned",
        "pin",
        "in",
        "out",
    ):
        raise ValueError("expected pinned, in or out")
    return "pinned" if choice == "pin" else choice


def items(cell: Cell, context: Context) -> tuple[str, ...]:
    """The parts of `2; 7`. A part that holds a semicolon itself stands in quotation marks."""
    found = text(cell, context)
    try:
        parts = next(csv.reader([found], delimiter=";", skipinitialspace=True)) if '"' in found else found.split(";")
    except csv.Error:
        parts = found.split(";")
    return tuple(filter(None, (part.strip() for part in parts)))


def listed(parts: Iterable[str]) -> str:
    """What `items` takes apart again."""
    quoted = (
        part.replace('"', '""').join('""') if re.search('[;"\n]', part) or is_nothing(part) else part for part in parts
    )
    return "; ".join(quoted)


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and cell.lower() in NOTHING


def lags(cell: Cell, context: Context) -> tuple[int, ...]:
    parts = re.split(r";|, ", cell) if isinstance(cell, str) else [cell]
    return tuple(whole_months(part.strip() if isinstance(part, str) else part, context) for part in parts if part != "")


def calendar_months(cell: Cell, _: Context) -> tuple[int, ...]:
    """`12; 1; 2`, `Dec, Jan, Feb` or `Dec-Feb`."""
    months: list[int] = []
    found = re.sub(r"^([0-9]+)[.,]0+$", r"\1", text_of(cell))
    for part in filter(None, re.split(r"[;,|\s]+", re.sub(r"\s*[-–]\s*|\s+to\s+", "-", found))):
        ends = [int(end) if re.fullmatch("[0-9]{1,2}", end) else MONTHS.get(fold(end), 0) for end in part.split("-")]
        if len(ends) > 2 or not all(1 <= end <= 12 for end in ends):
            raise ValueError("expected calendar months such as 12; 1; 2")
        months += [(ends[0] + step - 1) % 12 + 1 for step in range((ends[-1] - ends[0]) % 12 + 1)]
    return tuple(dict.fromkeys(months))


def months_per_unit(header: str) -> float:
    """`Duration (years)` counts in twelves."""
    units = {"years yrs anos": 12, "quarters trimestres": 3, "weeks semanas": 12 / 52, "days dias": 12 / 365}
    return next((months for names, months in units.items() if set(names.split()) & set(words_of(header))), 1)
