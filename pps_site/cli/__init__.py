"""The `pps` command. A subcommand's module is loaded only when it is called, so that start-up stays quick."""

import os
import sys
from importlib import import_module

import click

from portfolios import __version__

_MODULES = {"check": "check", "optimize": "optimize", "frontier": "frontier", "roll": "roll", "import": "importing"}


def _site_commands() -> dict[str, click.Command]:
    return {command.name: command for command in import_module("pps_site.cli.site").COMMANDS}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_MODULES, *_site_commands()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return _site_commands().get(cmd_name)
        command: click.Command = import_module(f"{__name__}.{_MODULES[cmd_name]}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, message="pps %(version)s")
def main() -> None:
    """Choose and schedule projects so that the most risk is controlled soonest."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks a character must not end the run
            stream.reconfigure(errors="replace")
            if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
                # Files and pipes would get the local code page, which lacks most of the world's letters.
                stream.reconfigure(encoding="utf-8", errors="replace")
