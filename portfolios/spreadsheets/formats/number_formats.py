"""What a stored number means. To a workbook, a date, a percentage and the id 007 are all numbers with a format."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from portfolios.spreadsheets.cells import Cell

_DAY_SECONDS = 86_400
_LAST_DAY = 2_950_000  # late in the 9900s, by either date system
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|standard|est[aá]ndar')

# ECMA-376 18.8.30. A file gives only the id of these. From 27 on they vary with the language, but not in kind.
_BUILT_IN = {
    **dict.fromkeys([9, 10, 67, 68], "0%"),
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), *range(34, 37), *range(50, 59)], "d/m/y"),
    **dict.fromkeys([*range(71, 75), 77, 81], "d/m/y"),
    **dict.fromkeys([*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80], "h:mm"),
    **dict.fromkeys([46, 79], "[h]:mm"),
}


class Percentage(float):
    """A number that its cell shows as a percentage: 50% is `Percentage(0.5)`. In all else it is that float."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class NumberFormat:
    is_date: bool = False
    is_time: bool = False
    is_duration: bool = False
    is_percentage: bool = False
    is_scaled: bool = False
    """Shown in thousands or millions. The cell holds the full amount all the same."""
    digits: int = 0
    """To which an id is padded with zeros."""

    def cell(self, number: float, *, in_1904: bool = False) -> Cell:
        if self.is_percentage:
            return Percentage(number)
        if self.digits and number >= 0 and float(number).is_integer():
            return f"{int(number):0{self.digits}}"
        if abs(number) < _LAST_DAY:
            if self.is_duration or (self.is_time and 0 <= number < 1):
                return clock(number * _DAY_SECONDS)
            if (self.is_date or self.is_time) and number >= 1:
                return _day(number, in_1904)
        return number


PLAIN = NumberFormat()


def built_in(identifier: int) -> NumberFormat:
    return number_format(_BUILT_IN.get(identifier, ""))


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    """The meaning of a code such as `#,##0.00 "USD"`, by its section for positive numbers."""
    if re.fullmatch("00+", code):
        return NumberFormat(digits=len(code))
    signs = _LITERAL.sub("", code[:255].lower()).partition(";")[0]
    if re.search("[0#?]", re.sub(r"(?<=[s\]])[.,]0+", "", signs)):  # digits, other than those of a part of a second
        return NumberFormat(is_percentage="%" in signs, is_scaled=bool(re.search("[0#?],+(?![0#?,])", signs)))
    if "[" in signs:
        return NumberFormat(is_duration=True)
    if re.search("[hs]", signs) and not re.search("[dy]|mmm", signs):
        return NumberFormat(is_time=True)
    return NumberFormat(is_date=bool(re.search("[dmy]", signs)))


def clock(seconds: float) -> str:
    """A time or a duration as text, since as a number of days it could pass for an amount."""
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{second:02}"


def iso_day(text: str) -> date | None:
    """The day of a moment such as `2027-03-01T09:30:00`."""
    try:
        return date.fromisoformat(text.strip()[:10])
    except ValueError:
        return None


def _day(serial: float, in_1904: bool) -> date:
    days = int(serial + 0.0005 / _DAY_SECONDS)  # arithmetic can leave midnight a hair short
    if in_1904:
        return date(1904, 1, 1) + timedelta(days)
    return date(1899, 12, 30) + timedelta(days + (days < 60))  # Excel counts a 29 February 1900, as day 60
