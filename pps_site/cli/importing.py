"""`pps import`: store a file as a portfolio of the site."""

from pathlib import Path
from typing import Any

import click

from optimizer.messages import words
from portfolios.spreadsheets import review
from pps_site import bootstrap
from pps_site.cli import options as shared
from pps_site.cli import output
from pps_site.cli.loading import read
from pps_site.cli.reading import reading_options


@click.command("import")
@reading_options
@shared.budgets_file
@shared.rules
@click.option("--name", default="", help="Of the portfolio; by default, that of the file.")
def command(file: Path, name: str, **options: Any) -> None:
    """Store a file as a portfolio, and print its path on the site."""
    reading = read(file, options)
    output.warn([*reading.warnings, *map(str, review(reading.problem))])
    bootstrap.setup()
    from portfolios.models import Portfolio
    from portfolios.services import lifecycle

    name, file_name = (click.format_filename(text) for text in (name.strip() or file.stem, file.name))
    portfolio = lifecycle.create(
        None, reading.problem, name=name, origin=Portfolio.Origin.IMPORTED, file_name=file_name
    )
    output.say(f"Stored {words.count(portfolio.project_count, 'project')} as “{portfolio.name}”.")
    output.say(portfolio.get_absolute_url())
