"""Numbers as people write them. A text gives the right value or an error, never a near miss."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np

from optimizer.messages import Template, Text, language, words
from optimizer.model import MAX_AMOUNT, Ints
from portfolios.spreadsheets.cells import Cell, clean, shortened
from portfolios.spreadsheets.errors import CellError

_POINT = Template("cell.point", "point")
_COMMA = Template("cell.comma", "comma")
_TOO_LARGE = Template("cell.too_large", "amounts must be under 10¹³")
_OTHER_MARK = Template("cell.other_mark", "the other numbers have a decimal {mark}, and this one does not fit")
_NO_NUMBER = Template("cell.no_number", "expected a number such as 1234{mark}56")
_DATE_OR_FLAG = Template("cell.date_or_flag", "expected a number, not a date or a yes or no")
_EITHER_AMOUNT = Template(
    "cell.either_amount", "this could be {by_comma} or {by_point}; write it without a thousands mark"
)
_OTHER_SIZE = Template("cell.other_size", "write the amount in full, or with one of {sizes:list}")
BAD_TYPED_TEXT = Template("cell.bad_typed_text", "“{text}”: {cause}.")

MARK_NAMES = {".": _POINT(), ",": _COMMA()}
_CURRENCY = (
    r"(?:(?:R|US|CA?|AU?|NZ|MX)?\$|[€£¥₹]|USD|EUR|BRL|GBP|CAD|AUD|NZD|CHF|MXN"
    r"|ARS|JPY|INR|ZAR|SEK|NOK|DKK|PLN|CZK|dollars?|euros?|pounds?|pesos?|reais|francs?|kr\.?|Fr\.|zł)"
)
_WRAPPED = re.compile(
    rf"(?P<before>[-+( ]*(?:{_CURRENCY})?[-+( ]*)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:E(?P<exponent>[-+]?[0-9]{1,3}))?"
    rf"(?P<after>[-) ]*(?:{_CURRENCY})?[-) ]*)",
    re.IGNORECASE,
)
_DASH = re.compile(rf"(?:{_CURRENCY})? *-{{1,3}} *(?:{_CURRENCY})?", re.IGNORECASE)
_SIZED = re.compile(rf"(?P<figure>.{{0,40}}[0-9])\s?(?P<size>[^\W\d]+?)\s?{_CURRENCY}?", re.IGNORECASE)
_PLAIN_SIGNS = str.maketrans("\u2212\u2013\u2014\u00a0\u202f\u2009\u2019\t\n", "---   '  ")
_PLAIN_SIGNS |= {full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)}
_ONES = bytes.maketrans(b"23456789", b"11111111")
_WORDY = re.compile(r"[A-Za-z]{8}|[A-Za-z]+ [A-Za-z]{2}")  # most text, and no amount
_ZERO_WORDS = frozenset({"zero", "nil", "cero", "zéro", "néant", "keine", "nessuno"})
_MANY_VOTES = 200
_IS_NEGATIVE = {"": False, "+": False, "-": True, "()": True}


def _digits_pattern(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if mark == "." else ""
    return re.compile(rf"(?=.*[0-9])(?:[0-9]*|{thousands}{lakhs})(?:[{mark}][0-9]*)?")


_DIGITS = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}
_PLAIN_TEXTS = {mark: re.compile(rf"(?:-?[0-9]{{1,13}}(?:[{mark}][0-9][0-9]?)?\0)+") for mark in ".,"}
_WITH_A_POINT = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


class _Notation(NamedTuple):
    """How a number is written, and where its parts stand in the text."""

    marks: list[str]
    """The decimal marks that fit it."""
    sign: str
    digits: slice
    exponent: slice


def _shape(text: str) -> str:
    """`1,101.11` for `2,705.49`. Both have one notation, and a million amounts have only some hundred shapes."""
    return text.encode(errors="surrogatepass").translate(_ONES).decode(errors="surrogatepass")  # bytes are quicker


@lru_cache(maxsize=4096)
def _notation(shape: str) -> _Notation | None:
    if not (parts := _WRAPPED.fullmatch(shape)):
        return None
    negative = _IS_NEGATIVE.get(re.sub(r"[^-+()]", "", parts["before"] + parts["after"]))
    if negative is None or parts["before"].count("(") != parts["after"].count(")"):
        return None
    marks = [
        mark
        for mark, pattern in _DIGITS.items()
        if (digits := pattern.fullmatch(parts["digits"])) and not (parts["exponent"] and digits["gap"])
    ]
    if not marks:
        return None
    return _Notation(marks, "-" * negative, slice(*parts.span("digits")), slice(*parts.span("exponent")))


@lru_cache(maxsize=1 << 16)
def readings(text: str) -> dict[str, Decimal]:
    """The value of `text` under each decimal mark that makes it a number."""
    if _WORDY.match(text):
        return {}
    text = text.translate(_PLAIN_SIGNS)
    if len(text) <= 60 and (notation := _notation(_shape(text))):
        sign, digits, exponent = notation.sign, text[notation.digits], text[notation.exponent] or 0
        return {mark: Decimal(f"{sign}{digits.translate(_WITH_A_POINT[mark])}E{exponent}") for mark in notation.marks}
    is_zero = _DASH.fullmatch(text) or text.casefold() in _ZERO_WORDS
    return dict.fromkeys(MARK_NAMES, Decimal(0)) if is_zero else {}


@dataclass(frozen=True)
class Evidence:
    """What a set of cells says about its decimal mark."""

    mark: str
    """The mark that most of the telling cells need; blank if none tells."""
    doubtful: str
    """A text such as `1.234`, whose value depends on the mark; blank if there is none."""
    currency_mark: str
    """The mark that goes with the currency of the doubtful text."""
    is_overwhelming: bool
    """Whether many cells tell, and all the same."""

    @classmethod
    def of(cls, cells: Iterable[Cell | None]) -> "Evidence":
        texts = [cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)]
        shapes = _shape("\0".join(texts)).split("\0")  # all at once: no cell holds a NUL
        votes: Counter[str] = Counter()
        doubtful = ""
        for shape, times in Counter(shapes).items():
            if len(marks := readings(shape)) == 1:
                votes[next(iter(marks))] += times
            elif marks:
                doubtful = doubtful or texts[shapes.index(shape)]
        mark = max(votes, key=votes.__getitem__, default="")
        return cls(mark, doubtful, _mark_of_currency(doubtful), len(votes) == 1 and votes[mark] >= _MANY_VOTES)


def _mark_of_currency(text: str) -> str:
    if "R$" in text:
        return ","
    return "." if re.search("[$£].*,", text) else ""


def number_of(cell: Cell, mark: str) -> Decimal:
    if isinstance(cell, str):
        values = readings(cell)
        if mark not in values:
            raise CellError(_OTHER_MARK(mark=MARK_NAMES[mark]) if values else _NO_NUMBER(mark=mark))
        value = values[mark]
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = Decimal(repr(cell))
    else:
        raise CellError(_DATE_OR_FLAG())
    if not value.is_finite() or abs(value) >= MAX_AMOUNT:
        raise CellError(_TOO_LARGE())
    return value


def cents_of(cell: Cell, mark: str) -> int:
    """Rounded to the nearest cent, halves away from zero as spreadsheets do."""
    if type(cell) is str and len(cell) < 14 and cell.isascii():
        whole, _, fraction = cell.partition(mark)
        if whole.isdigit() and len(fraction) <= 2 and (digits := whole + fraction.ljust(2, "0")).isdigit():
            return int(digits)
    if type(cell) is int and abs(cell) < MAX_AMOUNT:
        return 100 * cell
    if type(cell) is float and abs(cell) < MAX_AMOUNT and (cents := round(100 * cell)) / 100 == cell:
        return cents
    cents = int((100 * number_of(cell, mark)).to_integral_value(ROUND_HALF_UP))
    if abs(cents) >= 100 * MAX_AMOUNT:
        raise CellError(_TOO_LARGE())
    return cents


def plain_cents(cells: Sequence[Cell], mark: str) -> Ints | None:
    """`cents_of` for many cells at once, if all are as programs write them: whole cents, or texts like `7.50`."""
    kinds = set(map(type, cells))
    if kinds <= {int, float}:
        return _whole_cents(cast(Sequence[float], cells))
    text = "\0".join(cast(Sequence[str], cells)) if kinds == {str} else ""  # no cell holds a NUL
    if not _PLAIN_TEXTS[mark].fullmatch(f"{text}\0"):
        return None
    figures = np.fromstring(text.replace(mark, ".").replace("\0", " "), sep=" ")
    return np.rint(100 * figures).astype(np.int64)  # a float is exact enough for fifteen digits


def _whole_cents(numbers: Sequence[float]) -> Ints | None:
    if not max(map(abs, numbers), default=0) < MAX_AMOUNT:
        return None
    figures = np.array(numbers, dtype=np.float64)
    cents = np.rint(100 * figures)
    return cents.astype(np.int64) if (cents / 100 == figures).all() else None


def cents_or_zero(cell: Cell | None, mark: str) -> int:
    """For sums that serve as evidence, where a cell that is no amount is no fault."""
    try:
        return 0 if cell is None else cents_of(cell, mark)
    except CellError:
        return 0


def spread(cents: int, months: int) -> list[int]:
    """Equal monthly amounts, with the leftover cents in the earliest."""
    share, leftover = divmod(abs(cents), months)
    sign = -1 if cents < 0 else 1
    return [sign * (share + 1)] * leftover + [sign * share] * (months - leftover)


def spread_each(cents: Ints, months: int) -> Ints:
    """`spread`, with a row for each amount."""
    return np.sign(cents)[:, None] * ((np.abs(cents)[:, None] + np.arange(months)[::-1]) // months)


class AmountsError(ValueError):
    """Some of the texts are not amounts. `causes` says why, by position."""

    def __init__(self, statements: dict[int, Text]) -> None:
        self.statements = statements
        self.causes = {position: str(statement) for position, statement in statements.items()}
        super().__init__(" ".join(self.causes.values()))


def parse_amounts(texts: Sequence[str]) -> list[int | None]:
    """Cents for the amounts typed or pasted into one form; None for a blank."""
    texts = [clean(text) for text in texts]
    evidence = Evidence.of(texts)
    # A form may mix the language's own marks with what was pasted: each text that can speaks for itself.
    needed_marks = {mark for values in map(readings, texts) if len(values) == 1 for mark in values}
    usual = "" if len(needed_marks) > 1 else evidence.mark or evidence.currency_mark
    amounts: list[int | None] = []
    causes: dict[int, Text] = {}
    for position, text in enumerate(texts):
        try:
            amounts.append(cents_of(text, _typed_mark(text, usual)) if text else None)
        except CellError as error:
            causes[position] = BAD_TYPED_TEXT(text=shortened(text, 30), cause=error.statement)
    if causes:
        raise AmountsError(causes)
    return amounts


def parse_typed_amounts(texts: Sequence[str], units: int = 1) -> list[int | None]:
    """Like `parse_amounts`, but `900M` and `1.2 bn` will do. Those are real money; a bare figure is in `units`."""
    sizes = {name.casefold(): size for size, names in words.size_names().items() for name in names}
    worded = {at: found for at, text in enumerate(texts) if (found := _SIZED.fullmatch(clean(text)))}
    sized = {at: found for at, found in worded.items() if not readings(found[0]) and readings(found["figure"])}
    amounts = parse_amounts(["" if at in sized else text for at, text in enumerate(texts)])
    causes: dict[int, Text] = {}
    for at, found in sized.items():
        try:
            # Only the language's own names will do: a Brazilian's M may be a thousand or a million.
            if not (size := sizes.get(found["size"].casefold())):
                raise CellError(_OTHER_SIZE(sizes=[names[0] for names in words.size_names().values()]))
            # In English, 1.234 M is no thousand millions, though 1,234 M is.
            figure = number_of(found["figure"], _likelier_mark(readings(found["figure"])))
            amounts[at] = cents_of(f"{figure * size / units:f}", ".")
        except CellError as error:
            causes[at] = BAD_TYPED_TEXT(text=shortened(texts[at], 30), cause=error.statement)
    if causes:
        raise AmountsError(causes)
    return amounts


def _likelier_mark(values: dict[str, Decimal]) -> str:
    own = language().decimal_mark
    return own if own in values else next(iter(values), own)


def _typed_mark(text: str, usual: str) -> str:
    values = readings(text)
    if len(set(values.values())) < 2:
        return _likelier_mark(values)
    own = language().decimal_mark
    if own not in text:
        return own  # no amount has three decimals, so 1,234 is a thousand, as English pages show it
    if usual not in ("", own):
        return usual
    by_comma, by_point = (words.with_marks(f"{values[mark]:f}") for mark in ",.")
    raise CellError(_EITHER_AMOUNT(by_comma=by_comma, by_point=by_point))
