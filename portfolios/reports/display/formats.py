"""How figures read on pages. `static/js/format.js` does the same in the browser."""

from typing import Protocol

from optimizer.messages import Amount, words


class Denominated(Protocol):
    """A problem or a portfolio."""

    @property
    def currency(self) -> str: ...

    @property
    def units(self) -> int: ...


def number(value: float, decimals: int = 2) -> str:
    return _with_minus(words.figure(value, f"z,.{decimals}f"))


def headline(value: float) -> str:
    """A value without decimals, once it is large enough to do without them."""
    return number(value, 0 if abs(value) >= 10_000 else 2)


def signed(text: str) -> str:
    """Put a plus before a formatted number or amount that is above zero."""
    is_positive = not text.startswith("−") and any(digit in text for digit in "123456789")
    return f"+{text}" if is_positive else text


def percent_over(value: float, base: float) -> str:
    return f"{signed(number(100 * (value - base) / abs(base), 1))}%" if base else ""


def amount_of(cents: int, plan: Denominated | None) -> Amount:
    return Amount(int(cents), plan.currency, plan.units) if plan else Amount(int(cents))


def money(cents: int, plan: Denominated | None = None) -> str:
    """`$41,200`, or `$41,200.50` when there are cents."""
    return _with_minus(str(amount_of(cents, plan)))


def rounded_money(cents: int, plan: Denominated | None = None) -> str:
    return _with_minus(str(amount_of(cents, plan).rounded))


def short_money(cents: int, plan: Denominated | None = None) -> str:
    """`$49.85 bn`."""
    return _with_minus(amount_of(cents, plan).short)


def _with_minus(text: str) -> str:
    return f"−{text[1:]}" if text.startswith("-") else text
