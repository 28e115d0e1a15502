"""The provider, and which of its groups give which role."""

from dataclasses import dataclass, field
from urllib.parse import urlsplit

from pps_site.environment import LOOPBACK, has_scheme, refuse, text

EVERYBODY = "*"
_ROLES = ("ADMIN", "ANALYST", "VIEWER")
_REQUIRED = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
_OPTIONAL = ("NAME", "SCOPES", "GROUPS_CLAIM", *(f"{role}_GROUPS" for role in _ROLES))


@dataclass(frozen=True, kw_only=True)
class SignOn:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    name: str
    scopes: str
    groups_claim: str
    groups: dict[str, set[str]]
    """By the name of the role, the highest first."""


def from_environment() -> SignOn | None:
    given = {name: text(f"PPS_OIDC_{name}") for name in (*_REQUIRED, *_OPTIONAL)}
    if not any(given.values()):
        return None
    if missing := [f"PPS_OIDC_{name}" for name in _REQUIRED if not given[name]]:
        refuse(f"Single sign-on also needs {' and '.join(missing)}. To do without it, unset every PPS_OIDC_ variable.")
    issuer = given["ISSUER"].removesuffix("/.well-known/openid-configuration")
    if not _is_private(issuer):
        refuse(f"PPS_OIDC_ISSUER must be an address such as https://login.example.org/realms/city, not {issuer!r}.")
    groups = {role: {name.strip() for name in given[f"{role}_GROUPS"].split(",")} - {""} for role in _ROLES}
    if not any(groups.values()):
        refuse("Nobody could sign on. Set PPS_OIDC_VIEWER_GROUPS, PPS_OIDC_ANALYST_GROUPS or PPS_OIDC_ADMIN_GROUPS.")
    if EVERYBODY in groups["ADMIN"]:
        refuse("PPS_OIDC_ADMIN_GROUPS must name groups: * would make everybody an admin.")
    scopes = ["openid", *(given["SCOPES"] or "profile email").replace(",", " ").split()]
    return SignOn(
        issuer=issuer,
        client_id=given["CLIENT_ID"],
        client_secret=given["CLIENT_SECRET"],
        name=given["NAME"],
        scopes=" ".join(dict.fromkeys(scopes)),
        groups_claim=given["GROUPS_CLAIM"] or "groups",
        groups=groups,
    )


def _is_private(url: str) -> bool:
    """Whether what is sent there is safe from the network."""
    if not has_scheme(url, "https", "http") or not (host := urlsplit(url).hostname):
        return False
    return has_scheme(url, "https") or host in (name.strip("[]") for name in LOOPBACK)
