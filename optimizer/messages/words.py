"""How amounts, months and project numbers read in the language in force."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from optimizer.messages.in_force import Language, language, npgettext, pgettext

COUNTED = "counted"
"""The context of nouns in a catalogue."""
MOST_LISTED = 10
CENTS_MATTER_BELOW = 10_000 * 100
_DIGITS = re.compile(r"([0-9]+)")
_TWO_DIGITS = [f"{number:02}" for number in range(100)]  # an export would format millions
_Item = TypeVar("_Item")


class YearMonth(NamedTuple):
    """A month of the civil calendar. January is 1."""

    year: int
    month: int

    @property
    def label(self) -> str:
        return _month_label(self.year, self.month, language())

    @property
    def iso(self) -> str:
        return f"{self.year}-{self.month:02}"


@lru_cache(maxsize=4096)
def _month_label(year: int, month: int, _in_force: Language) -> str:
    return pgettext("month", "{month} {year}").format(month=month_name(month), year=year)


class Amount(NamedTuple):
    """Money with what it is counted in. With `units` of 1000, 150 cents read as 1,500."""

    cents: int
    currency: str = ""
    units: int = 1

    def __str__(self) -> str:
        return self._with_currency(money(abs(self.cents) * self.units))

    @property
    def short(self) -> str:
        """`$49.85 bn`, `1.24 M`, or in full under a million."""
        cents = abs(self.cents) * self.units
        for size in 10**12, 10**9, 10**6:
            if round(share := cents / (100 * size), 5) >= 1:
                return self._with_currency(f"{figure(share, ',.2f')}\N{NO-BREAK SPACE}{size_names()[size][0]}")
        return str(self.rounded)

    @property
    def rounded(self) -> "Amount":
        """Without the cents of a large amount."""
        cents = self.cents * self.units
        return Amount(cents if abs(cents) < CENTS_MATTER_BELOW else round(cents, -2), self.currency)

    def _with_currency(self, figure: str) -> str:
        space = "\N{NO-BREAK SPACE}" if self.currency[-1:].isalpha() else self.currency and language().after_currency
        return f"{'-' if self.cents < 0 else ''}{self.currency}{space}{figure}"


def figure(value: float, spec: str = ",") -> str:
    """`format`, with the language's marks."""
    return with_marks(format(value, spec))


def with_marks(english: str) -> str:
    """`1.234,5` for `1,234.5`, in Portuguese."""
    local = language()
    if (local.decimal_mark, local.thousands_mark) == (".", ","):
        return english
    return english.translate({ord("."): local.decimal_mark, ord(","): local.thousands_mark})


def size_names() -> dict[int, list[str]]:
    """What may be typed after a figure to multiply it. The first is the one that is shown."""
    return {
        10**3: pgettext("sizes", "k thousand").split(),
        10**6: pgettext("sizes", "M mn mio million millions").split(),
        10**9: pgettext("sizes", "bn b billion billions").split(),
        10**12: pgettext("sizes", "tn trillion").split(),
    }


def month_name(month: int) -> str:
    """January is 1."""
    return language().months[month - 1]


def money(cents: int) -> str:
    """`41,200`, or `41,200.50` when there are cents."""
    whole, rest = divmod(abs(int(cents)), 100)
    return with_marks(f"{'-' if cents < 0 else ''}{whole:,}{f'.{_TWO_DIGITS[rest]}' if rest else ''}")


def decimal_string(cents: int) -> str:
    """`41200.50`: the exact amount, for programs."""
    return f"{cents // 100}.{_TWO_DIGITS[cents % 100]}" if cents >= 0 else f"-{decimal_string(-cents)}"


def natural_key(text: str) -> str:
    """A key that sorts `2` before `10`, in Python and in a database alike."""
    if text.isdecimal() and text.isascii():  # as most project numbers are
        digits = text.lstrip("0")
        return str(len(digits)).zfill(2) + digits
    parts = _DIGITS.split(text.casefold())
    for at in range(1, len(parts), 2):
        digits = parts[at].lstrip("0")
        parts[at] = f"{len(digits):02}{digits}"
    return "".join(parts)


def percent(share: float) -> str:
    """`12.5%` for 0.125."""
    return f"{figure(100 * share, '.10g')}%"


def shortlist(items: Iterable[_Item], most: int = MOST_LISTED) -> tuple[list[_Item], int]:
    """The items to name, and how many more there are. One more is named rather than counted."""
    every = list(items)
    return (every, 0) if len(every) <= most + 1 else (every[:most], len(every) - most)


def joined(items: Sequence[object], more: int = 0) -> str:
    """`2, 7 and 9`, or `2, 7 and 31 more`."""
    texts = list(map(str, items))
    if more:
        texts.append(pgettext("list", "{count} more").format(count=figure(more)))
    first, last = ", ".join(texts[:-1]), "".join(texts[-1:])
    return pgettext("list", "{items} and {last}").format(items=first, last=last) if first and last else first or last


def listing(items: Iterable[object], most: int = MOST_LISTED) -> str:
    return joined(*shortlist(items, most))


def projects(numbers: Sequence[object], more: int = 0) -> str:
    """`project 2`, or `projects 2, 7 and 9`."""
    return npgettext("list", "project {numbers}", "projects {numbers}", len(numbers)).format(
        numbers=joined(numbers, more)
    )


def named(numbers: Iterable[str]) -> str:
    """`projects`, in natural order and cut short."""
    return projects(*shortlist(sorted(numbers, key=natural_key)))


def count(number: int, noun: str) -> str:
    """`1 month`, `2,349 projects`."""
    return npgettext(COUNTED, *counted_forms(noun), int(number)).format(number=figure(number))


def counted_forms(noun: str) -> tuple[str, str]:
    return f"{{number}} {noun}", f"{{number}} {noun}s"


def sentence(phrase: object) -> str:
    text = str(phrase)
    return f"{text[:1].upper()}{text[1:]}."
