"""Settings from environment variables. A bad one ends the start with a message, whichever server is starting."""

import os
import sys
import zoneinfo
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlsplit

import environ

from pps_site.files import probe_folder
from pps_site.paths import data_dir
from pps_site.secret import kept_secret_key

LOOPBACK = ("localhost", "127.0.0.1", "[::1]")
SHORTEST_SECRET = 32
SYSTEM_ZONES = Path("/usr/share/zoneinfo")
FLAGS = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(("", "0", "false", "no", "off"), False)
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 5,
    # A server that vanishes without closing the connection is noticed within half a minute.
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 4,
    "tcp_user_timeout": 30_000,
}
# Without the first two, concurrent writers fail at once instead of taking turns.
_SQLITE_OPTIONS = {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 60}


def refuse(message: str) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    raise SystemExit(2)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    if text(name).lower() not in FLAGS:
        refuse(f"{name} must be true or false, not {text(name)!r}.")
    return FLAGS[text(name).lower()]


def whole_number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not (value.isdecimal() and len(value) <= 6 and int(value)):
        refuse(f"{name} must be a whole number from 1 to 999999, not {value!r}.")
    return int(value)


def writable_data_dir() -> Path:
    folder = data_dir()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        probe_folder(folder)
    except OSError as error:
        refuse(f"PPS cannot write to {folder} ({error.strerror}). Set PPS_DATA_DIR to a folder where it can.")
    return folder


def secret_key(folder: Path) -> str:
    try:
        key = text("PPS_SECRET_KEY") or kept_secret_key(folder)
    except OSError as error:
        refuse(f"The secret key cannot be kept in {folder} ({error.strerror}). Set PPS_SECRET_KEY.")
    if len(key) < SHORTEST_SECRET:
        place = "PPS_SECRET_KEY" if text("PPS_SECRET_KEY") else folder / "secret-key"
        refuse(f"{place} must hold {SHORTEST_SECRET} random characters or more. `openssl rand -hex 32` makes a key.")
    return key


def allowed_hosts() -> list[str]:
    """Loopback is always among them, for health checks."""
    hosts = text("PPS_ALLOWED_HOSTS").replace(",", " ").split()
    for host in hosts:
        if "/" in host or ":" in host.rpartition("]")[2]:
            refuse(f"PPS_ALLOWED_HOSTS takes names such as pps.example.org, with no scheme or port, not {host!r}.")
    return [*hosts, *LOOPBACK]


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    found: dict[str, Any] = {}
    if not url:
        found = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(folder / "pps.sqlite3")}
    elif has_scheme(url, "postgres", "postgresql", "psql", "pgsql", "sqlite"):
        found = environ.Env.db_url_config(url)
    if found.get("NAME") in (None, "", ":memory:"):
        refuse("DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/NAME. Leave it unset for SQLite.")
    defaults = _SQLITE_OPTIONS if found["ENGINE"].endswith("sqlite3") else _POSTGRESQL_OPTIONS
    options = defaults | found.get("OPTIONS", {})
    return {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, **found, "OPTIONS": options}


def time_zone() -> str:
    name = text("PPS_TIME_ZONE", "UTC")
    try:
        zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        refuse(f"PPS_TIME_ZONE must be a name such as America/Sao_Paulo, not {name!r}.")
    if SYSTEM_ZONES.exists() and not (SYSTEM_ZONES / name).exists():  # Django would end with a traceback
        refuse(f"PPS_TIME_ZONE is {name}, which {SYSTEM_ZONES} lacks. Choose a name that it has, or update it.")
    return name


def highcharts_folder() -> str:
    if not (name := text("PPS_HIGHCHARTS")):
        return ""
    folder = Path(name).expanduser().resolve()
    if not (folder / "highcharts.js").is_file():
        refuse(f"PPS_HIGHCHARTS must name the folder that holds highcharts.js, and {folder} does not.")
    return str(folder)


def has_scheme(url: str, *schemes: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in schemes and parts.port != 0
    except ValueError:
        return False
