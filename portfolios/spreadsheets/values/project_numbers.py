"""Project numbers, and the references to them, after a spreadsheet has treated them as numbers."""

import re
from functools import cached_property

from portfolios.spreadsheets.cells import Row, text_of

_WHOLE = re.compile(r"([0-9]+)[.,]0{1,2}")
_DOTTED = re.compile(r"[0-9]+[.,][0-9]+")


class Numbering:
    def __init__(self, rows: list[Row], column: int | None, *, exact: bool) -> None:
        written = {str(at) if column is None else text_of(row.cells.get(column)) for at, row in enumerate(rows, 1)}
        # 17.0 is 17, unless it stands beside a 17 or a 17.1 and so is a number in its own right.
        dotted = [] if exact else list(filter(_DOTTED.fullmatch, written))
        self._drops_zeros = bool(dotted) and all(_only_gained_zeros(text, written) for text in dotted)
        self.known = set(map(self.tidy, written)) if self._drops_zeros else written
        self._sheets: dict[str, Numbering] = {}

    def tidy(self, number: str) -> str:
        return whole[1] if self._drops_zeros and (whole := _WHOLE.fullmatch(number)) else number

    def resolve(self, reference: str) -> list[str]:
        """The projects that a reference means: none for `0`, two for `2, 7`. An unknown one stays as it is."""
        if reference in self.known:
            return [reference]
        if len(alike := self._alike.get(_loose(reference), [])) == 1:
            return alike
        if not _loose(reference):
            return []
        parts = re.split(r"\s*[,|&+\n]\s*|\s+(?:and\s+)?", reference)
        if len(parts) > 1 and all(part in self.known for part in parts):
            return parts
        return [reference]

    def resolve_on(self, sheet: str, reference: str) -> list[str]:
        """Among numbers such as `Parks-2`, a `2` means that of its own sheet. Another sheet's is given in full."""
        prefix = f"{sheet}-"
        if sheet not in self._sheets:
            rows = [Row(0, {0: number.removeprefix(prefix)}) for number in self.known if number.startswith(prefix)]
            self._sheets[sheet] = Numbering(rows, 0, exact=True)
        own = self._sheets[sheet]
        return [prefix + number if number in own.known else number for number in own.resolve(reference)]

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        alike: dict[str, list[str]] = {}
        for number in filter(None, self.known):
            alike.setdefault(_loose(number), []).append(number)
        return alike


def _only_gained_zeros(number: str, written: set[str]) -> bool:
    whole = _WHOLE.fullmatch(number)
    return whole is not None and whole[1] not in written


def _loose(number: str) -> str:
    """`7.0` and `7` may both have been `007`."""
    return (whole[1] if (whole := _WHOLE.fullmatch(number)) else number).lstrip("0").casefold()
