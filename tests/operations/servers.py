"""A Redis and a PostgreSQL of one's own, on loopback, which may be stopped."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg2

from tests.operations.processes import free_port, wait_until


class MissingServerError(Exception):
    pass


class Server:
    stop_signal = getattr(signal, "SIGKILL", signal.SIGTERM)  # on Windows that one kills

    def __init__(self, port, command, **how):
        self.port, self._command, self._how = port, [*map(str, command)], how

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(self._command, **quiet, **self._how)
        wait_until(lambda: self.process.poll() is not None or self.answers())
        assert self.process.poll() is None, f"{self._command[0]} did not start"

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait()

    def answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
        return False


class Redis(Server):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"


class PostgreSQL(Server):
    stop_signal = signal.SIGINT  # ends every connection at once

    def url(self, database):
        return f"postgres://pps@127.0.0.1:{self.port}/{database}"

    def answers(self):
        with suppress(psycopg2.OperationalError):
            return bool(self.query("postgres", "SELECT 1"))
        return False

    def create(self, database, template="template1"):
        self.query("postgres", f"CREATE DATABASE {database} TEMPLATE {template}")
        return self.url(database)

    def query(self, database, sql):
        connection = psycopg2.connect(self.url(database))
        try:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute(sql)
            return cursor.fetchall() if cursor.description else []
        finally:
            connection.close()


@contextmanager
def redis_server(*options, tls=False):
    if not shutil.which("redis-server"):
        raise MissingServerError("needs redis-server on the PATH")
    port = free_port()
    listen = ["--port", 0, "--tls-port", port] if tls else ["--port", port]
    with tempfile.TemporaryDirectory() as folder:
        command = ["redis-server", "--bind", "127.0.0.1", *listen, "--save", "", "--dir", folder, *options]
        with Redis(port, command) as server:
            yield server


@contextmanager
def postgresql_server(*options):
    found = [*filter(None, [shutil.which("initdb")]), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    if not found:
        raise MissingServerError("needs PostgreSQL's initdb on the PATH or under /usr/lib/postgresql")
    programs, port = Path(found[-1]).resolve().parent, free_port()
    with tempfile.TemporaryDirectory() as folder:
        how = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            how["user"] = "nobody"
            shutil.chown(folder, "nobody")
        create = [programs / "initdb", "--auth=trust", "--username=pps", "--encoding=UTF8", "--no-sync", "data"]
        subprocess.run(create, check=True, stdout=subprocess.DEVNULL, **how)
        command = [programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", *options]
        with PostgreSQL(port, command, **how) as server:
            yield server
