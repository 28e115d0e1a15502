"""The worker's end of a solver process."""

import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

_IMPORT_ROOT = str(Path(__file__).resolve().parents[2])


class SolverDiedError(Exception):
    pass


class SolverProcess:
    """Started with `subprocess`: Celery's children may not use `multiprocessing`, and HiGHS hangs after a fork."""

    def __init__(self, order: dict[str, Any], problem_json: bytes) -> None:
        path = os.pathsep.join(filter(None, [_IMPORT_ROOT, os.environ.get("PYTHONPATH")]))
        command = [sys.executable, "-P", "-m", "portfolios.jobs.solver"]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | {"PYTHONPATH": path}
        )
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._send(json.dumps(order).encode(), problem_json)
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin and self._process.stdin.close()

    def ask_to_stop(self) -> None:
        self._send(b"stop")

    def reports(self, seconds: float) -> Iterator[dict[str, Any]]:
        """What it has reported, after waiting up to `seconds` for the first line."""
        with suppress(queue.Empty):
            line = self._lines.get(timeout=seconds)
            while line.endswith(b"\n"):
                yield json.loads(line)
                line = self._lines.get_nowait()
            raise SolverDiedError(self._process.wait())

    def _send(self, *lines: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError):  # its death shows in `reports`
            self._process.stdin.writelines(line + b"\n" for line in lines)
            self._process.stdin.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as lines:
            for line in lines:
                self._lines.put(line)
        self._lines.put(b"")
