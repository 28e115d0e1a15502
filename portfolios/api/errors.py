"""Every error has one shape: a code for programs, a message for people, and the places to look at."""

from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any

from django.http import HttpResponse, JsonResponse

STATUSES = {
    "malformed": HTTPStatus.BAD_REQUEST,
    "unauthenticated": HTTPStatus.UNAUTHORIZED,
    "forbidden": HTTPStatus.FORBIDDEN,
    "read_only": HTTPStatus.FORBIDDEN,
    "not_found": HTTPStatus.NOT_FOUND,
    "method_not_allowed": HTTPStatus.METHOD_NOT_ALLOWED,
    "conflict": HTTPStatus.CONFLICT,
    "frozen": HTTPStatus.CONFLICT,
    "refused": HTTPStatus.CONFLICT,
    "in_progress": HTTPStatus.CONFLICT,
    "too_large": HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    "invalid": HTTPStatus.UNPROCESSABLE_ENTITY,
    "key_reused": HTTPStatus.UNPROCESSABLE_ENTITY,
    "internal": HTTPStatus.INTERNAL_SERVER_ERROR,
}


class ApiError(Exception):
    def __init__(
        self, code: str, message: str, faults: Iterable[dict[str, Any]] = (), headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.code, self.faults, self.headers = code, list(faults), headers

    def response(self) -> HttpResponse:
        body = {"code": self.code, "message": str(self), "faults": self.faults}
        return JsonResponse(body, status=STATUSES[self.code], headers=self.headers)


def fault(message: str, field: str = "", projects: Iterable[str] = (), budget: str = "") -> dict[str, Any]:
    return {"message": message, "field": field, "projects": list(projects), "budget": budget}


def invalid(*faults: dict[str, Any]) -> ApiError:
    return ApiError("invalid", "Nothing was done. Correct what `faults` lists.", faults)
