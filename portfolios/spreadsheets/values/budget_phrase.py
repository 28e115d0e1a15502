"""`900 M a year for 5 years`, as it is said in the language in force."""

import re

from optimizer.messages import pgettext


def budget_in_english(text: str) -> str:
    """The amount stays as it is. A catalogue lists the ways to say each part, between commas."""
    yearly = pgettext("budget phrase", "a year, per year")
    lasting = pgettext("budget phrase", "for {years} years, for {years} year")
    for ways, english in (yearly, " a year"), (lasting, r" for \1 years"):
        for way in ways.split(","):
            pattern = re.escape(way.strip()).replace(re.escape("{years}"), "([0-9]+)")
            text = re.sub(rf"(?<![^\W\d]){pattern}\b", english, text, flags=re.IGNORECASE)
    return text
