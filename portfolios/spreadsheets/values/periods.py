"""Months, quarters and years as people write them, in headers and in cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import lru_cache

from optimizer.messages import ENGLISH, Template, YearMonth, language
from optimizer.model import FIRST_YEARS, MONTHS_PER_YEAR, Calendar
from portfolios.spreadsheets.cells import Cell, clean, shortened, text_of, words_of
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.values.amounts import BAD_TYPED_TEXT

_EITHER_WAY = Template("cell.either_way", "the day and the month could be either way round; write it like {year}-03")
_NO_MONTH = Template("cell.no_month", "expected a month such as {year}-03 or Mar {year}")

MONTH, QUARTER, HALF, YEAR = 1, 3, 6, MONTHS_PER_YEAR
"""The lengths of periods."""
_ERA = Calendar(first_year=0)

_MONTH_WORDS = (
    "jan january janeiro ene enero janv janvier januar gennaio",
    "feb february fev fevereiro febrero fevr fevrier februar febbraio",
    "mar march marco marzo mars marz maerz",
    "apr april abr abril avr avril aprile",
    "may mai maio mayo maggio",
    "jun june junho junio juin juni giugno",
    "jul july julho julio juil juillet juli luglio",
    "aug august ago agosto aout",
    "sep sept september set setembro septiembre setiembre septembre settembre",
    "oct october out outubro octubre octobre okt oktober ottobre",
    "nov november novembro noviembre novembre",
    "dec december dez dezembro dic diciembre decembre dezember dicembre",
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
        r"(?:year|yr|ano|annee|jahr|anno|y) (?P<nth_year>[0-9]{1,2})",
        r"(?P<year>[2-6][0-9]) (?P<next>[2-6][0-9])",
    )
]
_FY = re.compile(r"\b(?:[sf]?fy|fiscal)\b")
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
    is_fiscal: bool = field(default=False, compare=False)
    """Whether it is written as, or in, a fiscal year: `FY28`, `Jul FY28` or `2027/28`."""
    names_both_years: bool = field(default=False, compare=False)

    @classmethod
    def beginning(cls, year: int, month: int = 1, *, months: int, label: str = "") -> "Period":
        return cls(_ERA.month_at(year, month) - 1, months, label=label)

    @property
    def begins(self) -> YearMonth:
        """If it is not dated, the year counts the plan's years from 0."""
        return _ERA.date(self.first + 1)

    @property
    def year(self) -> int:
        return self.begins.year

    def month_in(self, calendar: Calendar) -> int:
        """The month of the plan in which it begins."""
        return calendar.month_at(*self.begins) if self.dated else self.first + 1

    def first_year(self, year_starts: int) -> int:
        """The civil year in which its budget year begins."""
        return self.year - (self.begins.month < year_starts)

    def year_in(self, calendar: Calendar) -> int:
        """The budget year in which it begins."""
        return calendar.year_of(self.month_in(calendar))


@lru_cache(maxsize=8192, typed=True)  # the days of twenty years
def period_of(cell: Cell, day_first: bool | None = None) -> Period | None:
    """The period that a cell names. `day_first` settles `01/02/2027`; unsettled, it names none."""
    if isinstance(cell, date):
        return Period.beginning(cell.year, cell.month, months=MONTH) if cell.year >= FIRST_YEARS[0] else None
    text = re.sub(r"^([0-9]{4,5})\.0+$", r"\1", text_of(cell))
    if _NO_PERIOD.fullmatch(text):  # most cells, while the header is being looked for
        return None
    spelled = re.sub(r"(?<=[0-9]) ?\+$", " beyond", text[:200].replace("%", " percent "))
    line = " ".join(words_of(_FOOTNOTE.sub("", spelled)))
    if re.search(rf"\b{_YEAR}\b|\b{_FISCAL} [0-9]", line):
        line = " ".join(_COUNTER.sub("", line).split())
    if re.fullmatch("[0-9]{5}", text) and int(text) in _SERIAL_DAYS:
        day = date(1899, 12, 30) + timedelta(int(text))
        is_first_or_last = day.day == 1 or (day + timedelta(1)).day == 1
        return period_of(day) if is_first_or_last else None
    for form in _FORMS:
        if found := form.search(line):
            label = f"{line[: found.start()]} {line[found.end() :]}".strip()
            # Another number makes it a range or a total: `2027 to 2031`. Zeros are a unit: `$000`.
            if not re.search("[1-9]", label) and (period := _period(found.groupdict(), label, text, day_first)):
                both = bool(found.groupdict().get("next"))
                return replace(period, is_fiscal=both or bool(_FY.search(line)), names_both_years=both)
    return None


