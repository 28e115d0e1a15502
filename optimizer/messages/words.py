"""How amounts, months and project numbers read in messages."""

import re
from collections.abc import Iterable

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DIGITS = re.compile(r"([0-9]+)")


def money(cents: int) -> str:
    """`41,200`, or `41,200.50` when there are cents."""
    whole, rest = divmod(abs(int(cents)), 100)
    return f"{'-' if cents < 0 else ''}{whole:,}{f'.{rest:02}' if rest else ''}"


def decimal_string(cents: int) -> str:
    """`41200.50`: the exact amount, for programs."""
    whole, rest = divmod(abs(int(cents)), 100)
    return f"{'-' if cents < 0 else ''}{whole}.{rest:02}"


def month_label(first_year: int, month: int) -> str:
    """`Mar 2027` for month 3 of a plan that begins in 2027."""
    year, index = divmod(int(month) - 1, 12)
    return f"{MONTH_NAMES[index]} {first_year + year}"


def iso_month(first_year: int, month: int) -> str:
    """`2027-03` for month 3 of a plan that begins in 2027."""
    year, index = divmod(int(month) - 1, 12)
    return f"{first_year + year}-{index + 1:02}"


def natural_key(text: str) -> str:
    """A key that sorts `2` before `10`, in Python and in a database alike."""
    return _DIGITS.sub(lambda run: f"{len(run[0].lstrip('0')):02}{run[0].lstrip('0')}", text.casefold())


def listing(items: Iterable[str], most: int = 10) -> str:
    """`2, 7 and 9`; a long list ends in `and 31 more`."""
    words = list(items)
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named(numbers: Iterable[str]) -> str:
    """`project 2`, or `projects 2, 7 and 9`."""
    ordered = sorted(numbers, key=natural_key)
    return f"project{'s' * (len(ordered) != 1)} {listing(ordered)}"


def count(number: int, noun: str) -> str:
    """`1 month`, `2,349 projects`."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def sentence(phrase: str) -> str:
    return f"{phrase[:1].upper()}{phrase[1:]}."
