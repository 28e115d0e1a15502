"""`pps serve` and `pps migrate`."""

import errno
import os
import signal
import socket
import sys
from contextlib import ExitStack

import click

from pps_site import bootstrap

_ONLY_HERE = ("127.0.0.1", "localhost", "::1")
_EVERYWHERE = ("0.0.0.0", "::")


class CannotListen(click.ClickException):
    exit_code = 2


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on; 0.0.0.0 for all.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one.")
@click.option("--workers", type=click.IntRange(0, 64), default=1, show_default=True, help="Runs to execute at once.")
def serve(host: str, port: int, workers: int) -> None:
    """Migrate, then serve the site and run its jobs."""
    listener = _listen(host, port)
    if host not in _ONLY_HERE and not os.environ.get("PPS_ALLOWED_HOSTS"):
        os.environ["PPS_ALLOWED_HOSTS"] = "*"  # nobody has said by which names colleagues know this machine
    bootstrap.setup()
    from django.db import connection

    from portfolios.services.accounts import setup_path
    from pps_site.supervisor import SupervisedWorker
    from pps_site.web_server import WebServer

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with ExitStack() as stack:
        for _ in range(workers):
            stack.enter_context(SupervisedWorker())
        from pps_site.wsgi import application

        server = WebServer(application, listener, workers)
        click.echo(greeting(host, listener.getsockname()[1], setup_path()))
        connection.close()
        server.run()


@click.command()
def migrate() -> None:
    """Bring the database up to date. While there is no admin, print the link that creates one."""
    bootstrap.setup()
    from portfolios.services.accounts import setup_path

    click.echo("The database is up to date.")
    if path := setup_path():
        click.echo(f"Create the admin account with this one-time link, after the site's address:\n{path}")


def greeting(host: str, port: int, setup_path: str | None) -> str:
    name = "localhost" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
    lines = [f"PPS is running at http://{name}:{port}/"]
    if host in _EVERYWHERE:
        lines.append(f"Other machines reach it at port {port} of {socket.gethostname()}, without encryption.")
    if setup_path:
        lines += ["Create the admin account with this one-time link:", f"http://{name}:{port}{setup_path}"]
    return "\n".join(lines)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            text = f"Port {port} is in use, perhaps by another PPS. Stop that program, or choose another with --port."
            raise CannotListen(text) from error
        raise CannotListen(f"PPS cannot listen on {host}, port {port}: {error}. Check --host and --port.") from error
