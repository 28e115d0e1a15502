"""Real processes of PPS, which never outlive the test that started them."""

import atexit
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import cache
from urllib.parse import quote

import psutil

from pps_site.paths import ASSETS

PPS = (sys.executable, "-m", "pps_site")


def environment(**variables):
    """This process's own, without its database, Redis and settings."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PPS_", "DJANGO_"))}
    if sys.dont_write_bytecode:  # each process would spend two seconds compiling
        kept |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": _bytecode_folder()}
    return kept | {"DATABASE_URL": "", "REDIS_URL": ""} | {name: str(value) for name, value in variables.items()}


@cache
def _bytecode_folder():
    atexit.register(shutil.rmtree, folder := tempfile.mkdtemp(prefix="pps-bytecode-"), ignore_errors=True)
    return folder


def on_test_database():
    """The variables that give another process this test's database and queue."""
    from django.conf import settings
    from django.db import connection

    database = connection.settings_dict
    if connection.vendor == "sqlite":
        url = f"sqlite:///{database['NAME']}"
    else:
        login = f"{quote(database['USER'], safe='')}:{quote(database['PASSWORD'], safe='')}"
        url = f"postgres://{login}@{quote(database['HOST'], safe='')}:{database['PORT'] or 5432}/{database['NAME']}"
    return {
        "DATABASE_URL": url,
        "REDIS_URL": settings.REDIS_URL,
        "PPS_DATA_DIR": settings.DATA_DIR,
        "PPS_QUEUE": settings.CELERY_TASK_DEFAULT_QUEUE,
        "PPS_WORKER_TIMEOUT": settings.WORKER_TIMEOUT,
    }


def pps(*arguments, **variables):
    """Run the command to its end."""
    command = [*PPS, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ASSETS, env=environment(**variables), capture_output=True, text=True, timeout=120
    )


@contextmanager
def running(*command, **variables):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with psutil.Popen([*map(str, command)], cwd=ASSETS, env=environment(**variables), **pipes) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                for member in family:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
                wait_until(lambda: not any(map(is_alive, family)))


@contextmanager
def serving(*options, **variables):
    """`pps serve`, with the address that it printed as `.url`."""
    with running(*PPS, "serve", "--port", 0, *options, **variables) as server:
        server.url = server.stdout.readline().split()[-1].rstrip("/")
        yield server


def setup_link(server):
    return next(line.strip() for line in server.stdout if "/setup/" in line)


def descendants(process, command_part):
    found = []
    for child in process.children(recursive=True):
        with suppress(psutil.Error):
            if command_part in " ".join(child.cmdline()):
                found.append(child)
    return found


def solvers(process):
    """A worker's solver processes: the one at work, if any, and then the spare."""
    return sorted(descendants(process, "jobs.solver"), key=lambda solver: (solver.create_time(), solver.pid))


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition, seconds=60):
    """What `condition` returns, as soon as that is true."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
