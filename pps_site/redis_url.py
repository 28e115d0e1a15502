"""REDIS_URL as Celery's settings.

Providers write their URLs for redis-py. Kombu, which Celery connects with, fails on most of those options and does
not check certificates unless it is told to. So each option is checked here, and handed over where Kombu takes it.
"""

import math
import os
import ssl
from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from pps_site.environment import FLAGS, has_scheme, refuse


class Broker(NamedTuple):
    url: str
    transport_options: dict[str, Any]
    tls: dict[str, Any] | None


class _Kind(NamedTuple):
    expected: str
    read: Callable[[str], Any]
    is_valid: Callable[[Any], bool] = lambda _: True


def _whole_number(least: int) -> _Kind:
    return _Kind(f"a whole number from {least}", int, lambda number: number >= least)


_TEXT = _Kind("text", str)
_FLAG = _Kind("true or false", lambda text: FLAGS[text.lower()])
_SECONDS = _Kind("a number of seconds above 0", float, lambda seconds: 0 < seconds < math.inf)
_TLS_VERSIONS = {"1.2": ssl.TLSVersion.TLSv1_2, "1.3": ssl.TLSVersion.TLSv1_3}

_ADDRESS = {"db": _whole_number(0), "username": _TEXT, "password": _TEXT}
_KOMBU = {"heartbeat": _whole_number(0), "credential_provider": _TEXT}
_TRANSPORT = {
    "socket_timeout": _SECONDS,
    "socket_connect_timeout": _SECONDS,
    "socket_keepalive": _FLAG,
    "retry_on_timeout": _FLAG,
    "health_check_interval": _whole_number(0),
    "max_connections": _whole_number(5),  # a worker holds several at once
    "client_name": _Kind("a name without spaces", str, lambda name: all("!" <= letter <= "~" for letter in name)),
}
_TLS = {
    "ssl_cert_reqs": _Kind(
        "required or none", lambda text: ssl.VerifyMode["CERT_" + text.upper().removeprefix("CERT_")]
    ),
    "ssl_check_hostname": _FLAG,
    "ssl_min_version": _Kind("1.2 or 1.3", lambda text: _TLS_VERSIONS.get(text) or ssl.TLSVersion(int(text))),
    **dict.fromkeys(("ssl_ca_certs", "ssl_ca_path", "ssl_ca_data", "ssl_ciphers"), _TEXT),
    **dict.fromkeys(("ssl_certfile", "ssl_keyfile", "ssl_password"), _TEXT),
}
_OPTIONS = _ADDRESS | _KOMBU | _TRANSPORT | _TLS | {"connect_timeout": _SECONDS}
_TRANSPORT_DEFAULTS = {"socket_timeout": 10, "socket_connect_timeout": 5, "socket_keepalive": True}
_SHAPE = (
    "REDIS_URL must look like redis://:PASSWORD@HOST:6379/0, with any / ? # or @ in the password percent-encoded. "
    "Leave it unset to do without Redis."
)


def broker(url: str) -> Broker:
    """No refusal quotes a value, since any of them could be part of a password."""
    if not url:
        return Broker("", {}, None)
    if not has_scheme(url, "redis", "rediss"):
        refuse(_SHAPE)
    parts = urlsplit(url)
    database = parts.path.strip("/") or "0"
    if not database.isdecimal() or "@" in parts.fragment:
        refuse(_SHAPE)
    given = {name: _read(name, text) for name, text in parse_qsl(parts.query, keep_blank_values=True)}
    if "connect_timeout" in given:  # Kombu's name for it
        given.setdefault("socket_connect_timeout", given["connect_timeout"])

    def among(names: dict[str, _Kind]) -> dict[str, Any]:
        return {name: value for name, value in given.items() if name in names}

    tls = _checked_tls(among(_TLS)) if parts.scheme == "rediss" or among(_TLS) else None
    user = quote(unquote(parts.username or "") or given.get("username", ""), safe="")
    password = quote(unquote(parts.password or "") or given.get("password", ""), safe="")
    login = f"{user}:{password}@" if user or password else ""
    place = f"{parts.netloc.rpartition('@')[2]}/{given.get('db', database)}"
    address = f"{'rediss' if tls else 'redis'}://{login}{place}?{urlencode(among(_KOMBU))}".removesuffix("?")
    return Broker(address, _TRANSPORT_DEFAULTS | among(_TRANSPORT), tls)


def _read(name: str, text: str) -> Any:
    if not name.isidentifier():
        refuse(_SHAPE)
    if name not in _OPTIONS:
        refuse(f"REDIS_URL has the option {name}, which PPS does not take. It takes {', '.join(sorted(_OPTIONS))}.")
    kind = _OPTIONS[name]
    try:
        value = kind.read(text)
    except (KeyError, ValueError):
        value = None
    if value is None or not text or not kind.is_valid(value):
        refuse(f"In REDIS_URL, {name} must be {kind.expected}.")
    return value


def _checked_tls(given: dict[str, Any]) -> dict[str, Any]:
    """The files are loaded once now, or a wrong path would only show as a Redis that cannot be reached."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    key = {"keyfile": given.get("ssl_keyfile"), "password": given.get("ssl_password", "")}
    trials: dict[str, Callable[[str], object]] = {
        "ssl_ca_certs": context.load_verify_locations,
        "ssl_ca_data": lambda text: context.load_verify_locations(cadata=text),
        "ssl_ca_path": os.listdir,
        "ssl_ciphers": context.set_ciphers,
        "ssl_keyfile": os.stat,
        "ssl_certfile": lambda path: context.load_cert_chain(path, **key),
    }
    if "ssl_keyfile" in given and "ssl_certfile" not in given:
        refuse("In REDIS_URL, ssl_keyfile needs ssl_certfile beside it.")
    for name, attempt in trials.items():
        try:
            if name in given:
                attempt(given[name])
        except (OSError, ValueError, TypeError) as error:
            refuse(f"In REDIS_URL, {name} cannot be used: {error}")
    tls = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True} | given
    if tls["ssl_cert_reqs"] == ssl.CERT_NONE:
        tls["ssl_check_hostname"] = False
    return tls
