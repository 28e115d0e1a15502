"""One budget for every year, typed as a phrase such as `900 M a year for 5 years`."""

import re
from typing import NamedTuple

from optimizer.messages import Template
from optimizer.model import MAX_YEARS
from portfolios.spreadsheets.cells import clean, shortened
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.values.amounts import AmountsError, parse_typed_amounts
from portfolios.spreadsheets.values.budget_phrase import budget_in_english

_UNCLEAR = Template(
    "flat_budget.unclear",
    "The budget “{text}” is not understood. Write an amount for each year, such as 900M or 900 M a year for 5 years.",
)
_BAD_YEARS = Template("flat_budget.bad_years", "A budget can run for 1 to {most} years, not {years}.")
_TWO_HORIZONS = Template(
    "flat_budget.two_horizons", "The budget is for {stated:count year}, but the horizon is set to {chosen}. Keep one."
)

# Without `a year`, an amount `for 5 years` may be meant for all five together.
_PHRASE = re.compile(
    r"(?P<amount>.+?)(?: ?(?:(?:a|per|each|every|/) ?(?:year|yr)|yearly|annually)"
    r"(?:,? (?:for|over) (?P<years>[0-9]{1,3}) years?)?)?",
    re.IGNORECASE,
)


class FlatBudget(NamedTuple):
    cents: int
    years: int | None


def parse_flat_budget(text: str, *, units: int, years: int | None) -> FlatBudget:
    """`years` is the horizon, if it was chosen apart from the phrase."""
    found = _PHRASE.fullmatch(" ".join(budget_in_english(clean(text)[:200]).split()))
    try:
        (cents,) = parse_typed_amounts([found["amount"] if found else ""], units)
    except AmountsError:
        cents = None
    if not found or cents is None or cents < 0:
        raise refusal(_UNCLEAR(text=shortened(text)), "budget")
    stated = int(found["years"]) if found["years"] else None
    if stated is not None and not 1 <= stated <= MAX_YEARS:
        raise refusal(_BAD_YEARS(most=MAX_YEARS, years=stated), "budget")
    if stated and years and stated != years:
        raise refusal(_TWO_HORIZONS(stated=stated, chosen=years), "budget")
    return FlatBudget(cents, stated or years)
