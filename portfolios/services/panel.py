"""The moves and overrides that are made in the schedule panel."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import Override
from portfolios.models import Portfolio
from portfolios.services import editing, history, lifecycle, storage
from portfolios.services.refusals import RefusalError

_PLACE = ("start", "selected", "override", "kept_in_place")


class Edit(NamedTuple):
    start: int | None
    override: Override


Edits = Mapping[str, Edit]
"""By project number."""


def load_for(portfolio: Portfolio, revision: UUID, edits: Edits) -> Problem:
    """The problem that `edits` were made to, if it is still the stored one and can take them.

    The revision decides and not the version, so that a new name gets in nobody's way.
    """
    problem = storage.load(portfolio)
    if portfolio.revision != revision:
        raise history.conflict(portfolio)
    for number, edit in edits.items():
        if fault := _fault(problem, number, edit, edits):
            raise RefusalError(fault % {"number": number, "last": problem.month_label(problem.months)})
    return problem


def edited(problem: Problem, edits: Edits) -> Problem:
    projects = list(problem.projects)
    for number, (start, override) in edits.items():
        index = problem.position[number]
        project = projects[index] if start == problem.schedule[index] else projects[index].moved_to(start)
        projects[index] = replace(project, override=override, kept_in_place=False)
    return replace(problem, projects=projects)


def save(user: User, portfolio: Portfolio, revision: UUID, edits: Edits) -> None:
    load_for(portfolio, revision, edits)
    summary = _("Rescheduled %s") % words.named(edits)
    editing.edit(user, portfolio, portfolio.version, lambda problem: edited(problem, edits), summary)


def save_as_new(
    user: User, portfolio: Portfolio, revision: UUID, edits: Edits, name: str, token: UUID | None
) -> Portfolio:
    problem = edited(load_for(portfolio, revision, edits), edits)
    kept = {"description": portfolio.description, "reserve": portfolio.reserve}
    origin = Portfolio.Origin.EDITED
    return lifecycle.create(user, problem, name=name, origin=origin, source=portfolio, token=token, **kept)


def saved_places(saved: Problem, draft: Problem) -> dict[str, dict[str, Any]]:
    """Where the projects stand in the saved plan that a draft has moved or overruled. A run keeps this."""

    def decided(project: Project) -> tuple[object, ...]:
        return project.start, project.selected, project.is_overruled and project.override

    drafted = {project.number: decided(project) for project in draft.projects}
    moved = (project for project in saved.projects if drafted.get(project.number) not in (None, decided(project)))
    return {project.number: {name: getattr(project, name) for name in _PLACE} for project in moved}


def as_saved(draft: Problem, places: Mapping[str, Mapping[str, Any]]) -> Problem:
    """So that the result of a draft is compared with the saved plan."""
    if not places:
        return draft
    projects = [replace(p, **places[p.number]) if p.number in places else p for p in draft.projects]
    return replace(draft, projects=projects)


def _fault(problem: Problem, number: str, edit: Edit, edits: Edits) -> str:
    if (index := problem.position.get(number)) is None:
        return _("This portfolio has no project %(number)s. Reload the page.")
    if edit.start is not None:
        if not 1 <= edit.start <= problem.months:
            return _("Project %(number)s must start inside the horizon, which ends in %(last)s.")
        return _("Project %(number)s is forced out, so it cannot have a start.") if edit.override == "out" else ""
    ways = problem.numbers(problem.family_of.get(number, ()))
    is_swapped = any(edits[way].start for way in ways if way in edits)
    if problem.projects[index].mandatory and problem.schedule[index] is not None and not is_swapped:
        return _("Project %(number)s is mandatory, so it cannot be left out.")
    if edit.override in ("pinned", "in"):
        return _("Project %(number)s is pinned or forced in, so it needs a start.")
    return ""
