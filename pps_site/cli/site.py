"""The commands that run the site."""

import os
import signal
import subprocess
import sys

import click

from pps_site import bootstrap


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
def serve(host: str, port: int) -> None:
    """Migrate, then serve the site and run its jobs."""
    bootstrap.setup()
    import waitress

    from portfolios.services.accounts import setup_path
    from pps_site.wsgi import application

    server = waitress.create_server(application, host=host, port=port, threads=8)
    address = f"http://{host}:{server.effective_port}"
    click.echo(f"PPS is running at {address}/")
    if path := setup_path():
        click.echo(f"Create the admin account with this one-time link:\n{address}{path}")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    worker = subprocess.Popen([sys.executable, "-m", "pps_site", "manage", "work"], env=os.environ)
    try:
        server.run()
    finally:
        worker.terminate()


@click.command(
    context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False}, add_help_option=False
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run one of Django's management commands."""
    bootstrap.manage(arguments)


COMMANDS = [serve, manage]
