"""Compress responses as Django does, but the largest more lightly.

The page of a plan with 20,000 projects is several megabytes. The lightest level leaves it a third larger, and takes a
fifth of the time.
"""

import secrets
from gzip import GzipFile
from io import BytesIO

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware, re_accepts_gzip
from django.utils.cache import patch_vary_headers

LARGE_BYTES = 250_000


class CompressionMiddleware(GZipMiddleware):
    """Against BREACH, each page is padded by a file name of random length, and Django masks the CSRF token."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_accepted = re_accepts_gzip.search(request.headers.get("Accept-Encoding", ""))
        if not (is_accepted and isinstance(response, HttpResponse) and len(response.content) >= LARGE_BYTES):
            return super().process_response(request, response)
        packed, padding = BytesIO(), "a" * secrets.randbelow(self.max_random_bytes)
        with GzipFile(padding, "wb", compresslevel=1, fileobj=packed, mtime=0) as file:
            file.write(response.content)
        response.content = packed.getvalue()
        response["Content-Encoding"], response["Content-Length"] = "gzip", len(response.content)
        patch_vary_headers(response, ["Accept-Encoding"])
        return response
