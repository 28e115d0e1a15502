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
    default = _users_folder() if _IS_INSTALLED else ASSETS / "data"
    return Path(os.environ.get("PPS_DATA_DIR") or default).expanduser().resolve()


def _users_folder() -> Path:
    """The two differ on Windows, where the roaming one may be on a server, which SQLite cannot share safely."""
    roaming, local = (Path(click.get_app_dir("pps", roaming=roams)) for roams in (True, False))
    return roaming if roaming.exists() else local  # data that is there already stays in use
