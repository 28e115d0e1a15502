"""The web server of `pps serve`: waitress, kept within the number of files that a process may have open."""

import socket
import sys
import time
from contextlib import suppress
from typing import Any

from django.conf import settings
from waitress.server import TcpWSGIServer

THREADS = 8
MOST_CONNECTIONS = 400  # each browser keeps several open
FEWEST_CONNECTIONS = 8
FILES_PER_CONNECTION = 2  # its socket, and a large request or answer that waits on disk
FILES_PER_THREAD = 6  # SQLite's three, Redis, a template, an upload
OTHER_FILES = 32
IDLE_SECONDS = 1
"""How long a connection must have been quiet before it gives way to a new one."""


class WebServer(TcpWSGIServer):
    """When full, waitress alone would let newcomers wait the two minutes that it grants an idle connection."""

    def __init__(self, application: Any, listener: socket.socket, workers: int) -> None:
        super().__init__(
            application,
            _sock=listener,
            bind_socket=False,
            sockinfo=(listener.family, listener.type, listener.proto, listener.getsockname()),
            threads=THREADS,
            connection_limit=_affordable_connections(workers),
            asyncore_use_poll=True,  # `select` fails on file numbers from 1024
            clear_untrusted_proxy_headers=not settings.BEHIND_HTTPS_PROXY,
        )

    def readable(self) -> bool:
        """Waitress asks before each wait whether to accept a connection."""
        if len(self._map) + 1 >= self.adj.connection_limit:
            self._close_longest_idle()
        return bool(super().readable())

    def _close_longest_idle(self) -> None:
        quiet_since = time.time() - IDLE_SECONDS
        idle = [
            channel
            for channel in self.active_channels.values()
            if channel.last_activity < quiet_since
            and not (channel.request or channel.requests or channel.total_outbufs_len)  # arriving, in hand, leaving
        ]
        if idle:
            min(idle, key=lambda channel: channel.last_activity).will_close = True


def _affordable_connections(workers: int) -> int:
    reserved = OTHER_FILES + THREADS * FILES_PER_THREAD + workers  # a pipe to each
    files = _claim_files(reserved + MOST_CONNECTIONS * FILES_PER_CONNECTION)
    return max(FEWEST_CONNECTIONS, (files - reserved) // FILES_PER_CONNECTION)


def _claim_files(wanted: int) -> int:
    """How many of them this process may open, after raising its limit as far as it is allowed to."""
    if sys.platform == "win32":
        return wanted
    import resource

    def within(limit: int) -> int:
        return wanted if limit == resource.RLIM_INFINITY else min(wanted, limit)

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if within(soft) < within(hard):
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (within(hard), hard))
    return within(resource.getrlimit(resource.RLIMIT_NOFILE)[0])
