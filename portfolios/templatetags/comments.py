from typing import Any

from django import template

from portfolios.forms.comments import CommentForm
from portfolios.models import Portfolio

register = template.Library()


@register.inclusion_tag("comments/of_project.html", takes_context=True)
def project_comments(context: template.Context, portfolio: Portfolio, number: str) -> dict[str, Any]:
    return {
        "portfolio": portfolio,
        "number": number,
        "placements": portfolio.placements.with_comments().filter(number=number),
        "form": CommentForm(),
        "user": context["user"],
        "is_analyst": context["is_analyst"],
    }
