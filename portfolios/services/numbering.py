"""Follow a project through the edits that gave it another number."""

from collections.abc import Iterable, Mapping, Sequence

Renumbering = Mapping[str, str]
"""From old numbers to new ones, in one edit."""


def followed(number: str, renumberings: Iterable[Renumbering]) -> str | None:
    """None once the number has passed to another project."""
    for renumbering in renumberings:
        if number not in renumbering and number in renumbering.values():
            return None
        number = renumbering.get(number, number)
    return number


def inverted(renumbering: Renumbering) -> dict[str, str]:
    return {new: old for old, new in renumbering.items()}


def earlier_numbers(newest_first: Sequence[Renumbering]) -> dict[str, str]:
    """From the number after these edits to the number before them, where the two differ."""
    backwards = [inverted(renumbering) for renumbering in newest_first if renumbering]
    earlier = {number: followed(number, backwards) for renumbering in backwards for number in renumbering}
    return {number: then for number, then in earlier.items() if then is not None and then != number}
