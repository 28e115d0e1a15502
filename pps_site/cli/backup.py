"""`pps backup` and `pps restore`."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import click

from pps_site import bootstrap
from pps_site.files import written_whole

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

    with _reported(file), _piped() if file == _PIPE else written_whole(file) as draft:
        rows = write_backup(draft)
    click.echo(f"Backed up {_summary(rows)}.", err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--replace", is_flag=True, help="Lose what the database holds now.")
def restore(file: IO[bytes], replace: bool) -> None:
    """Fill the database from a backup in FILE, or with - from standard input. All of it or nothing."""
    bootstrap.connect()
    from pps_site.backup.restoring import restore_backup

    with _reported(file.name), _seekable(file) as archive:
        rows = restore_backup(archive, replace=replace)
    click.echo(f"Restored {_summary(rows)}.", err=True)


@contextmanager
def _piped() -> Iterator[IO[bytes]]:
    """A file that goes to standard output once it is complete."""
    with tempfile.TemporaryFile() as draft:
        yield draft
        draft.seek(0)
        shutil.copyfileobj(draft, click.open_file("-", "wb"))


@contextmanager
def _seekable(file: IO[bytes]) -> Iterator[IO[bytes]]:
    """A zip file is read from its end. `file.seekable()` cannot tell, since on Windows a pipe says yes."""
    if Path(file.name).is_file():
        yield file
        return
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(file, copy)
        yield copy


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
