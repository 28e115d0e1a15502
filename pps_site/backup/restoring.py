"""Restore a backup, in one transaction."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from portfolios.models.fields import storable
from pps_site.backup.archive import FORMAT, MANIFEST, BackupError, columns_of, models_after, unknown_among

SIGNS_OF_USE = ("auth_user", "portfolios_portfolio", "portfolios_submission")
_BATCH_BYTES = 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, ValidationError)


def restore_backup(file: IO[bytes], *, replace: bool) -> dict[str, int]:
    """The number of rows of each table."""
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = _manifest(archive)
            with _transaction():
                _clear(replace)
                _fill(archive, manifest)
    except _DAMAGE as error:
        raise BackupError(f"This is not a PPS backup, or it is damaged ({error}). Nothing was changed.") from error
    except DatabaseError as error:
        raise BackupError(f"The database did not take the backup ({error}). Nothing was changed.") from error
    return {label: table["rows"] for label, table in manifest["tables"].items()}


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest = dict(json.loads(archive.read(MANIFEST)))
    if manifest["format"] > FORMAT or unknown_among(manifest["migrations"]):
        raise BackupError(f"This backup was made by a later release, PPS {manifest['pps']}. Upgrade to restore it.")
    return manifest


@contextmanager
def _transaction() -> Iterator[None]:
    """SQLite changes tables inside a transaction only if its foreign keys were switched off before it."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _clear(replace: bool) -> None:
    """Drop PPS's tables, and none of anybody else's."""
    present = set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        for table in present.intersection(SIGNS_OF_USE):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchall() and not replace:
                raise BackupError(
                    f"{connection.settings_dict['NAME']} already holds users or portfolios. "
                    "Restore into an empty database, or add --replace to lose what this one holds."
                )
        applied = MigrationRecorder(connection).applied_migrations()
        models: list[Any] = [*apps.get_models(include_auto_created=True), MigrationRecorder.Migration]
        if applied and not unknown_among(list(applied)):
            models += models_after(list(applied)).values()  # an earlier release may have had other tables
        for table in present & {model._meta.db_table for model in models}:
            cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": connection.ops.quote_name(table)})


def _fill(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    migrations = [(app, name) for app, name in manifest["migrations"]]
    executor = MigrationExecutor(connection)
    plan = dict.fromkeys(node for migration in migrations for node in executor.loader.graph.forwards_plan(migration))
    executor.migrate(migrations, [(executor.loader.graph.nodes[node], False) for node in plan])
    models = models_after(migrations)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":  # a migration that adds a foreign key leaves it checked row by row
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for label, model in models.items():
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")  # what a migration put in
            with archive.open(f"{label}.jsonl") as member:
                _fill_table(model, member, **manifest["tables"][label])
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def _fill_table(model: type[Model], member: IO[bytes], columns: list[str], rows: int) -> None:
    """In plain SQL, since saving a model would set its automatic dates to today."""
    database, fields = connections["default"], [columns_of(model)[name] for name in columns]
    names = ", ".join(database.ops.quote_name(str(field.column)) for field in fields)
    insert = f"INSERT INTO {database.ops.quote_name(model._meta.db_table)} ({names}) VALUES "
    one_row = f"({', '.join(['%s'] * len(fields))})"
    with database.cursor() as cursor:
        while lines := member.readlines(_BATCH_BYTES):
            size = database.ops.bulk_batch_size(fields, lines)
            for batch in (lines[first : first + size] for first in range(0, len(lines), size)):
                values = [
                    field.get_db_prep_save(field.to_python(storable(value) if type(value) is str else value), database)
                    for line in batch
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                cursor.execute(insert + ", ".join([one_row] * len(batch)), values)
            rows -= len(lines)
    if rows:
        raise ValueError(f"{model._meta.label_lower} does not have all its rows")
