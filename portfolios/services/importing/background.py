"""Large uploads are worked on in a process of their own, so that the site stays quick for everybody else."""

import subprocess
import threading
import uuid
from contextlib import suppress

from django.db import connection
from django.utils.translation import get_language

from portfolios.children import start_child
from portfolios.services.importing import work


def start(pk: uuid.UUID, attempt: int) -> None:
    arguments = [str(pk), str(attempt), str(connection.settings_dict["NAME"]), get_language()]
    threading.Thread(target=_watch, args=(pk, attempt, arguments), name=f"upload {pk}", daemon=True).start()


def _watch(pk: uuid.UUID, attempt: int, arguments: list[str]) -> None:
    """A process that is killed, for want of memory say, cannot report that itself."""
    with suppress(OSError):
        if start_child("portfolios.services.importing.child", *arguments, stdin=subprocess.DEVNULL).wait() == 0:
            return
    work.give_up(pk, attempt)
    connection.close()
