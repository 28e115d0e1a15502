"""The authorization code flow with PKCE. Authlib checks the state, and the ID token's signature, age and nonce."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.http import HttpRequest, HttpResponse
from joserfc.errors import JoseError
from requests import RequestException

from portfolios.models.fields import storable
from portfolios.services.identities import Person
from portfolios.services.roles import Role
from pps_site.sign_on.config import EVERYBODY, SignOn

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 5


class UnreachableError(Exception):
    """The provider does not answer, or not as a provider."""


class RejectedError(Exception):
    """The provider turned the sign-in down, or its word does not hold."""


def send_to_provider(sign_on: SignOn, request: HttpRequest, way_back: str) -> HttpResponse:
    with _failures_sorted():
        response: HttpResponse = _client(sign_on).authorize_redirect(request, way_back)
    return response


def returning_person(sign_on: SignOn, request: HttpRequest) -> Person:
    with _failures_sorted():
        client = _client(sign_on)
        expected = {"iss": client.server_metadata["issuer"], "aud": sign_on.client_id}
        checks = {claim: {"essential": True, "value": value} for claim, value in expected.items()}
        answer = client.authorize_access_token(request, claims_options=checks)
        if "id_token" not in answer:
            raise ValueError("the provider sent no ID token")
        claims = dict(answer["userinfo"])
        # Some providers keep the ID token small.
        if _claim(claims, sign_on.groups_claim) is None and "userinfo_endpoint" in client.server_metadata:
            further = client.userinfo(token=answer)
            if further.get("sub") != claims["sub"]:
                raise ValueError("the user info is about somebody else")
            source = claims if "email" in claims else further  # an address is verified only by what came with it
            claims = {**further, **claims, "email_verified": source.get("email_verified")}
    return person_of(sign_on, claims)


def person_of(sign_on: SignOn, claims: Mapping[str, Any]) -> Person:
    def text(name: str) -> str:
        return storable(value) if isinstance(value := claims.get(name), str) else ""

    found = _claim(claims, sign_on.groups_claim)
    groups = {EVERYBODY, *(name for name in (found if isinstance(found, list) else [found]) if isinstance(name, str))}
    role = next((Role[name] for name, allowed in sign_on.groups.items() if allowed & groups), None)
    if role is None:
        logger.warning("No role for %r, whose claim %s is %r.", claims["sub"], sign_on.groups_claim, found)
    return Person(
        issuer=claims["iss"],
        subject=storable(str(claims["sub"])),
        role=role,
        username=text("preferred_username"),
        verified_email=text("email") if claims.get("email_verified") in (True, "true") else "",
        first_name=text("given_name"),
        last_name=text("family_name"),
    )


def _claim(claims: Mapping[str, Any], name: str) -> Any:
    """A name with dots is a claim of its own, as a URL is, or else a path such as `realm_access.roles`."""
    if name in claims:
        return claims[name]
    outer, _, inner = name.partition(".")
    return _claim(claims[outer], inner) if isinstance(claims.get(outer), dict) else None


def _client(sign_on: SignOn) -> Any:
    """Made afresh each time, so that new keys count at once and a provider that is down is noticed here."""
    issuer = sign_on.issuer.rstrip("/")
    client = OAuth().register(
        "provider",
        client_id=sign_on.client_id,
        client_secret=sign_on.client_secret,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={"scope": sign_on.scopes, "code_challenge_method": "S256", "default_timeout": TIMEOUT_SECONDS},
    )
    metadata = client.load_server_metadata()
    if str(metadata.get("issuer")).rstrip("/") != issuer:
        raise ValueError(f"the provider calls itself {metadata.get('issuer')}, which PPS_OIDC_ISSUER must match")
    methods = metadata.get("token_endpoint_auth_methods_supported") or ()
    if "client_secret_post" in methods and "client_secret_basic" not in methods:
        client.client_kwargs["token_endpoint_auth_method"] = "client_secret_post"
    return client


@contextmanager
def _failures_sorted() -> Iterator[None]:
    try:
        yield
    except RequestException as error:
        logger.warning("The sign-on provider cannot be used: %r", error)
        raise UnreachableError from error
    except (AuthlibBaseError, JoseError, ValueError, RuntimeError) as error:  # the last, for incomplete metadata
        logger.warning("A sign-on failed: %r", error)
        raise RejectedError from error
