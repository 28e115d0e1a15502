"""Both ends of a child process of PPS, on any system. It needs no Django."""

import os
import subprocess
import sys
from pathlib import Path
from typing import IO, Any

_IMPORT_ROOT = str(Path(__file__).resolve().parents[1])

SPARED_CTRL_C: dict[str, Any]
"""The options of `Popen` that keep the terminal's Ctrl-C from a child."""
if sys.platform == "win32":
    SPARED_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    SPARED_CTRL_C = {"process_group": 0}


def start_child(module: str, *arguments: str, **options: Any) -> subprocess.Popen[bytes]:
    """Run a module of this copy of PPS, whatever the current folder holds. `options` are those of `Popen`."""
    path = os.pathsep.join(filter(None, [_IMPORT_ROOT, os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.Popen(command, env=os.environ | {"PYTHONPATH": path}, **options)


def private_input() -> IO[bytes]:
    """Standard input, moved to where only the caller knows it, so that a thread may wait on it.

    On Windows such a wait holds up every other use of the pipe, and some libraries inspect standard input as they load.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe
