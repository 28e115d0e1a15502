"""Version 1: its routes, its errors and its OpenAPI description. It is also the URL table that `respond` uses."""

import logging
from functools import cache
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.urls import Resolver404, path, resolve
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from optimizer import ProblemError
from portfolios.api import idempotency
from portfolios.api.errors import STATUSES, ApiError, fault, invalid
from portfolios.api.routes import figures, imports, portfolios, projects, runs
from portfolios.api.schemas.values import Error
from portfolios.services.refusals import ConflictError, FrozenError, RefusalError

logger = logging.getLogger(__name__)

ROOT = "/api/v1/"
_INTRODUCTION = """
Make a token under **API tokens** in the menu of the site, and give it to **Authorize**.

Money is a decimal string, in the portfolio's `currency` and `units`. Months are written `2027-03`.
An edit names the `version` that it was made to, and gets 409 if somebody else has saved since.
"""
_WRAPPERS = ("body", "query", "path", "form", "file")
"""What django-ninja puts before the name of a field."""


class _Api(NinjaAPI):
    def on_exception(self, request: HttpRequest, exc: Any) -> HttpResponse:
        return error_response(request, exc)

    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)


_api = _Api(title="PPS", version="1", description=_INTRODUCTION, openapi_url=None, docs_url=None)
for _routes in portfolios, projects, figures, imports, runs:
    _api.add_router("", _routes.router)

urlpatterns = [path(ROOT.lstrip("/"), _api.urls)]


def respond(request: HttpRequest) -> HttpResponse:
    try:
        view, _, arguments = resolve(request.path_info, __name__)
        response: HttpResponse = view(request, **arguments)
    except (Resolver404, Http404):
        return ApiError("not_found", f"The API has no such address. {ROOT}docs lists them.").response()
    if response.status_code == STATUSES["method_not_allowed"]:
        allowed = response["Allow"]
        return ApiError("method_not_allowed", f"This address takes {allowed}.", headers={"Allow": allowed}).response()
    return response


def error_response(request: HttpRequest, error: Exception) -> HttpResponse:
    match error:
        case ApiError():
            known = error
        case ValidationError():
            known = invalid(*(fault(each["msg"], _field(each["loc"])) for each in error.errors))
        case ProblemError():
            known = invalid(*(fault(each.message, each.field, each.projects, each.budget) for each in error.faults))
        case ConflictError():
            known = ApiError("conflict", str(error))
        case FrozenError():
            known = ApiError("frozen", str(error))
        case RefusalError():
            known = ApiError("refused", str(error))
        case PermissionDenied():
            known = ApiError("forbidden", str(error))
        case Http404():
            known = ApiError("not_found", str(error))
        case RequestDataTooBig():
            known = ApiError("too_large", "A JSON body may have 2.5 MB. Send it in parts, or import a file.")
        case HttpError() | MultiPartParserError() | SuspiciousOperation():
            known = ApiError("malformed", "The body cannot be read. Send JSON in UTF-8, or a file as form data.")
        case _:
            logger.error("%s %r failed.", request.method, request.path, exc_info=error)
            known = ApiError("internal", "Something went wrong in PPS. Its log has the details.")
    return known.response()


def _field(location: tuple[str | int, ...]) -> str:
    """`costs.0`, from `("body", "body", "costs", 0)`."""
    parts = list(location)
    while len(parts) > 1 and parts[0] in _WRAPPERS:
        del parts[0]
    return ".".join(map(str, parts))


@cache
def description() -> dict[str, Any]:
    """With what the gateway adds to every route: the token, the errors and the idempotency key."""
    document: dict[str, Any] = _api.get_openapi_schema(path_prefix=ROOT)
    error = Error.model_json_schema(ref_template="#/components/schemas/{model}")
    document["components"]["schemas"] |= error.pop("$defs") | {"Error": error}
    document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    document["security"] = [{"token": []}]
    refusal = {
        "description": "Refused. Nothing was changed.",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}},
    }
    key = {
        "name": idempotency.HEADER,
        "in": "header",
        "description": "Any text of your own. For a day, the same request with it gets the first answer.",
        "schema": {"type": "string", "maxLength": idempotency.LONGEST_KEY},
    }
    for operations in document["paths"].values():
        for method, operation in operations.items():
            operation["responses"]["4XX"] = refusal
            if method == "post":
                operation["parameters"].append(key)
    return document
