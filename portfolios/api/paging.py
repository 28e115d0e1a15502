"""Lists come a page at a time. Rows are built only for the page that is asked for."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Schema
from pydantic import BaseModel, Field

from optimizer import Problem
from portfolios.api.schemas.values import LARGEST_INTEGER
from portfolios.models import Portfolio
from portfolios.services import history

Row = TypeVar("Row")


class Page(BaseModel, Generic[Row]):
    count: int = Field(description="Of all pages together.")
    next: str | None = Field(description="The address of the next page.")
    items: list[Row]


class PlanPage(Page[Row], Generic[Row]):
    version: int
    currency: str
    units: int = Field(description="What an amount of 1 stands for, such as 1000.")


class Paging(Schema):
    limit: int = Field(100, ge=1, le=5000)
    offset: int = Field(0, ge=0, le=LARGEST_INTEGER)

    def page(
        self, request: HttpRequest, entries: Sequence[Any] | QuerySet, row: Callable[[Any], Any], **pinned: int
    ) -> dict[str, Any]:
        count = entries.count() if isinstance(entries, QuerySet) else len(entries)
        end, query = self.offset + self.limit, request.GET.copy()
        for name, value in {"offset": end, **pinned}.items():
            query[name] = str(value)
        following = request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None
        return {"count": count, "next": following, "items": [row(entry) for entry in entries[self.offset : end]]}


class PlanPaging(Paging):
    version: int | None = Field(None, description="409 unless this is the current one. `next` sets it.")

    def plan_page(
        self, request: HttpRequest, portfolio: Portfolio, problem: Problem, entries: Sequence[Any], row: Callable
    ) -> dict[str, Any]:
        """Pages of two versions would add up to a plan that never was."""
        if self.version not in (None, portfolio.version):
            raise history.conflict(portfolio)
        about = {"version": portfolio.version, "currency": problem.currency, "units": problem.units}
        return self.page(request, entries, row, version=portfolio.version) | about
