"""Who may open a page, and the portfolio that it is about."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import SimpleLazyObject
from django.views.decorators.http import require_http_methods

from optimizer import Problem
from portfolios.models import Portfolio
from portfolios.models.comment import open_comment_count
from portfolios.services import storage
from portfolios.services.roles import Role, require, role_of

View = Callable[..., HttpResponse]


class Request(HttpRequest):
    """A request that has passed the login middleware."""

    user: User


def allow(role: Role, *methods: str) -> Callable[[View], View]:
    """Open a view to `role` and above, for GET unless other methods are named."""
    allowed = methods or ("GET",)

    def decorate(view: View) -> View:
        restricted = require_http_methods([*allowed, "HEAD"] if "GET" in allowed else allowed)(view)

        @wraps(view)
        def checked(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
            require(request.user, role)
            return restricted(request, *args, **kwargs)

        vars(checked).update(role=role, methods=allowed)
        return checked

    return decorate


def roles(request: HttpRequest) -> dict[str, Any]:
    """For templates, which offer only what the user may do."""
    user = cast(User, getattr(request, "user", None))
    return {"is_analyst": SimpleLazyObject(lambda: user.is_authenticated and role_of(user) >= Role.ANALYST)}


def listed(portfolios: QuerySet[Portfolio]) -> QuerySet[Portfolio]:
    """With all that a heading or a row of the list shows."""
    return portfolios.select_related("source", "created_by").annotate(open_comments=open_comment_count())


_ALL_LISTED = listed(Portfolio.objects.all())  # building the query takes a tenth of a light page's time


def get_portfolio(pk: int) -> Portfolio:
    return get_object_or_404(_ALL_LISTED, pk=pk)


def open_portfolio(pk: int) -> tuple[Portfolio, Problem]:
    portfolio = get_portfolio(pk)
    return portfolio, storage.load(portfolio)


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: None unless the request is a POST."""
    return request.POST if request.method == "POST" else None
