"""The import wizard's steps: send a file, answer what it asks, and confirm."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import File, Form, Router, Status, UploadedFile
from pydantic import BaseModel, Field

from portfolios.api.errors import ApiError, fault, invalid
from portfolios.api.idempotency import ApiRequest
from portfolios.api.schemas.derived import Record
from portfolios.api.schemas.values import LARGEST_INTEGER, Input, Money, Month, Name, money
from portfolios.models import Upload
from portfolios.services.importing import uploads
from portfolios.services.importing.stored_preview import preview_in_words, rows_in_words
from portfolios.services.refusals import RefusalError
from portfolios.spreadsheets import ReadOptions
from portfolios.spreadsheets.formats import MAX_BYTES, TOO_LARGE
from portfolios.views.access import get_portfolio

router = Router(tags=["Imports"])

_MOST_FAULTS = 500
_Options = Record(ReadOptions, without=["skip_bad_rows", "proposes"]).schema("ReadOptions")
_Attempt = Annotated[int, Field(ge=1, lt=LARGEST_INTEGER, description="The import's, as you last read it.")]


class Choice(BaseModel):
    label: str
    options: dict[str, Any] = Field(description="Send these as the answer.")
    cost: Money | None = Field(description="What the projects would then cost in all.")


class Question(BaseModel):
    message: str
    choices: list[Choice] = Field(description="The likeliest first. Without any, see `unsettled`.")


class BadCell(BaseModel):
    sheet: str
    cell: str
    column: str
    value: str
    message: str


class Layout(BaseModel):
    sheets: list[str]
    sheet: str
    header_row: int | None
    headers: list[str]
    columns: dict[str, str] = Field(description="The header that each field is read from.")
    series: list[str] = Field(description="The runs of period columns, of which `periods` holds the costs.")
    periods: str


class SetAside(BaseModel):
    reason: str
    amount: Money


class Preview(BaseModel):
    project_count: int
    cost: Money
    set_aside: list[SetAside] = Field(description="Money in the file that is not planned.")
    first_month: Month
    years: int
    currency: str
    units: int
    score: str = Field(description="What the scores are taken for.")
    skipped_count: int = Field(description="Rows that are no projects, such as totals.")
    warnings: list[str]


class Import(BaseModel):
    id: UUID
    state: Literal["reading", "needs_answer", "has_bad_rows", "ready", "storing", "stored", "failed"]
    attempt: int
    fraction: float = Field(description="Of the reading or storing.")
    file_name: str
    options: dict[str, Any] = Field(description="Those answered, or remembered from a file with the same headers.")
    questions: list[Question]
    unsettled: list[str] = Field(description="The options, or the fields of `columns`, that would settle them.")
    bad_cell_count: int
    bad_cells: list[BadCell] = Field(description=f"The first {_MOST_FAULTS}.")
    layout: Layout | None
    preview: Preview | None = Field(description="What confirming would store.")
    portfolio_id: int | None


class Answer(Input):
    attempt: _Attempt
    options: _Options  # type: ignore[valid-type]
    start_over: bool = Field(False, description="Forget the options so far. Otherwise these add to them.")


class Confirmation(Input):
    attempt: _Attempt
    name: Name | None = Field(None, description="Of the portfolio. By default, that of the file.")
    skip_bad_rows: bool = False


def _own(request: ApiRequest, pk: UUID) -> Upload:
    return get_object_or_404(Upload.objects.defer("content", "differences"), pk=pk, owner=request.user)


def _state(upload: Upload) -> str:
    if upload.state == Upload.State.READ:
        return "needs_answer" if "plan" not in upload.preview else "has_bad_rows" if upload.faults else "ready"
    return upload.state if upload.is_busy or upload.state == Upload.State.STORED else "failed"


def _preview(plan: Mapping[str, Any]) -> dict[str, Any]:
    return {
        **{name: plan[name] for name in ("years", "currency", "units", "skipped_count", "warnings")},
        "project_count": plan["count"],
        "cost": money(plan["cost"]),
        "set_aside": [{"reason": reason, "amount": money(cents)} for reason, cents in plan["set_aside"]],
        "first_month": plan["calendar"].iso_month(1),
        "score": plan["score_name"],
    }


def _standing(request: ApiRequest, pk: UUID) -> dict[str, Any]:
    upload = _own(request, pk)
    is_read = upload.state == Upload.State.READ  # otherwise what it holds is of an earlier attempt
    shown, faults = preview_in_words(upload.preview if is_read else {}), upload.faults if is_read else []
    portfolio = uploads.portfolio_of(upload)
    return {
        **{name: getattr(upload, name) for name in ("id", "attempt", "fraction", "file_name", "options")},
        "state": _state(upload),
        "questions": [
            {"message": question, "choices": [choice | {"cost": money(choice["cents"])} for choice in choices]}
            for question, choices in shown["asked"]
        ],
        "unsettled": list(filter(None, shown.get("unsettled", []))),
        "bad_cell_count": len(faults),
        "bad_cells": [
            dict(zip(BadCell.model_fields, row, strict=True)) for row in rows_in_words(faults[:_MOST_FAULTS])
        ],
        "layout": shown.get("layout"),
        "preview": _preview(shown["plan"]) if "plan" in shown else None,
        "portfolio_id": portfolio and portfolio.pk,
    }


@router.post("imports", response={201: Import})
def send_file(request: ApiRequest, file: File[UploadedFile], source_id: Form[int | None] = None) -> Any:
    """Nothing is stored until you confirm. With `source_id`, the file is a newer one for that portfolio."""
    if not file.size:
        raise invalid(fault("The file is empty.", "file"))
    if file.size > MAX_BYTES:
        raise ApiError("too_large", str(TOO_LARGE))
    source = None if source_id is None else get_portfolio(source_id)
    upload = uploads.receive(request.user, file.name or "", file.read(), source, request.once)
    return Status(201, _standing(request, upload.pk))


@router.get("imports/{uuid:id}", response=Import)
def read_import(request: ApiRequest, id: UUID) -> Any:
    """A large file is read and stored in the background. Ask again while it is `reading` or `storing`."""
    return _standing(request, id)


@router.post("imports/{uuid:id}/answer", response=Import)
def answer(request: ApiRequest, id: UUID, body: Answer) -> Any:
    """Read the file again, with the options of a choice or with corrections of your own."""
    upload = _own(request, id)
    if upload.state == Upload.State.STORED:
        raise RefusalError("This file is stored already. Send it again to read it in another way.")
    options = {} if body.start_over else dict(upload.options)
    for name, value in body.options.given().items():  # type: ignore[attr-defined]
        options[name] = options.get(name, {}) | value if isinstance(value, dict) else value
    uploads.read_again(request.user, upload, body.attempt, options, upload.name)
    return _standing(request, id)


@router.post("imports/{uuid:id}/confirm", response=Import)
def confirm(request: ApiRequest, id: UUID, body: Confirmation) -> Any:
    """Store what the preview of that attempt showed."""
    upload = _own(request, id)
    if upload.state not in (Upload.State.STORING, Upload.State.STORED):
        uploads.confirm(request.user, upload, body.attempt, body.name or upload.name, skip_bad_rows=body.skip_bad_rows)
    return _standing(request, id)


@router.delete("imports/{uuid:id}", response={204: None})
def discard(request: ApiRequest, id: UUID) -> Any:
    """A portfolio that was made of it stays."""
    uploads.discard(request.user, _own(request, id))
    return Status(204, None)
