"""Changes to a portfolio's projects, schedule and budgets."""

import uuid
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import AT_ITS_START, MONTHS_PER_YEAR
from optimizer.rules import per_problem
from portfolios.models import Portfolio
from portfolios.services import costing, history, storage
from portfolios.services.differences import differences
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.services.roles import Role, require
from portfolios.services.spelling import respelling
from portfolios.services.steps import Step


def edit(
    user: User | None,
    portfolio: Portfolio,
    version: int,
    change: Callable[[Problem], Problem],
    summary: str,
    renamed: Mapping[str, str] | None = None,
    **recorded: Any,
) -> None:
    """Store what `change` makes of the portfolio as it was at `version`. `recorded` are further fields of its history.

    Raises ProblemError if that is not a well-formed problem, and RefusalError if it may not be stored.
    """
    require(user, Role.ANALYST)
    old = storage.load(portfolio)
    history.check_editable(portfolio, version)
    new = change(old)
    if not (found := list(differences(old, new, renamed))):
        return
    fields = storage.portfolio_fields(new)
    with transaction.atomic():
        history.advance(portfolio, version, revision=uuid.uuid4(), **fields)
        storage.update_projects(portfolio, old, new, renamed or {})
        history.record_edit(user, portfolio, summary, found, Step(old, new, renamed or {}), **recorded)
    storage.remember(portfolio, new)


def by_hand(old: Project, new: Project) -> Project:
    """Moving work leaves the start that was requested, and what was kept in place is then where the planner put it."""
    if new.start != old.start and new.requested_start == AT_ITS_START:
        new = replace(new, requested_start=old.requested)
    is_moved = (old.start, old.selected) != (new.start, new.selected)
    return replace(new, kept_in_place=False) if new.kept_in_place and is_moved else new


def blank_project(portfolio: Portfolio, problem: Problem) -> Project:
    """What a new project begins as. Work that ended in an earlier year keeps its number, which its record shows."""
    blank, rolls = _blank_project(problem), portfolio.last_roll.and_earlier() if portfolio.last_roll else ()
    return replace(blank, number=_next_number([entry.number for roll in rolls for entry in roll.entries], blank.number))


def _next_number(taken: Iterable[str], at_least: str = "1") -> str:
    following = (int(number) + 1 for number in taken if number.isdecimal() and len(number) < 18)
    return str(max([int(at_least), *following]))


@per_problem
def _blank_project(problem: Problem) -> Project:
    """The next number, the commonest class, and a year long in a yearly plan."""
    classes = problem.classes
    return Project(
        number=_next_number(problem.position),
        classification=max(classes, key=lambda name: len(classes[name]), default="CAPEX"),
        start=min(problem.freeze_before, problem.months),
        costs=(0,) * MONTHS_PER_YEAR if costing.is_yearly(problem) else (),
    )


def save_projects(user: User, portfolio: Portfolio, version: int, edited: Problem, numbers: Collection[str]) -> None:
    """Store `edited`, in which the projects `numbers` were changed or added, as one entry of the history."""
    known = storage.load(portfolio).position
    changed, added = [n for n in numbers if n in known], [n for n in numbers if n not in known]
    text = _("Edited %(changed)s, and added %(added)s")
    if not (changed and added):
        text = _("Added %(added)s") if added else _("Edited %(changed)s")
    summary = text % {"changed": words.named(changed), "added": words.named(added)}
    edit(user, portfolio, version, lambda _stored: edited, summary)


def save_project(user: User | None, portfolio: Portfolio, version: int, project: Project, number: str | None) -> None:
    """Replace project `number`, or add one. What names it follows a new number, and its group a new synergy risk."""
    project = respelling(storage.load(portfolio))(project)

    def follow(other: Project) -> Project:
        if project.synergy_risk and other.synergy_risk and other.synergy_group == project.synergy_group:
            other = replace(other, synergy_risk=project.synergy_risk)
        if number and other.alternative_to == number != project.number:
            other = replace(other, alternative_to=project.number)
        if number == project.number or all(link.number != number for link in other.depends_on):
            return other
        links = (replace(link, number=project.number) if link.number == number else link for link in other.depends_on)
        return replace(other, depends_on=tuple(links))

    def change(problem: Problem) -> Problem:
        if number is None:
            return replace(problem, projects=[*map(follow, problem.projects), project])
        return replace(
            problem, projects=[by_hand(p, project) if p.number == number else follow(p) for p in problem.projects]
        )

    summary = (_("Added project %s") if number is None else _("Edited project %s")) % project.number
    edit(user, portfolio, version, change, summary, {number: project.number} if number else None)


def replace_project(user: User, portfolio: Portfolio, old: Project, new: Project) -> None:
    """As `save_project`, but only a change to `old` itself is a conflict, and not those to other projects."""

    def attempt() -> None:
        problem = storage.load(portfolio)
        if old.number not in problem.position or not old.matches(problem.projects[problem.position[old.number]]):
            raise history.conflict(portfolio)
        save_project(user, portfolio, portfolio.version, new, old.number)

    try:
        attempt()
    except ConflictError:
        with transaction.atomic():  # this time nobody can get in between
            portfolio.refresh_from_db(from_queryset=Portfolio.objects.select_for_update(no_key=True))
            attempt()


def edit_projects(
    user: User | None,
    portfolio: Portfolio,
    version: int,
    numbers: Collection[str],
    change: Callable[[Project], Project],
) -> None:
    chosen = set(numbers)

    def change_each(problem: Problem) -> Problem:
        respelled = respelling(problem)
        projects = [by_hand(p, respelled(change(p))) if p.number in chosen else p for p in problem.projects]
        return replace(problem, projects=projects)

    edit(user, portfolio, version, change_each, _("Edited %s") % words.named(chosen))


def dependents(problem: Problem, numbers: Collection[str]) -> list[Project]:
    """The other projects that depend directly on one of these."""
    chosen = set(numbers)
    waiting = problem.having("depends_on", lambda project: any(link.number in chosen for link in project.depends_on))
    return [problem.projects[index] for index in waiting if problem.projects[index].number not in chosen]


def delete_projects(
    user: User | None, portfolio: Portfolio, version: int, numbers: Collection[str], *, release: bool = False
) -> None:
    """Projects that others depend on go only with `release`, which removes those dependencies."""
    chosen = set(numbers)

    def change(problem: Problem) -> Problem:
        released = {
            project.number: replace(project, depends_on=tuple(d for d in project.depends_on if d.number not in chosen))
            for project in dependents(problem, chosen)
        }
        if released and not release:
            raise RefusalError(_("Nothing was deleted, because of what depends on it: %s.") % words.named(released))
        return replace(
            problem, projects=[released.get(p.number, p) for p in problem.projects if p.number not in chosen]
        )

    edit(user, portfolio, version, change, _("Deleted %s") % words.named(chosen))
