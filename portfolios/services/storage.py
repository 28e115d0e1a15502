"""Portfolios as optimizer problems, and back."""

from collections.abc import Iterable, Mapping
from itertools import islice
from threading import Lock
from typing import Any
from uuid import UUID

from cachetools import LRUCache

from optimizer import Problem, Project, evaluate
from optimizer.serial import PROJECT_FIELDS, SETTING_FIELDS, project_from_data, project_to_data
from portfolios.models import Portfolio, StoredProject
from portfolios.models.fields import storable

_BATCH = 2000

# A revision's problem never changes, so it can be shared between requests. The size is in projects.
_problems: LRUCache[UUID, Problem] = LRUCache(maxsize=210_000, getsizeof=lambda problem: len(problem.projects) + 100)
_problems_lock = Lock()


def load(portfolio: Portfolio) -> Problem:
    """If somebody saves meanwhile, `portfolio` is refreshed, so that it always matches what is returned."""
    while True:
        with _problems_lock:
            problem = _problems.get(portfolio.revision)
        if problem is not None:
            return problem
        rows = list(portfolio.projects.order_by("pk").values(*PROJECT_FIELDS))
        if Portfolio.objects.filter(pk=portfolio.pk, revision=portfolio.revision).exists():
            settings = {name: getattr(portfolio, name) for name in SETTING_FIELDS}
            return remember(portfolio, Problem(projects=[project_from_data(row) for row in rows], **settings))
        portfolio.refresh_from_db()


def remember(portfolio: Portfolio, problem: Problem) -> Problem:
    with _problems_lock:
        _problems[portfolio.revision] = problem
    return problem


def portfolio_fields(problem: Problem) -> dict[str, Any]:
    """The settings and headline figures that the portfolio's own row holds."""
    judged = evaluate(problem)
    return {
        **{name: getattr(problem, name) for name in SETTING_FIELDS},
        "project_count": len(problem.projects),
        "selected_count": judged.selected,
        "breach_count": len(judged.breaches),
        "value": judged.value,
        "spend": judged.spend,
    }


def insert_projects(portfolio: Portfolio, projects: Iterable[Project]) -> None:
    rows = (StoredProject(portfolio=portfolio, **_row(project)) for project in projects)
    while batch := list(islice(rows, _BATCH)):
        StoredProject.objects.bulk_create(batch)


def update_projects(portfolio: Portfolio, old: Problem, new: Problem, renamed: Mapping[str, str]) -> None:
    """Write only the rows that differ. Projects keep their order, and new ones come last."""
    ids = portfolio.projects.order_by("pk").values_list("pk", flat=True)
    changed, removed, kept = [], [], set()
    for pk, before in zip(ids, old.projects, strict=True):
        index = new.position.get(renamed.get(before.number, before.number))
        if index is None:
            removed.append(pk)
            continue
        kept.add(index)
        if (after := new.projects[index]) is not before and after != before:
            changed.append(StoredProject(pk=pk, portfolio=portfolio, **_row(after)))
    for first in range(0, len(removed), _BATCH):
        portfolio.projects.filter(pk__in=removed[first : first + _BATCH]).delete()
    StoredProject.objects.bulk_create(
        changed, _BATCH, update_conflicts=True, unique_fields=["id"], update_fields=PROJECT_FIELDS
    )
    insert_projects(portfolio, (project for index, project in enumerate(new.projects) if index not in kept))


def _row(project: Project) -> dict[str, Any]:
    return {name: storable(value) if type(value) is str else value for name, value in project_to_data(project).items()}
