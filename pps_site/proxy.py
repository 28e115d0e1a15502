"""Who is asking, when a proxy stands between."""

from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str | None:
    """For login throttling. Only the last forwarded address is the proxy's own word."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_HTTPS_PROXY else ""
    return _address_in(forwarded.rpartition(",")[2].strip()) or _address_in(request.META.get("REMOTE_ADDR", ""))


def _address_in(text: str) -> str | None:
    """One spelling for each address, without the port that some proxies add: it changes with every connection."""
    for candidate in (text, text.rpartition(":")[0]):
        without_zone = candidate.strip("[]").partition("%")[0]
        try:
            address = ip_address(without_zone)
        except ValueError:
            continue
        return str(getattr(address, "ipv4_mapped", None) or address)
    return None
