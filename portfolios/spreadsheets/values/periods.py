"""Months, quarters and years as people write them, in headers and in cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from optimizer.model import FIRST_YEARS
from portfolios.spreadsheets.cells import Cell, clean, shortened, text_of, words_of

_MONTH_WORDS = (
    "jan january janeiro ene enero",
    "feb february fev fevereiro febrero",
    "mar march marco marzo",
    "apr april abr abril",
    "may mai maio mayo",
    "jun june junho junio",
    "jul july julho julio",
    "aug august ago agosto",
    "sep sept september set setembro septiembre setiembre",
    "oct october out outubro octubre",
    "nov november novembro noviembre",
    "dec december dez dezembro dic diciembre",
)
MONTHS = {word: month for month, names in enumerate(_MONTH_WORDS, 1) for word in names.split()}

_YEAR = r"(?P<year>(?:19|2[0-3])[0-9]{2})"
_SHORT = r"(?P<year>[0-9]{2})"
_NAME = rf"(?P<name>{'|'.join(MONTHS)})"
_MONTH = r"(?P<month>0?[1-9]|1[0-2])"
_DAY = r"(?:0?[1-9]|[12][0-9]|3[01])"
_QUARTER = r"(?:q|qtr|quarter|t|trimestre) (?P<quarter>[1-4])"
_HALF = r"(?:h|half|semestre) (?P<half>[12])"
_FISCAL = r"(?:fy|sfy|ffy|cy)"
_EITHER_ORDER = rf"(?P<first>{_DAY}) (?P<second>{_DAY}) (?P<year>(?:19|2[0-3])?[0-9]{{2}})"
# Tried in order on the words of the text, joined by single spaces.
_FORMS = [
    re.compile(rf"(?:^| ){form}(?: |$)")
    for form in (
        rf"{_YEAR} {_MONTH} {_DAY}(?: t)?(?: [0-9]+){{0,4}}(?: z)?",
        rf"{_EITHER_ORDER}(?: [0-9]+){{0,3}}(?: [ap]m)?",
        rf"(?:{_DAY} (?:de )?)?{_NAME} (?:{_DAY} |de |del |{_FISCAL} )?{_YEAR}",
        rf"{_YEAR} {_NAME}",
        rf"(?:{_DAY} )?{_NAME} (?:{_FISCAL} )?{_SHORT}",
        rf"(?P<quarter>[1-4]) [qt] (?:{_FISCAL} )?(?P<year>(?:20)?[0-9]{{2}})",
        rf"{_HALF} (?:{_FISCAL} )?{_YEAR}",
        rf"{_YEAR} {_HALF}",
        rf"{_QUARTER} (?:{_FISCAL} )?(?P<year>(?:20)?[0-9]{{2}})",
        rf"(?:{_FISCAL} )?(?P<year>(?:20)?[0-9]{{2}}) {_QUARTER}",
        rf"{_YEAR} (?P<next>(?:20|21)?[0-9]{{2}})",
        rf"{_YEAR} (?:m )?{_MONTH}",
        rf"{_MONTH} {_YEAR}",
        rf"{_YEAR}(?P<month>0[1-9]|1[0-2])",
        rf"{_FISCAL} {_SHORT}(?: (?P<next>[0-9]{{2}}))?",
        rf"(?:{_FISCAL} )?{_YEAR}",
        r"(?:month|mes|mo|m) (?P<nth_month>[0-9]{1,3})",
        r"(?:year|yr|ano|y) (?P<nth_year>[0-9]{1,2})",
        r"(?P<year>[2-6][0-9]) (?P<next>[2-6][0-9])",
    )
]
_NO_PERIOD = re.compile(r"[ A-Za-z]*|[0-9]{1,3}|(?:[0-9]{3}|[0-9]{5,})\.[0-9]{1,2}")
_FOOTNOTE = re.compile(r"[(\[][0-9][)\]]|[¹²³⁴-⁹]")
_COUNTER = re.compile(r"\b(year|yr|ano|y) [0-9]{1,2}\b")  # beside the year itself: `Year 1 (2027)` is not January
_SERIAL_DAYS = range(36_526, 73_051)  # 2000 to 2099, as a date that lost its format


@dataclass(frozen=True, slots=True)
class Period:
    first: int
    """Its first month, from 0: since the year 0 if it is dated, else since the plan began."""
    months: int
    dated: bool = True
    label: str = ""
    """The other words of the header: `importe` in `Importe 2027`."""

    @property
    def year(self) -> int:
        return self.first // 12

    def month_in(self, first_year: int) -> int:
        return self.first - 12 * first_year * self.dated + 1


def period_of(cell: Cell, day_first: bool | None = None) -> Period | None:
    """The period that a cell names. `day_first` settles `01/02/2027`; unsettled, it names none."""
    if isinstance(cell, date):
        return Period(12 * cell.year + cell.month - 1, 1) if cell.year >= FIRST_YEARS[0] else None
    text = re.sub(r"^([0-9]{4,5})\.0+$", r"\1", text_of(cell))
    if _NO_PERIOD.fullmatch(text):  # most cells, while the header is being looked for
        return None
    spelled = re.sub(r"(?<=[0-9]) ?\+$", " beyond", text[:200].replace("%", " percent "))
    line = " ".join(words_of(_FOOTNOTE.sub("", spelled)))
    if re.search(rf"\b{_YEAR}\b|\b{_FISCAL} [0-9]", line):
        line = " ".join(_COUNTER.sub("", line).split())
    if re.fullmatch("[0-9]{5}", text) and int(text) in _SERIAL_DAYS:
        day = date(1899, 12, 30) + timedelta(int(text))
        return period_of(day) if 1 in (day.day, (day + timedelta(1)).day) else None
    for form in _FORMS:
        if found := form.search(line):
            label = f"{line[: found.start()]} {line[found.end() :]}".strip()
            # Another number makes it a range or a total: `2027 to 2031`. Zeros are a unit: `$000`.
            if not re.search("[1-9]", label) and (period := _period(found.groupdict(), label, text, day_first)):
                return period
    return None


def _period(parts: dict[str, str | None], label: str, text: str, day_first: bool | None) -> Period | None:
    figures = {name: int(value) for name, value in parts.items() if value and name != "name"}
    if "year" not in figures:
        months, nth = (1, figures["nth_month"]) if "nth_month" in figures else (12, figures["nth_year"])
        return Period(months * (nth - 1), months, False, label)
    year = figures["year"] + 2000 * (figures["year"] < 100)
    month = figures.get("month") or MONTHS.get(parts.get("name") or "")
    if "first" in figures:
        months_possible = [figure for figure in (figures["first"], figures["second"]) if figure <= 12]
        if not months_possible or (len(set(months_possible)) == 2 and day_first is None):
            return None
        month = months_possible[-1 if day_first else 0]
    if month:
        return Period(12 * year + month - 1, 1, True, label)
    if "quarter" in figures:
        return Period(12 * year + 3 * figures["quarter"] - 3, 3, True, label)
    if "half" in figures:
        return Period(12 * year + 6 * figures["half"] - 6, 6, True, label)
    if "next" in figures:
        could_be_month = figures["next"] <= 12 and "/" not in text
        if could_be_month or figures["next"] not in (year + 1, (year + 1) % 100):
            return None
    return Period(12 * year, 12, True, label)


def is_day_first(cells: Iterable[Cell | None]) -> bool | None:
    """Whether dates such as `01/02/2027` begin with the day, if the cells taken together show it."""
    dates = (re.search(rf"(?:^| ){_EITHER_ORDER}\b", " ".join(words_of(cell))) for cell in cells if type(cell) is str)
    pairs = {(int(found["first"]), int(found["second"])) for found in dates if found}
    firsts, seconds = {first for first, _ in pairs}, {second for _, second in pairs}
    for days, months, answer in ((firsts, seconds, True), (seconds, firsts, False)):
        if max(months, default=0) <= 12 and (max(days, default=0) > 12 or (days == {1} and len(months) > 2)):
            return answer
    return None


def month_of(cell: Cell, first_year: int, day_first: bool | None = None) -> int:
    """The month of the plan, from 1, that a cell names."""
    period = period_of(cell, day_first)
    if period and period.months == 1 and not period.label:
        return period.month_in(first_year)
    if not period and period_of(cell, day_first=True):
        raise ValueError(f"the day and the month could be either way round; write it like {first_year}-03")
    raise ValueError(f"expected a month such as {first_year}-03 or Mar {first_year}")


def parse_month(text: str, first_year: int) -> int:
    """The month that was typed into a form; 1 is January of `first_year`, and earlier months are 0 or less."""
    try:
        return month_of(clean(text), first_year)
    except ValueError as error:
        raise ValueError(f"“{shortened(text, 30)}”: {error}.") from None
