"""Bring Django up, for the commands that need the database."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pps_site.files import locked


def choose_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pps_site.settings")


def connect() -> None:
    """Configure Django, and make sure that the database answers."""
    import django
    from django.db import connection

    choose_settings()
    django.setup()
    with database_faults_reported():
        connection.introspection.table_names()


def setup() -> None:
    """Configure Django and bring the database up to date."""
    import django
    from django.conf import settings
    from django.core.management import call_command

    choose_settings()
    django.setup()
    # Two first starts at once must not both migrate.
    with locked(settings.DATA_DIR / "migrate.lock"), database_faults_reported():
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def manage(arguments: Sequence[str]) -> None:
    from django.core.management import execute_from_command_line

    choose_settings()
    with database_faults_reported():
        execute_from_command_line(["pps manage", *arguments])


@contextmanager
def database_faults_reported() -> Iterator[None]:
    from django.db import DatabaseError, connection

    from pps_site.environment import refuse

    try:
        yield
    except DatabaseError as error:
        cause, name = " ".join(str(error).split()), connection.settings_dict["NAME"]
        variable = "DATABASE_URL" if os.environ.get("DATABASE_URL") else "PPS_DATA_DIR"
        refuse(f"The database {name} cannot be used: {cause}\nCheck {variable}, and that `pps migrate` has run.")
