"""Formatting and small building blocks, available in every template."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.conf import settings
from django.forms import BoundField
from django.urls import reverse
from django.utils.safestring import SafeString

from optimizer import Project
from optimizer.analysis import CHANGE_NAMES, ChangeKind
from optimizer.messages import words
from optimizer.model import Calendar, column_title
from portfolios.models import Portfolio
from portfolios.reports.display import formats
from portfolios.reports.display.chart import Chart
from portfolios.reports.display.formats import Denominated
from portfolios.reports.display.measures import Measures
from portfolios.reports.display.units import Unit, value_unit

register = template.Library()
register.filter(column_title)
register.filter(formats.number)
register.filter(formats.headline)
register.filter(formats.signed)
register.filter(formats.percent_over)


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
def whole(value: float) -> str:
    return formats.number(value, 0)


@register.filter
def exactly(raw: float | None, unit: Unit) -> str:
    return "" if raw is None else unit.text(raw)


@register.filter
def briefly(raw: float, unit: Unit) -> str:
    return unit.short(raw)


@register.filter
def in_prose(raw: float, unit: Unit) -> str:
    """A share keeps its decimals, since a small difference of two would read as nothing."""
    return unit.text(raw) if unit.sign == "%" else unit.short(raw)


@register.simple_tag
def value_change(raw: float, base: float, unit: Unit) -> str:
    return unit.change(raw, base)


@register.filter
def as_difference(raw: float, unit: Unit) -> str:
    return unit.difference(raw)


@register.filter
def stored_value(value: float, full_value: float | None) -> str:
    """Of a portfolio or a run in a list, which reads no projects."""
    return value_unit(full_value).text(value)


@register.filter
def score_of(project: Project, measures: Measures) -> str:
    return measures.listed(project)


@register.filter
def change_name(kind: ChangeKind) -> str:
    return str(CHANGE_NAMES[kind]())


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
    header, *rows = drawn.text_rows()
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
    return words.with_marks(f"{100 * share:.6g}%")
