from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from portfolios.services.refusals import RefusalError


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form shows becomes a page of its own."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, RefusalError):
            return render(request, "409.html", {"reason": str(exception)}, status=409)
        return None
