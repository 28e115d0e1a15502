from django import template

from portfolios.services.rolling import year_to_review

register = template.Library()
register.simple_tag(year_to_review)
