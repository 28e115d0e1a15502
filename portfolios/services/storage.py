"""Portfolios as optimizer problems, and back."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, islice
from operator import attrgetter
from threading import Lock
from typing import Any
from uuid import UUID

from cachetools import LRUCache
from django.db import connection

from optimizer import Problem, Project, evaluate
from optimizer.analysis import Worth
from optimizer.evaluation import unlimited
from optimizer.model import (
    PROJECT_FIELDS,
    SETTING_FIELDS,
    project_from_data,
    project_to_data,
    settings_from_data,
    settings_to_data,
)
from portfolios.models import Portfolio, StoredProject
from portfolios.models.fields import json_text, storable

_BATCH = 2000
_attributes = attrgetter(*PROJECT_FIELDS)
# Also turns numpy's numbers, which the database drivers refuse, into Python's.
_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "TextField": storable,
    "JSONField": json_text,
    "FloatField": float,
    "BooleanField": bool,
    "SmallIntegerField": lambda number: None if number is None else int(number),
}
_KINDS = [StoredProject._meta.get_field(name).get_internal_type() for name in PROJECT_FIELDS]
_CONVERTED = [(at, _CONVERTERS[kind]) for at, kind in enumerate(_KINDS) if kind in _CONVERTERS]
_JSON_FIELDS = {name for name, kind in zip(PROJECT_FIELDS, _KINDS, strict=True) if kind == "JSONField"}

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
        columns = _read_columns(portfolio)
        if Portfolio.objects.filter(pk=portfolio.pk, revision=portfolio.revision).exists():
            settings = settings_from_data({name: getattr(portfolio, name) for name in SETTING_FIELDS})
            return remember(portfolio, Problem(projects=_projects_from(columns), **settings))
        portfolio.refresh_from_db()


def _read_columns(portfolio: Portfolio) -> dict[str, Sequence[Any]]:
    """By field, as the database has them. The ORM converts each cell singly, which outlasts the query."""
    with connection.cursor() as cursor:
        cursor.execute(*portfolio.projects.order_by("pk").values_list(*PROJECT_FIELDS).query.sql_with_params())
        return dict(zip(PROJECT_FIELDS, zip(*cursor.fetchall(), strict=True), strict=False))


def _projects_from(columns: Mapping[str, Sequence[Any]]) -> list[Project]:
    """Most fields are unused in any one plan, and are left to their defaults."""
    defaults = dict(zip(PROJECT_FIELDS, _database_values(Project(number="any")), strict=True)) | {"number": None}
    used = {
        name: json.loads(f"[{','.join(cells)}]") if name in _JSON_FIELDS else cells
        for name, cells in columns.items()
        if cells.count(defaults[name]) < len(cells)
    }
    return [project_from_data(dict(zip(used, row, strict=True))) for row in zip(*used.values(), strict=True)]


def remember(portfolio: Portfolio, problem: Problem) -> Problem:
    with _problems_lock:
        _problems[portfolio.revision] = problem
    return problem


def portfolio_fields(problem: Problem) -> dict[str, Any]:
    """The settings and headline figures that the portfolio's own row holds."""
    judged = evaluate(problem)
    return {
        **settings_to_data(problem),
        "project_count": len(problem.projects),
        "selected_count": judged.selected,
        "breach_count": len(judged.breaches),
        "value": judged.value,
        "full_value": full_value(problem),
        "spend": judged.spend,
    }


def full_value(problem: Problem) -> float | None:
    """What unlimited budgets would give, where values are shown as a share of that."""
    return unlimited(problem).value if Worth(problem).is_share else None


def insert_projects(portfolio: Portfolio, projects: Iterable[Project]) -> None:
    """In plain SQL: `bulk_create` spends longer preparing the rows than reading a workbook of them takes."""
    meta, quote = StoredProject._meta, connection.ops.quote_name
    columns = ["portfolio_id", *PROJECT_FIELDS]
    statement = f"INSERT INTO {quote(meta.db_table)} ({', '.join(map(quote, columns))}) VALUES "
    one_row = f"({', '.join(['%s'] * len(columns))})"
    size = (connection.features.max_query_params or _BATCH * len(columns)) // len(columns)
    rows = ([portfolio.pk, *_database_values(project)] for project in projects)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, size)):
            cursor.execute(statement + ", ".join([one_row] * len(batch)), list(chain.from_iterable(batch)))


def _database_values(project: Project) -> list[Any]:
    values = list(_attributes(project))
    if project.depends_on:
        values[PROJECT_FIELDS.index("depends_on")] = project_to_data(project)["depends_on"]
    for at, kind in _CONVERTED:
        values[at] = kind(values[at])
    return values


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
        after = new.projects[index]
        if not after.matches(before):
            changed.append(StoredProject(pk=pk, portfolio=portfolio, **_row(after)))
    for first in range(0, len(removed), _BATCH):
        portfolio.projects.filter(pk__in=removed[first : first + _BATCH]).delete()
    StoredProject.objects.bulk_create(
        changed, _BATCH, update_conflicts=True, unique_fields=["id"], update_fields=PROJECT_FIELDS
    )
    insert_projects(portfolio, (project for index, project in enumerate(new.projects) if index not in kept))


def _row(project: Project) -> dict[str, Any]:
    return {name: storable(value) if type(value) is str else value for name, value in project_to_data(project).items()}