def _period(parts: dict[str, str | None], label: str, text: str, day_first: bool | None) -> Period | None:
    figures = {name: int(value) for name, value in parts.items() if value and name != "name"}
    if "year" not in figures:
        months, nth = (MONTH, figures["nth_month"]) if "nth_month" in figures else (YEAR, figures["nth_year"])
        return Period(months * (nth - 1), months, False, label)
    year = figures["year"] if figures["year"] >= 100 else 2000 + figures["year"]
    month = figures.get("month") or MONTHS.get(parts.get("name") or "")
    if "first" in figures:
        months_possible = [figure for figure in (figures["first"], figures["second"]) if figure <= 12]
        if not months_possible or (len(set(months_possible)) == 2 and day_first is None):
            return None
        month = months_possible[-1 if day_first else 0]
    if month:
        return Period.beginning(year, month, months=MONTH, label=label)
    for part, months in (("quarter", QUARTER), ("half", HALF)):
        if part in figures:
            return Period.beginning(year, months * (figures[part] - 1) + 1, months=months, label=label)
    if "next" in figures:
        could_be_month = figures["next"] <= 12 and "/" not in text
        if could_be_month or figures["next"] not in (year + 1, (year + 1) % 100):
            return None
    return Period.beginning(year, months=YEAR, label=label)


def day_of(cell: Cell, day_first: bool | None) -> date | None:
    """The day that a cell names, or else the first of its period. `20270331` is one too."""
    text = re.sub(r"^((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])$", r"\1-\2-\3", text_of(cell))
    if not (period := period_of(text, day_first)) or not period.dated:
        return None
    year, month = period.begins
    figures = [int(word) for word in words_of(text)[:4] if word.isdigit() and len(word) < 3]
    if month in figures and MONTHS.keys().isdisjoint(words_of(text)):
        figures.remove(month)
    day = figures[0] if figures and period.months == MONTH else 1
    return date(year, month, 1) + timedelta(day - 1)


def is_day_first(cells: Iterable[Cell | None]) -> bool | None:
    """Whether dates such as `01/02/2027` begin with the day, if the cells taken together show it."""
    dates = (re.search(rf"(?:^| ){_EITHER_ORDER}\b", " ".join(words_of(cell))) for cell in cells if type(cell) is str)
    pairs = {(int(found["first"]), int(found["second"])) for found in dates if found}
    firsts, seconds = {first for first, _ in pairs}, {second for _, second in pairs}
    for days, months, answer in ((firsts, seconds, True), (seconds, firsts, False)):
        if max(months, default=0) <= 12 and (max(days, default=0) > 12 or (days == {1} and len(months) > 2)):
            return answer
    return None


def months_until(month_of_year: int, *, after: int) -> int:
    """From 1 to 12: how long it is from the month `after` to the next January, February and so on."""
    return (month_of_year - after - 1) % YEAR + 1


def month_of(cell: Cell, calendar: Calendar, day_first: bool | None = None) -> int:
    """The month of the plan, from 1, that a cell names."""
    period = period_of(cell, day_first)
    if period and period.months == MONTH and not period.label:
        return period.month_in(calendar)
    if not period and period_of(cell, day_first=True):
        raise CellError(_EITHER_WAY(year=calendar.first_year))
    raise CellError(_NO_MONTH(year=calendar.first_year))


def parse_month(text: str, calendar: Calendar | int) -> int:
    """The month of the plan that was typed into a form; earlier months are 0 or less.

    A year stands for the calendar that begins in its January.
    """
    names = {local.casefold(): english for local, english in zip(language().months, ENGLISH.months, strict=True)}
    in_english = re.sub(r"[^\W\d]+", lambda word: names.get(word[0].casefold(), word[0]), clean(text))
    try:
        return month_of(in_english, Calendar(calendar) if isinstance(calendar, int) else calendar)
    except CellError as error:
        raise CellError(BAD_TYPED_TEXT(text=shortened(text, 30), cause=error.statement)) from None
