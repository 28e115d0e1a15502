"""Large uploads are worked on in a process of their own, so that the site stays quick for everybody else."""

import os
import subprocess
import sys
import threading
import uuid
from pathlib import Path

from django.db import connection
from django.utils.translation import get_language

from portfolios.services.importing import work

_IMPORT_ROOT = str(Path(__file__).resolve().parents[3])


def start(pk: uuid.UUID, attempt: int) -> None:
    arguments = [str(pk), str(attempt), str(connection.settings_dict["NAME"]), get_language()]
    threading.Thread(target=_watch, args=(pk, attempt, arguments), name=f"upload {pk}", daemon=True).start()


def _watch(pk: uuid.UUID, attempt: int, arguments: list[str]) -> None:
    """A process that is killed, for want of memory say, cannot report that itself."""
    command = [sys.executable, "-P", "-m", "portfolios.services.importing.child", *arguments]
    path = os.pathsep.join(filter(None, [_IMPORT_ROOT, os.environ.get("PYTHONPATH")]))
    try:
        subprocess.run(command, stdin=subprocess.DEVNULL, env=os.environ | {"PYTHONPATH": path}, check=True)
    except (OSError, subprocess.CalledProcessError):
        work.give_up(pk, attempt)
        connection.close()
