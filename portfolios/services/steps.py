"""What an edit replaced, as data for its history entry. Stored entries hold this form, so it may only grow.

An undo has up to four keys: `settings` and `changed` (by project number) hold the earlier value of each field that
differs, `added` lists numbers, and `removed` has each project's position and the fields that were not at their default.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from optimizer import Problem, Project
from optimizer.model import problem_from_data, problem_to_data, project_to_data, settings_to_data

Data = dict[str, Any]
_DEFAULTS = project_to_data(Project(number="?"))


class Step(NamedTuple):
    """One edit. `renamed` leads from old project numbers to new ones."""

    old: Problem
    new: Problem
    renamed: Mapping[str, str]

    @property
    def renumbered(self) -> dict[str, str]:
        return {old: new for old, new in self.renamed.items() if old != new}

    def undo(self) -> Data:
        added = {project.number: project for project in self.new.projects}
        changed, removed = {}, []
        for position, before in enumerate(self.old.projects):
            after = added.pop(self.renamed.get(before.number, before.number), None)
            if after is None:
                removed.append([position, _unlike(project_to_data(before), _DEFAULTS) | {"number": before.number}])
            elif after is not before and (fields := _unlike(project_to_data(before), project_to_data(after))):
                changed[after.number] = fields
        settings = _unlike(settings_to_data(self.old), settings_to_data(self.new))
        parts = {"settings": settings, "changed": changed, "added": list(added), "removed": removed}
        return {name: part for name, part in parts.items() if part}


@dataclass
class State:
    """A problem as plain data, so that only the state that is asked for is built and checked."""

    settings: Data
    projects: list[Data]

    @classmethod
    def of(cls, problem: Problem) -> Self:
        data = problem_to_data(problem)
        projects = data.pop("projects")
        return cls(data, projects)

    def problem(self) -> Problem:
        return problem_from_data(self.settings | {"projects": self.projects})

    def revert(self, undo: Data) -> None:
        added, changed = set(undo.get("added", ())), undo.get("changed", {})
        self.settings |= undo.get("settings", {})
        self.projects = [project for project in self.projects if project["number"] not in added]
        for project in self.projects:
            project.update(changed.get(project["number"], ()))
        for position, fields in undo.get("removed", ()):
            self.projects.insert(position, _DEFAULTS | fields)


def _unlike(data: Data, other: Data) -> Data:
    unlike = ((name, value) for name, value in data.items() if value != other[name])
    return {name: value.item() if isinstance(value, np.generic) else value for name, value in unlike}
