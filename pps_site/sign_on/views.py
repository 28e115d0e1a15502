"""Off to the provider, and back. Authlib is loaded only when somebody goes."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from portfolios.services.identities import admit
from portfolios.services.refusals import RefusalError
from pps_site.sign_on.config import SignOn

SESSION_LIFETIME = timedelta(hours=12)
"""Groups are read at sign-in, so this is how long a change at the provider may go unnoticed."""

_NEXT = "after_sign_on"


def offer(request: HttpRequest) -> dict[str, Any]:
    """For the login page."""
    return {"sign_on": settings.SIGN_ON and {"name": settings.SIGN_ON.name}}


def _step(view: Callable[[HttpRequest, SignOn], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    @wraps(view)
    def explained(request: HttpRequest) -> HttpResponse:
        if not settings.SIGN_ON:
            raise Http404
        from pps_site.sign_on.provider import RejectedError, UnreachableError

        try:
            return view(request, settings.SIGN_ON)
        except UnreachableError:
            status = 503
            reason = _("Your organisation's login does not answer. Try again later, or use an account with a password.")
        except RejectedError:
            status = 400
            reason = _("The login was declined or has expired. Try again. If it stays so, the log of PPS says why.")
        except RefusalError as refusal:
            status, reason = 403, str(refusal)
        return render(request, "registration/sign_on_failed.html", {"reason": reason}, status=status)

    return login_not_required(never_cache(require_GET(explained)))


@_step
def begin(request: HttpRequest, sign_on: SignOn) -> HttpResponse:
    """By a link and not a form, since the content security policy lets no form lead to another site."""
    from pps_site.sign_on.provider import send_to_provider

    wanted = request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(wanted, {request.get_host()}, request.is_secure())
    request.session[_NEXT] = wanted if is_ours else ""
    return send_to_provider(sign_on, request, request.build_absolute_uri(reverse("sign_on_callback")))


@_step
def callback(request: HttpRequest, sign_on: SignOn) -> HttpResponse:
    from pps_site.sign_on.provider import returning_person

    user = admit(returning_person(sign_on, request))
    wanted = request.session.pop(_NEXT, "")
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    request.session.set_expiry(timezone.now() + SESSION_LIFETIME)
    return HttpResponseRedirect(wanted or reverse("home"))
