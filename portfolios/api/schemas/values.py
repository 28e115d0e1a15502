"""Money, months and text as the API writes them."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from optimizer.model import Calendar
from portfolios.api.errors import STATUSES
from portfolios.models.portfolio import NAME_LENGTH

LARGEST_INTEGER = 2**31 - 1

Text = Annotated[str, Field(pattern=r"^[^\x00]*$", examples=["text"])]
Name = Annotated[str, Field(pattern=r"^[^\x00]*[^\x00\s][^\x00]*$", max_length=NAME_LENGTH, examples=["Plan 2027"])]
Whole = Annotated[int, Field(ge=-LARGEST_INTEGER, le=LARGEST_INTEGER)]
Number = Annotated[float, Field(allow_inf_nan=False)]
Money = Annotated[str, Field(pattern=r"^-?[0-9]{1,18}(\.[0-9]{1,2})?$", examples=["1250.00"])]
Month = Annotated[str, Field(pattern=r"^[12][0-9]{3}-(0[1-9]|1[0-2])$", examples=["2027-03"])]
Version = Annotated[int, Field(ge=1, le=LARGEST_INTEGER, description="The portfolio's, as you last read it.")]


class Input(BaseModel):
    """A misspelt field or a wrong type is an error, and never a guess."""

    model_config = ConfigDict(strict=True, extra="forbid")

    def given(self, *others: str) -> dict[str, Any]:
        """The fields that were sent, without `others`."""
        return self.model_dump(exclude_unset=True, exclude=set(others))


class Saved(BaseModel):
    version: int = Field(description="The portfolio's, for the next edit.")
    breach_count: int = Field(description="How many rules its schedule now breaks. Its `warnings` name them.")


class Fault(BaseModel):
    message: str
    field: str
    projects: list[str]
    budget: str


class Error(BaseModel):
    code: Literal[tuple(STATUSES)]  # type: ignore[valid-type]
    message: str
    faults: list[Fault]


def money(cents: int | None) -> str | None:
    return None if cents is None else str(Decimal(int(cents)).scaleb(-2))


def cents_of(amount: str) -> int:
    return int(Decimal(amount).scaleb(2))


def month_of(text: str, calendar: Calendar) -> int:
    return calendar.month_at(*map(int, text.split("-")))


def first_day(month: int, calendar: Calendar) -> date:
    return date(*calendar.date(month), 1)
