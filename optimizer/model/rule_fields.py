"""How a further rule's field is declared, once, on `Project`.

Its column in files, its place in the database, the form and the history, and its mark in the schedule panel all
follow from that declaration.
"""

from dataclasses import dataclass, fields
from enum import Enum, auto
from typing import Any

_KEY = "rule field"


class Kind(Enum):
    """What a field holds. Each layer that reads, stores or shows a value has one entry for each kind."""

    FLAG = auto()
    """A `bool`."""
    SCORE = auto()
    """A `float` of 0 or more."""
    PERCENT = auto()
    """A `float`: percent a year, which may be negative."""
    PROJECT = auto()
    """The number of another project, or a blank."""
    SHARES = auto()
    """A tuple of `Share`s."""
    MONTH = auto()
    """A month of the plan, or None."""
    GROUP = auto()
    """A name that several projects share, or a blank."""
    NAMES = auto()
    """A tuple of such names."""
    CALENDAR_MONTHS = auto()
    """A tuple of months of the year, 1 for January."""


@dataclass(frozen=True)
class Mark:
    """How the schedule panel shows that a project is under the rule."""

    legend: str
    phrase: str
    """On the selected project's card, with the field's `{value}`."""
    icon: str = ""
    """An SVG path in a box of 16 by 16. Without one, the panel's script draws the rule on the timeline."""


@dataclass(frozen=True, kw_only=True)
class RuleField:
    name: str
    default: Any
    kind: Kind
    label: str
    help: str
    header: str
    """Of its column in files."""
    synonyms: str
    """Other headers that surely mean this column, between commas."""
    mark: Mark | None

    def is_set(self, project: object) -> bool:
        return bool(getattr(project, self.name) != self.default)


def declared(
    kind: Kind, label: str, help: str, *, header: str = "", synonyms: str = "", mark: Mark | None = None
) -> dict[str, Any]:
    """The `metadata` of a dataclass field. The header is the label, unless it is given."""
    facts = {"kind": kind, "label": label, "help": help, "header": header or label, "synonyms": synonyms, "mark": mark}
    return {_KEY: facts}


def rule_fields_of(owner: type) -> tuple[RuleField, ...]:
    found = (each for each in fields(owner) if _KEY in each.metadata)
    return tuple(RuleField(name=each.name, default=each.default, **each.metadata[_KEY]) for each in found)
