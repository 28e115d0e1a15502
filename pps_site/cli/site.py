"""The commands that need the database. Each imports Django only once it is called."""

import click

from pps_site import bootstrap
from pps_site.cli.backup import backup, restore
from pps_site.cli.serve import migrate, serve
from pps_site.cli.token import token


@click.command(
    context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False}, add_help_option=False
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run one of Django's management commands."""
    bootstrap.manage(arguments)


COMMANDS = [serve, migrate, backup, restore, token, manage]
