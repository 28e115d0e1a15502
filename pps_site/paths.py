"""Where the site's files are, in a checkout and when installed."""

import os
from pathlib import Path

import click

_PACKAGE = Path(__file__).resolve().parent
# The wheel carries templates and static files inside the package.
_IS_INSTALLED = (_PACKAGE / "templates").is_dir()
ASSETS = _PACKAGE if _IS_INSTALLED else _PACKAGE.parent


def data_dir() -> Path:
    """The folder of the embedded database and the secret key."""
    default = click.get_app_dir("pps") if _IS_INSTALLED else ASSETS / "data"
    return Path(os.environ.get("PPS_DATA_DIR") or default).expanduser().resolve()
