"""The backup format, which every later release must be able to read.

A zip file. `manifest.json` names the migrations that had been applied, and each table's columns and number of
rows. `APP.MODEL.jsonl` has a JSON array for each row. Restoring builds the tables as those migrations left them,
fills them and migrates onwards, so nothing here knows about any one model.

New tables need no new `FORMAT`: an earlier release refuses a backup that names a migration which it does not know.
"""

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model

FORMAT = 1
MANIFEST = "manifest.json"
TRANSIENT = {"sessions.session", "portfolios.rememberedanswer", "portfolios.upload", "portfolios.worker"}
"""Logins, answers kept for retries, unfinished imports and live workers mean nothing in another place or time."""

Migration = tuple[str, str]


class BackupError(Exception):
    """Its message is for the user."""


def models_after(migrations: list[Migration]) -> dict[str, type[Model]]:
    """The models that a backup holds, as they were once these migrations had run."""
    state = MigrationLoader(connection).project_state(migrations)
    models = state.apps.get_models(include_auto_created=True)
    kept = (model for model in models if model._meta.managed and not model._meta.proxy)
    return {model._meta.label_lower: model for model in kept if model._meta.label_lower not in TRANSIENT}


def columns_of(model: type[Model]) -> dict[str, Field]:
    return {field.attname: field for field in model._meta.local_concrete_fields if not field.generated}


def unknown_among(migrations: list[Migration]) -> list[str]:
    known = MigrationLoader(None).graph.nodes
    return [f"{app}.{name}" for app, name in migrations if (app, name) not in known]
