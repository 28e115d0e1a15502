"""Which language a request is answered in: the one chosen in this browser, or else the one that it asks for."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.conf.locale import LANG_INFO
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.cache import patch_vary_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.http import require_POST

from optimizer.messages import ENGLISH, language, words
from portfolios import languages

_REMEMBERED_FOR = timedelta(days=400)  # the most that browsers allow


def language_middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def answer(request: HttpRequest) -> HttpResponse:
        with languages.speaking(_asked_for(request)):
            response = get_response(request)
        patch_vary_headers(response, ["Accept-Language", "Cookie"])
        return response

    return answer


def _asked_for(request: HttpRequest) -> str:
    """`pt` and `pt-PT` get `pt-br`, for want of a closer one."""
    codes = languages.codes()
    accepted = (code for code, weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")) if weight)
    for asked in (request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""), *accepted):
        if related := [code for code in codes if code.partition("-")[0] == asked.partition("-")[0]]:
            return asked if asked in related else related[0]
    return ENGLISH.code


def switch(request: HttpRequest) -> dict[str, Any]:
    """For every page: the other languages by their own names, and what scripts call a thousand, a million and so on."""
    others = [code for code in languages.codes() if code != language().code]
    return {
        "other_languages": [(code, LANG_INFO.get(code, {}).get("name_local", code)) for code in others],
        "size_names": [names[0] for names in words.size_names().values()],
    }


@login_not_required
@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    response = redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "home")
    if (code := request.POST.get("language", "")) in languages.codes():
        name, is_secure = settings.LANGUAGE_COOKIE_NAME, request.is_secure()
        response.set_cookie(name, code, _REMEMBERED_FOR, secure=is_secure, httponly=True, samesite="Lax")
    return response
