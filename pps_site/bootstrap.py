"""Bring Django up, for the commands that need the database."""

import os
from collections.abc import Sequence


def choose_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pps_site.settings")


def setup() -> None:
    """Configure Django and bring the database up to date."""
    import django
    from django.core.management import call_command

    choose_settings()
    django.setup()
    call_command("migrate", interactive=False, verbosity=0)


def manage(arguments: Sequence[str]) -> None:
    from django.core.management import execute_from_command_line

    choose_settings()
    execute_from_command_line(["pps manage", *arguments])
