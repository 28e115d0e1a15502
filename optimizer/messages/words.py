"""How amounts, months and project numbers read in messages."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MOST_LISTED = 10
_DIGITS = re.compile(r"([0-9]+)")
_Item = TypeVar("_Item")


class YearMonth(NamedTuple):
    """A month of the civil calendar. January is 1."""

    year: int
    month: int

    @property
    def label(self) -> str:
        return f"{MONTH_NAMES[self.month - 1]} {self.year}"

    @property
    def iso(self) -> str:
        return f"{self.year}-{self.month:02}"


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
        for size, suffix in (10**14, "tn"), (10**11, "bn"), (10**8, "M"):
            if round(cents / size, 5) >= 1:
                return self._with_currency(f"{cents / size:,.2f}\N{NO-BREAK SPACE}{suffix}")
        return str(self)

    def _with_currency(self, figure: str) -> str:
        space = "\N{NO-BREAK SPACE}" if self.currency[-1:].isalpha() else ""
        return f"{'-' if self.cents < 0 else ''}{self.currency}{space}{figure}"


def money(cents: int) -> str:
    """`41,200`, or `41,200.50` when there are cents."""
    whole, rest = divmod(abs(int(cents)), 100)
    return f"{'-' if cents < 0 else ''}{whole:,}{f'.{rest:02}' if rest else ''}"


def decimal_string(cents: int) -> str:
    """`41200.50`: the exact amount, for programs."""
    whole, rest = divmod(abs(int(cents)), 100)
    return f"{'-' if cents < 0 else ''}{whole}.{rest:02}"


def natural_key(text: str) -> str:
    """A key that sorts `2` before `10`, in Python and in a database alike."""
    return _DIGITS.sub(lambda run: f"{len(run[0].lstrip('0')):02}{run[0].lstrip('0')}", text.casefold())


def percent(share: float) -> str:
    """`12.5%` for 0.125."""
    return f"{100 * share:.10g}%"


def shortlist(items: Iterable[_Item], most: int = MOST_LISTED) -> tuple[list[_Item], int]:
    """The items to name, and how many more there are. One more is named rather than counted."""
    every = list(items)
    return (every, 0) if len(every) <= most + 1 else (every[:most], len(every) - most)


def joined(items: Sequence[object], more: int = 0) -> str:
    """`2, 7 and 9`, or `2, 7 and 31 more`."""
    texts = [*map(str, items), f"{more:,} more"] if more else list(map(str, items))
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def listing(items: Iterable[object], most: int = MOST_LISTED) -> str:
    return joined(*shortlist(items, most))


def projects(numbers: Sequence[object], more: int = 0) -> str:
    """`project 2`, or `projects 2, 7 and 9`."""
    return f"project{'s' * (len(numbers) != 1)} {joined(numbers, more)}"


def named(numbers: Iterable[str]) -> str:
    """`projects`, in natural order and cut short."""
    return projects(*shortlist(sorted(numbers, key=natural_key)))


def count(number: int, noun: str) -> str:
    """`1 month`, `2,349 projects`."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def sentence(phrase: object) -> str:
    text = str(phrase)
    return f"{text[:1].upper()}{text[1:]}."
