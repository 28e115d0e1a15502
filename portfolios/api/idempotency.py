"""A POST that is sent again with the same Idempotency-Key gets the first answer, and does nothing."""

import hashlib
import uuid
from collections.abc import Callable
from datetime import timedelta

from django.http import HttpResponse
from django.utils import timezone

from portfolios.api.errors import ApiError, fault, invalid
from portfolios.models import RememberedAnswer
from portfolios.views.access import Request

HEADER = "Idempotency-Key"
LONGEST_KEY = 255
KEPT_FOR = timedelta(days=1)
GIVEN_UP_AFTER = timedelta(minutes=5)
"""A request that has no answer by then died with its server."""


class ApiRequest(Request):
    once: uuid.UUID | None
    """For the services. With it, even a request that died half way makes nothing twice."""


def at_most_once(request: ApiRequest, respond: Callable[[], HttpResponse]) -> HttpResponse:
    request.once = None
    if request.method != "POST" or not (key := request.headers.get(HEADER)):
        return respond()
    if len(key) > LONGEST_KEY:
        raise invalid(fault(f"A key has at most {LONGEST_KEY} characters.", HEADER))
    pk, fingerprint = uuid.uuid5(uuid.NAMESPACE_OID, f"{request.user.pk} {key}"), _fingerprint(request)
    RememberedAnswer.objects.filter(begun_at__lt=timezone.now() - KEPT_FOR).delete()
    first, is_new = RememberedAnswer.objects.get_or_create(pk=pk, defaults={"fingerprint": fingerprint})
    if first.fingerprint != fingerprint:
        raise ApiError("key_reused", f"This {HEADER} was sent with another request. Give each its own.")
    if first.status:
        return HttpResponse(first.body, "application/json", first.status, headers={"Idempotent-Replayed": "true"})
    row, now = RememberedAnswer.objects.filter(pk=pk), timezone.now()
    if not is_new and not row.filter(begun_at__lt=now - GIVEN_UP_AFTER).update(begun_at=now):
        raise ApiError(
            "in_progress", "The same request is still in work. Send it again soon.", (), {"Retry-After": "1"}
        )
    request.once = first.token
    response = respond()
    if response.status_code < 400:
        row.update(status=response.status_code, body=response.content.decode())
    elif response.status_code < 500:  # nothing was done, so the key is free for a corrected request
        row.delete()
    else:
        row.update(begun_at=now - GIVEN_UP_AFTER)
    return response


def _fingerprint(request: ApiRequest) -> str:
    digest = hashlib.sha256(request.get_full_path().encode())
    if request.content_type != "multipart/form-data":
        digest.update(request.body)
        return digest.hexdigest()
    # The boundary between the parts differs each time.
    digest.update(ascii(sorted(request.POST.lists())).encode())
    for name in sorted(request.FILES):
        for file in request.FILES.getlist(name):
            digest.update(ascii((name, file.name, file.size)).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()
