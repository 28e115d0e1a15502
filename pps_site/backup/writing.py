"""Write a backup: one consistent view, while the site carries on."""

import base64
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import BinaryField, Model
from django.utils import timezone

from portfolios import __version__
from pps_site.backup.archive import FORMAT, MANIFEST, BackupError, columns_of, models_after, unknown_among


def write_backup(file: IO[bytes]) -> dict[str, int]:
    """The number of rows of each table. The database is not migrated first, so this is safe before an upgrade."""
    with _snapshot():
        migrations = sorted(MigrationRecorder(connection).applied_migrations())
        if not migrations:
            place = connection.settings_dict["NAME"]
            raise BackupError(f"There is nothing to back up in {place}. Check PPS_DATA_DIR and DATABASE_URL.")
        if unknown := unknown_among(migrations):
            raise BackupError(f"The database is of a later release of PPS ({unknown[0]}). Back it up with that one.")
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            tables = {label: _write_table(archive, label, model) for label, model in models_after(migrations).items()}
            made = {"format": FORMAT, "pps": __version__, "made_at": timezone.now().isoformat()}
            archive.writestr(MANIFEST, json.dumps(made | {"migrations": migrations, "tables": tables}))
    return {label: table["rows"] for label, table in tables.items()}


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "sqlite":
        # Not `atomic`, which would take the write lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.cursor().execute("ROLLBACK")
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def _write_table(archive: zipfile.ZipFile, label: str, model: type[Model]) -> dict[str, Any]:
    columns, count = columns_of(model), 0
    has_large_rows = any(isinstance(field, BinaryField) for field in columns.values())
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    with archive.open(f"{label}.jsonl", "w", force_zip64=True) as member:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(10 if has_large_rows else 500):
            member.write(f"{encode(row)}\n".encode())
            count += 1
    return {"columns": list(columns), "rows": count}


def _as_text(value: object) -> str:
    """In the form that the field's `to_python` reads."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
