"""The values behind the texts in a history entry of release 1.0. Those are in English, and will never change."""

import re
from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import Any

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
OVERRIDES = {"": "", "Pinned to its start": "pinned", "Forced in": "in", "Forced out": "out"}
FLAGS = {"yes": True, "no": False}
SEPARATOR = "; "
PROJECT_LABELS = {
    "Project number": "number",
    "Classification": "classification",
    "Area": "area",
    "Description": "description",
    "Controlled risk": "risk",
    "Monthly costs": "costs",
    "Start": "start",
    "Selected": "selected",
    "Mandatory": "mandatory",
    "Lead time": "lead_time",
    "Predecessors": "depends_on",
    "Override": "override",
    "Deadline": "deadline",
    "Exclusive group": "exclusive_group",
    "Together group": "together_group",
    "Synergy group": "synergy_group",
    "Synergy risk": "synergy_risk",
    "Resources": "resources",
    "Blocked months": "blocked_months",
    "Other columns": "extra",
}
"""In the order in which a removed project lists them."""
UNREADABLE = (ValueError, LookupError, ArithmeticError)
_ALWAYS_LISTED = {"classification", "risk", "selected", "mandatory"}
_LISTED = list(PROJECT_LABELS.items())[1:]
_LAG = re.compile(r"(.*) \(lag ([+-]\d+)\)", re.DOTALL)

Texts = dict[str, str]


def cents(text: str) -> int:
    return int(Decimal(text.replace(",", "")).scaleb(2))


def month(text: str, first_year: int) -> int:
    name, year = text.split(" ")
    return (int(year) - first_year) * len(MONTHS) + MONTHS.index(name) + 1


def plain_value(name: str, text: str, first_year: int) -> Any:
    """Of a project's field that can be read without knowing the rest of the plan."""
    match name:
        case "risk" | "synergy_risk":
            return float(text.replace(",", "") or 0)
        case "costs":
            runs = (run.rpartition(" × ") for run in text.split(SEPARATOR) if text)
            return [each for length, _, amount in runs for each in [cents(amount)] * int(length or 1)]
        case "start" | "deadline":
            return month(text, first_year) if text else None
        case "lead_time":
            return month(text.removeprefix("earliest start "), first_year) if text else 0
        case "selected" | "mandatory":
            return FLAGS[text]
        case "override":
            return OVERRIDES[text]
        case "blocked_months":
            return [MONTHS.index(each) + 1 for each in text.split(", ") if text]
    return text


def is_rounded(text: str) -> bool:
    """Scores were written with at most 15 digits."""
    return len(Decimal(text.replace(",", "") or 0).as_tuple().digits) >= 15


def listing(text: str) -> tuple[Texts, bool]:
    """A removed project's fields, and whether that is sure. A cell may have lines of its own that read like fields."""
    lines = text.split("\n")

    @cache
    def fullest(line: int, place: int) -> Texts | None:
        if place == len(_LISTED):
            return {} if line == len(lines) else None
        label, name = _LISTED[place]
        ways = [None if name in _ALWAYS_LISTED else fullest(line, place + 1)]
        if line < len(lines) and lines[line].startswith(f"{label}: "):
            for end in range(line + 1, len(lines) + 1):
                if (rest := fullest(end, place + 1)) is not None:
                    value = "\n".join(lines[line:end]).removeprefix(f"{label}: ")
                    ways.append({name: value} | rest if _is_readable(name, value) else None)
        return max((way for way in ways if way is not None), key=len, default=None)

    if (found := fullest(0, 0)) is None:
        raise ValueError(text)
    inner = (line.partition(": ") for value in found.values() for line in value.split("\n")[1:])
    return found, not any(
        label in PROJECT_LABELS and _is_readable(PROJECT_LABELS[label], rest) for label, _, rest in inner
    )


def links(text: str, numbers: Collection[str]) -> list[list[dict[str, Any]]]:
    """The ways, two at most, to read predecessors as projects that existed."""

    def readings(item: str) -> Iterator[dict[str, Any]]:
        if (lagged := _LAG.fullmatch(item)) and lagged[1] in numbers:
            yield {"number": lagged[1], "months": int(lagged[2])}
        if item in numbers:
            yield {"number": item, "months": 0}

    return _lists(text, readings)


def names(text: str, known: Collection[str]) -> list[list[str]]:
    """The ways, two at most, to read resources. A name holds the separator only if the plan knows such a name."""
    return _lists(text, lambda item: [item] if item in known or SEPARATOR not in item else [])


def cells(text: str, headers: Collection[str]) -> tuple[Texts, bool]:
    """A project's other columns, split at the headers that the plan knows, and whether nothing else could be one."""
    found: Texts = {}
    longest_first, header, is_sure = sorted(headers, key=len, reverse=True), None, True
    parts = text.split(SEPARATOR) if text else []
    while parts:
        rest = SEPARATOR.join(parts)
        fitting = [each for each in longest_first if rest.startswith(f"{each}: ") and each not in found]
        if fitting or header is None:
            header = fitting[0] if fitting else rest[: rest.index(": ")]
            found[header], *parts = rest.removeprefix(f"{header}: ").split(SEPARATOR)
            is_sure &= len(fitting) == 1 or (not fitting and ": " not in found[header])
        else:
            is_sure &= ": " not in parts[0]
            found[header] += SEPARATOR + parts.pop(0)
    return found, is_sure


def limits(text: str) -> dict[str, int]:
    return {name: int(limit) for name, limit in re.findall(r"(.+?): (\d+)(?:; |\Z)", text, re.DOTALL)}


def _lists(text: str, readings: Callable[[str], Any]) -> list[list[Any]]:
    parts = text.split(SEPARATOR) if text else []
    from_part: dict[int, list[list[Any]]] = {len(parts): [[]]}
    for first in reversed(range(len(parts))):
        ways = (
            [item, *rest]
            for end in range(first + 1, len(parts) + 1)
            for item in readings(SEPARATOR.join(parts[first:end]))
            for rest in from_part[end]
        )
        from_part[first] = list(islice(ways, 2))
    return from_part[0]


def _is_readable(name: str, text: str) -> bool:
    try:
        plain_value(name, text, first_year=0)
    except UNREADABLE:
        return False
    return True
