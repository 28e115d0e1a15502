"""Undo a history entry of release 1.0, which holds only the text of its differences."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from optimizer.messages import words
from portfolios.services.restoring import first_release_texts as texts
from portfolios.services.steps import Data, State

_NO_LIMIT = "no limit"
_ABOUT_ITS_NAME = ("Name", "Description")


class Doubt(NamedTuple):
    """Something that an entry does not settle."""

    project: str
    why: str
    recorded: str


def revert(state: State, rows: Sequence[Sequence[str]]) -> list[Doubt]:
    """Raises one of `first_release_texts.UNREADABLE` if the rows do not fit the state."""
    _revert_settings(state.settings, {label: before for number, label, before, _after in rows if not number})
    present = {project["number"] for project in state.projects}
    changed: dict[str, texts.Texts] = {}
    added, removed, doubts = [], {}, []
    for number, label, before, _after in (row for row in rows if row[0]):
        if (label == "Removed") == (number in present):
            raise LookupError(number)
        if label == "Added":
            added.append(number)
        elif label == "Removed":
            removed[number], is_sure = texts.listing(before)
            if not is_sure:
                doubts.append(Doubt(number, _("A cell has a line that reads like another field."), before))
        else:
            changed.setdefault(number, {})[texts.PROJECT_LABELS[label]] = before

    numbers = {changed.get(number, {}).get("number", number) for number in present.difference(added)} | set(removed)
    reader = _Reader(state, numbers)
    state.revert({"added": added, "changed": {number: reader.fields(number, row) for number, row in changed.items()}})
    places = _places([project["number"] for project in state.projects], list(removed))
    back = [[place, {"number": number} | reader.fields(number, removed[number])] for place, number in places]
    state.revert({"removed": back})
    return doubts + reader.doubts


def renumbered(rows: Sequence[Sequence[str]]) -> dict[str, str]:
    return {before: after for number, label, before, after in rows if number and label == "Project number"}


def removes_projects(rows: Sequence[Sequence[str]]) -> bool:
    return any(number and label == "Removed" for number, label, *_texts in rows)


class _Reader:
    """Reads fields with the numbers, resources and headers that the plan has."""

    def __init__(self, state: State, numbers: set[str]) -> None:
        self.first_year, self.numbers = state.settings["first_year"], numbers
        self.headers = {header for project in state.projects for header in project["extra"]}
        self.resources = {name for project in state.projects for name in project["resources"]}
        self.resources.update(state.settings["resource_limits"])
        self.doubts: list[Doubt] = []

    def fields(self, number: str, row: texts.Texts) -> Data:
        fields = {}
        for name, text in row.items():
            fields[name], why = self._value(name, text)
            if why:
                self.doubts.append(Doubt(number, why, text))
        return fields

    def _value(self, name: str, text: str) -> tuple[Any, str]:
        if name == "depends_on":
            links, *others = texts.links(text, self.numbers)
            return links, _("Its predecessors can be read in more than one way.") if others else ""
        if name == "resources":
            names, *alike = texts.names(text, self.resources)
            return names, _("Its resources can be read in more than one way.") if alike else ""
        if name == "extra":
            cells, is_sure = texts.cells(text, self.headers)
            return cells, "" if is_sure else _("It is not certain where each of its other columns begins.")
        is_rounded = name in ("risk", "synergy_risk") and texts.is_rounded(text)
        why = _("Its score was recorded to 15 digits, and may have had more.") if is_rounded else ""
        return texts.plain_value(name, text, self.first_year), why


def _places(kept: list[str], removed: list[str]) -> Iterator[tuple[int, str]]:
    """Where removed projects stood was not recorded. Each goes before the first project with a later number."""
    keys, place = [words.natural_key(number) for number in kept], 0
    for earlier, number in enumerate(removed):
        key = words.natural_key(number)
        while place < len(keys) and keys[place] < key:
            place += 1
        yield place + earlier, number


def _revert_settings(settings: Data, before: texts.Texts) -> None:
    budgets = {name: dict(enumerate(row, settings["first_year"])) for name, row in settings["budgets"].items()}
    edited = set()
    settings["first_year"] = int(before.pop("First year", settings["first_year"]))
    for label, text in before.items():
        match label:
            case "Years":
                settings["years"] = int(text)
            case "Benefit years":
                settings["benefit_years"] = int(text)
            case "Carry-over":
                settings["carry_over"] = texts.FLAGS[text]
            case "Resource limits":
                settings["resource_limits"] = texts.limits(text)
            case "Frozen before":
                settings["freeze_before"] = texts.month(text, settings["first_year"]) if text else 1
            case _ if label not in _ABOUT_ITS_NAME:
                name, year = label.rsplit(" budget ", 1)
                budgets.setdefault(name, {})[int(year)] = None if text == _NO_LIMIT else texts.cents(text)
                edited.add(name)
    years = range(settings["first_year"], settings["first_year"] + settings["years"])
    rows = {name: [row.get(year) for year in years] for name, row in budgets.items()}
    # A row without any limit left no text, and means the same as no row.
    settings["budgets"] = {name: row for name, row in rows.items() if name not in edited or set(row) != {None}}
