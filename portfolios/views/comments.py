"""What has been said about a portfolio and its projects."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portfolios.forms.comments import CommentForm
from portfolios.models import Portfolio
from portfolios.services import comments as service
from portfolios.services.roles import Role
from portfolios.templatetags.pps import project_url
from portfolios.views.access import Request, allow, get_portfolio, open_portfolio, posted

PAGE_SIZE = 50


@allow(Role.VIEWER, "GET", "POST")
def comments(request: Request, pk: int) -> HttpResponse:
    """A project's page posts here too, with its number in the query."""
    portfolio, problem = open_portfolio(pk)
    form, number = CommentForm(posted(request)), request.GET.get("number", "")
    if form.is_valid():
        with form.catching():
            service.add(request.user, portfolio, number=number, **form.cleaned_data)
            return _back(portfolio, number)
    shows_resolved = "resolved" in request.GET
    found = portfolio.placements.with_comments().filter(comment__resolved_at__isnull=not shows_resolved).reverse()
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    positions = [problem.position.get(placement.number) for placement in page]
    projects = [None if position is None else problem.projects[position] for position in positions]
    context = {
        "portfolio": portfolio,
        "form": form,
        "number": number,
        "page": page,
        "rows": list(zip(page, projects, strict=True)),
        "shows_resolved": shows_resolved,
    }
    return render(request, "comments/comments.html", context)


@allow(Role.VIEWER, "POST")
def set_resolved(request: Request, pk: int, comment_pk: int, is_resolved: bool) -> HttpResponse:
    portfolio = get_portfolio(pk)
    placement = get_object_or_404(portfolio.placements.with_comments(), comment=comment_pk)
    service.set_resolved(request.user, placement.comment, is_resolved)
    return _back(portfolio, placement.number if "on_project" in request.POST else "")


def _back(portfolio: Portfolio, number: str) -> HttpResponse:
    return redirect(
        f"{project_url(portfolio, number)}#comments" if number else reverse("comments", args=[portfolio.pk])
    )
