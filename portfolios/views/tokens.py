"""A user's own tokens for the API."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from portfolios.forms.tokens import TokenForm
from portfolios.models import Token
from portfolios.services import tokens
from portfolios.services.roles import Role
from portfolios.views.access import Request, allow, posted


@allow(Role.VIEWER, "GET", "POST")
def own_tokens(request: Request) -> HttpResponse:
    """The secret is shown without a redirect, which would have to keep it somewhere."""
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        form, secret = TokenForm(), tokens.issue(request.user, **form.cleaned_data)
    context = {"form": form, "secret": secret, "tokens": Token.objects.filter(user=request.user)}
    response = render(request, "registration/tokens.html", context)
    add_never_cache_headers(response)
    return response


@allow(Role.VIEWER, "POST")
def revoke(request: Request, pk: int) -> HttpResponse:
    tokens.revoke(request.user, pk)
    messages.success(request, _("The token is revoked."))
    return redirect("tokens")
