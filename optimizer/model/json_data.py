"""Projects and problems as JSON-ready data. Stored runs hold this form, so it may only grow."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from optimizer.model.problem import Problem
from optimizer.model.project import PROJECT_FIELDS, Dependency, Project, project_of
from optimizer.model.scoring import Criterion

SETTING_FIELDS = tuple(field.name for field in fields(Problem) if field.name != "projects")
_TUPLE_FIELDS = tuple(field.name for field in fields(Project) if field.default == ())


def project_to_data(project: Project) -> dict[str, Any]:
    data = {name: getattr(project, name) for name in PROJECT_FIELDS}
    data["depends_on"] = [{"number": link.number, "months": link.months} for link in project.depends_on]
    data["funding_shares"] = [list(share) for share in project.funding_shares]
    data["fund_costs"] = {fund: list(row) for fund, row in project.fund_costs.items()}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in data.items()}


def project_from_data(data: Mapping[str, Any]) -> Project:
    values = dict(data)
    for name in _TUPLE_FIELDS:
        values[name] = tuple(values.get(name, ()))
    if values["depends_on"]:
        values["depends_on"] = tuple(Dependency(**link) for link in values["depends_on"])
    return project_of(values)


def settings_to_data(problem: Problem) -> dict[str, Any]:
    data = {name: getattr(problem, name) for name in SETTING_FIELDS}
    return data | {"criteria": [asdict(criterion) for criterion in problem.criteria]}


def settings_from_data(data: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `Problem`, other than its projects."""
    settings = {name: value for name, value in data.items() if name != "projects"}
    return settings | {"criteria": [Criterion(**criterion) for criterion in data.get("criteria", ())]}


def problem_to_data(problem: Problem) -> dict[str, Any]:
    return {**settings_to_data(problem), "projects": [project_to_data(project) for project in problem.projects]}


def problem_from_data(data: Mapping[str, Any]) -> Problem:
    return Problem(projects=[project_from_data(project) for project in data["projects"]], **settings_from_data(data))
