"""Formatting and small building blocks, available in every template."""

from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import template
from django.conf import settings
from django.forms import BoundField
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from optimizer.model import Calendar
from portfolios.models import Portfolio
from portfolios.reports import formats
from portfolios.reports.chart import Chart
from portfolios.reports.formats import Denominated

register = template.Library()


@register.filter
def money(cents: int, plan: Denominated | None = None) -> str:
    """To the cent, in the currency and units of `plan`, as are the next two."""
    return formats.money(cents, plan)


@register.filter
def amount(cents: int | None, plan: Denominated | None = None) -> str:
    """For tables."""
    return "" if cents is None else formats.rounded_money(cents, plan)


@register.filter
def short_money(cents: int, plan: Denominated | None = None) -> str:
    return formats.short_money(cents, plan)


@register.filter
def cell(value: object) -> str:
    if isinstance(value, Decimal):
        return format_html('{}<span class="cents">.{}</span>', *f"{value:,.2f}".replace("-", "−").split("."))
    if isinstance(value, int | float):
        return number(value, 2 if isinstance(value, float) else 0)
    return "" if value is None else str(value)


@register.filter
def number(value: float, decimals: int = 2) -> str:
    return f"{value:z,.{decimals}f}".replace("-", "−")


@register.filter
def whole(value: float) -> str:
    return number(value, 0)


@register.filter
def headline(value: float) -> str:
    """A value without decimals, once it is large enough to do without them."""
    return number(value, 0 if abs(value) >= 10_000 else 2)


@register.filter
def signed(text: str) -> str:
    """Put a plus before a formatted number that is above zero."""
    is_positive = not text.startswith(("-", "−")) and any(digit in text for digit in "123456789")
    return format_html("+{}", text) if is_positive else text


@register.filter
def percent_over(value: float, base: float) -> str:
    return f"{signed(number(100 * (value - base) / abs(base), 1))}%" if base else ""


@register.filter
def month(start: int | None, calendar: Calendar | int) -> str:
    """A first year stands for the calendar that begins in its January."""
    calendar = Calendar(calendar) if isinstance(calendar, int) else calendar
    return "" if start is None else calendar.month_label(start)


@register.simple_tag
def project_url(portfolio: Portfolio, project_number: str, route: str = "project") -> str:
    """Numbers are any text, so they travel in the query and not in the path."""
    return f"{reverse(route, args=[portfolio.pk])}?{urlencode({'number': project_number})}"


@register.inclusion_tag("parts/field.html")
def field(bound: BoundField) -> dict[str, Any]:
    return {"field": bound}


@register.inclusion_tag("parts/chart.html", takes_context=True)
def chart(context: template.Context, drawn: Chart, table: str = "folded") -> dict[str, Any]:
    """The view answers `?csv=ID` by rendering through `render_with_charts`."""
    header, *rows = drawn.rows()
    return {"chart": drawn, "header": header, "rows": rows, "table": table, "request": context["request"]}


@register.inclusion_tag("parts/chart_scripts.html")
def chart_scripts() -> dict[str, Any]:
    return {"highcharts": bool(settings.HIGHCHARTS)}


@register.simple_tag(takes_context=True)
def current(context: template.Context, *routes: str) -> SafeString:
    match = context["request"].resolver_match
    return SafeString('aria-current="page"' if match and match.url_name in routes else "")


@register.filter
def percent(share: float) -> str:
    return f"{100 * share:.6g}%"
