"""Writing and locking files in ways that hold on Windows too, and on drives that have no hard links."""

import errno
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import IO

LOCK_SECONDS = 600


def probe_folder(folder: Path) -> None:
    """Raise OSError unless a file can be made in `folder`."""
    with _draft_in(folder):
        pass


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """A file for its owner alone, named `path` once it is complete. A failure leaves an older one as it was."""
    with _draft_in(path.parent) as draft:
        yield draft
        draft.flush()
        os.fsync(draft.fileno())
        draft.close()  # Windows renames no open file
        Path(draft.name).replace(path)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """One process at a time. SQLite is the standard library's one portable file lock, and it ends with its holder."""
    with ExitStack() as stack:
        try:
            stack.enter_context(closing(sqlite3.connect(path, timeout=LOCK_SECONDS))).execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            raise OSError(errno.ENOLCK, f"cannot lock {path.name}: {error}") from error
        yield


@contextmanager
def _draft_in(folder: Path) -> Iterator[IO[bytes]]:
    # On Windows `tempfile` takes a refusal for a clash of names, and may try two billion others.
    path = folder / f"pps-{secrets.token_hex(8)}.part"
    with ExitStack() as stack:
        draft = open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600))  # noqa: SIM115
        stack.callback(path.unlink, missing_ok=True)
        yield stack.enter_context(draft)
