"""The one way in. No route is reached without a token, so none can forget to ask for it.

`v1` is imported at the first request: a site that does not use the API never loads django-ninja and pydantic.
"""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from portfolios.api.errors import ApiError
from portfolios.api.idempotency import ApiRequest, at_most_once
from portfolios.languages import speaking
from portfolios.models import Token
from portfolios.services import tokens
from portfolios.services.roles import Role, require


@login_not_required
@csrf_exempt  # a session's cookie counts for nothing here
def serve(request: ApiRequest, route: str) -> HttpResponse:
    with speaking("en"):  # a table's text must not depend on who refreshes it
        response = _answer(request)
    add_never_cache_headers(response)
    return response


def _answer(request: ApiRequest) -> HttpResponse:
    try:
        token = _token_of(request)
    except ApiError as error:
        return error.response()
    from portfolios.api import v1

    request.user = token.user
    try:
        if request.method not in ("GET", "HEAD", "OPTIONS"):
            if token.read_only:
                raise ApiError("read_only", "This token can only read. Make another that may change things.")
            require(token.user, Role.ANALYST)
        return at_most_once(request, lambda: v1.respond(request))
    except Exception as error:
        return v1.error_response(request, error)


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


@login_not_required
@require_safe
def openapi(request: HttpRequest) -> HttpResponse:
    from portfolios.api import v1

    return JsonResponse(v1.description())


def _token_of(request: HttpRequest) -> Token:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        message = "Send the header `Authorization: Bearer TOKEN`. Tokens are made at /account/tokens/."
    elif token := tokens.redeem(secret.strip()):
        return token
    else:
        message = "This token is unknown, expired or revoked. Make another at /account/tokens/."
    raise ApiError("unauthenticated", message, headers={"WWW-Authenticate": "Bearer"})
