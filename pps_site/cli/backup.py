"""`pps backup` and `pps restore`."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import click

from pps_site import bootstrap

_PIPE = Path("-")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path))
@click.option("--force", is_flag=True, help="Write over FILE if it exists.")
def backup(file: Path, force: bool) -> None:
    """Write all users, portfolios, history and runs to FILE, or with - to standard output."""
    if file != _PIPE and file.exists() and not force:
        raise click.BadParameter(f"{file} exists. Choose another name, or add --force.", param_hint="FILE")
    bootstrap.connect()
    from pps_site.backup.writing import write_backup

    with _reported(file), _written_whole(file) as draft:
        rows = write_backup(draft)
    click.echo(f"Backed up {_summary(rows)}.", err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--replace", is_flag=True, help="Lose what the database holds now.")
def restore(file: IO[bytes], replace: bool) -> None:
    """Fill the database from a backup in FILE, or with - from standard input. All of it or nothing."""
    bootstrap.connect()
    from pps_site.backup.restoring import restore_backup

    with _reported(file.name), tempfile.TemporaryFile() as copy:
        if not file.seekable():  # a zip file is read from its end
            shutil.copyfileobj(file, copy)
        rows = restore_backup(file if file.seekable() else copy, replace=replace)
    click.echo(f"Restored {_summary(rows)}.", err=True)


@contextmanager
def _written_whole(file: Path) -> Iterator[IO[bytes]]:
    """Readable by its owner only, since it holds password hashes. A failure leaves an older file as it was."""
    if file == _PIPE:
        with tempfile.TemporaryFile() as draft:
            yield draft
            draft.seek(0)
            shutil.copyfileobj(draft, click.open_file("-", "wb"))
        return
    handle, name = tempfile.mkstemp(dir=file.parent, prefix=f"{file.name}.", suffix=".part")
    try:
        with os.fdopen(handle, "wb") as part:
            yield part
            part.flush()
            os.fsync(handle)
        Path(name).replace(file)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def _reported(file: object) -> Iterator[None]:
    from pps_site.backup.archive import BackupError
    from pps_site.environment import refuse

    try:
        with bootstrap.database_faults_reported():
            yield
    except BackupError as error:
        refuse(str(error))
    except OSError as error:
        refuse(f"{file}: {error.strerror or error}.")


def _summary(rows: dict[str, int]) -> str:
    from optimizer.messages import words

    names = {"auth.user": "user", "portfolios.portfolio": "portfolio", "portfolios.storedproject": "project"}
    counts = ", ".join(words.count(rows.get(label, 0), name) for label, name in names.items())
    return f"{counts} and {words.count(rows.get('portfolios.run', 0), 'run')}"
