"""The secret key of an installation that was given none."""

import secrets
from pathlib import Path

from pps_site.files import locked, written_whole


def kept_secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        with locked(folder / "secret-key.lock"):
            if not path.exists():  # processes that start together must end up with one key
                with written_whole(path) as file:
                    file.write(secrets.token_urlsafe(50).encode())
    return path.read_text(encoding="utf-8").strip()
