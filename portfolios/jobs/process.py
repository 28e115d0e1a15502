"""The worker's end of a solver process."""

import json
import queue
import subprocess
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, ClassVar, Self

from django.utils.translation import gettext as _

from portfolios.children import SPARED_CTRL_C, start_child


class SolverDiedError(Exception):
    """Its message is for the user."""


class SolverNeverBeganError(SolverDiedError):
    """It died before it had read the order, so the run is not to blame."""


class SolverProcess:
    """Started with `subprocess`, since HiGHS hangs after a fork. It ends with its standard input, so with us."""

    _spare: ClassVar["SolverProcess | None"] = None

    def __init__(self) -> None:
        # Ctrl-C is for the worker, which hands the run back.
        self._process = start_child(
            "portfolios.jobs.solver", stdin=subprocess.PIPE, stdout=subprocess.PIPE, **SPARED_CTRL_C
        )
        self._has_begun = False
        self._heard: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._to_say: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        # Both pipes can block, and the heartbeat must not wait for either.
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @classmethod
    def keep_spare(cls) -> None:
        """From now on the next run's process is started ahead: loading numpy and HiGHS can outlast a solve."""
        cls._spare = cls()

    @classmethod
    def drop_spare(cls) -> None:
        if cls._spare:
            cls._spare.end()
        cls._spare = None

    @classmethod
    def take(cls) -> "SolverProcess":
        """The spare may have died while it waited. Only `reports` can tell: one that is dying still looks alive."""
        if (spare := cls._spare) is None:
            return cls()
        cls.keep_spare()
        return spare

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    def begin(self, order: dict[str, Any], problem_json: bytes) -> None:
        self._to_say.put(json.dumps(order).encode())
        self._to_say.put(problem_json)

    def ask_to_stop(self) -> None:
        self._to_say.put(b"stop")

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self._to_say.put(b"")

    def reports(self, seconds: float) -> Iterator[dict[str, Any]]:
        """What it has reported, after waiting up to `seconds` for the first line."""
        with suppress(queue.Empty):
            line = self._heard.get(timeout=seconds)
            while line.endswith(b"\n"):
                if self._has_begun:
                    yield json.loads(line)
                self._has_begun = True
                line = self._heard.get_nowait()
            death = SolverDiedError if self._has_begun else SolverNeverBeganError
            if (code := self._process.wait()) < 0:
                raise death(_("The solver was killed (signal %d), perhaps for lack of memory.") % -code)
            raise death(_("The solver ended with an error (code %d), which the log describes.") % code)

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:  # its death shows in `reports`
            for line in iter(self._to_say.get, b""):
                pipe.writelines((line, b"\n"))
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as lines:
            for line in lines:
                self._heard.put(line)
        self._heard.put(b"")
