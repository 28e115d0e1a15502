"""`pps token`."""

import click

from pps_site import bootstrap


@click.command()
@click.argument("user")
@click.option("--name", default="Command line", show_default=True, help="What it is for, as the user's page lists it.")
@click.option("--read-only", is_flag=True, help="It can change nothing.")
@click.option("--days", type=click.IntRange(1, 3650), help="How long it lasts.  [default: 90]")
def token(user: str, name: str, read_only: bool, days: int | None) -> None:
    """Make a token for the JSON API that acts as USER, and print it."""
    bootstrap.connect()
    from django.contrib.auth.models import User

    from portfolios.models.token import TOKEN_NAME_LENGTH
    from portfolios.services import tokens

    if not 1 <= len(name.strip()) <= TOKEN_NAME_LENGTH or not name.isprintable():
        raise click.BadParameter(f"Give 1 to {TOKEN_NAME_LENGTH} printable characters.", param_hint="--name")
    days = days or tokens.USUAL_DAYS
    with bootstrap.database_faults_reported():
        owner = User.objects.filter(username=user, is_active=True).first() if user.isprintable() else None
        if not owner:
            raise click.BadParameter(f"No active user is called {user!r}.", param_hint="USER")
        secret = tokens.issue(owner, name, read_only=read_only, days=days)
    click.echo(f"This token of {user} lasts {days} days, and will not be shown again.", err=True)
    click.echo(secret)
