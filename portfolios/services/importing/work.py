"""Reading an upload, for a preview or to store it. The same code runs in a request and in the background."""

import time
import uuid
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from optimizer import Problem
from optimizer.analysis import practical
from optimizer.messages import Template, text_to_data
from portfolios.models import Portfolio, RememberedMapping, Upload
from portfolios.services import lifecycle, storage
from portfolios.services.differences import Difference
from portfolios.services.importing import newer
from portfolios.spreadsheets import FileFault, PlanError, Reading, ReadOptions, read_plan
from portfolios.spreadsheets.read import preview

_REPORT_SECONDS = 0.3
_READING_SHARE = 0.85  # of the bar; the rest is for reviewing or storing
# Not the decimal mark or the years: those belong to one file, and a stale one would misread the next.
_REMEMBERED = (
    "sheet",
    "header_row",
    "columns",
    "periods",
    "duration",
    "equal_risk",
    "score_answer",
    "all_sheets",
    "only",
    "add_repeats",
    "year_starts",
    "years_named_by_start",
)
_EXPORT_WITHOUT_SETTINGS = Template(
    "import.export_without_settings",
    "This export has no settings, since a csv file has no room for them. Check what its scores mean and what its "
    "amounts are counted in, or import the xlsx export.",
)


class _SupersededError(Exception):
    """The user has discarded the upload, or asked for something else."""


class _Attempt:
    def __init__(self, pk: uuid.UUID, attempt: int) -> None:
        self.row = Upload.objects.filter(pk=pk, attempt=attempt, state__in=(Upload.State.READING, Upload.State.STORING))
        self._next_report = time.monotonic() + _REPORT_SECONDS

    def save(self, **changes: Any) -> None:
        if not self.row.update(updated_at=timezone.now(), **changes):
            raise _SupersededError

    def report(self, fraction: float) -> None:
        if time.monotonic() >= self._next_report:
            self.save(fraction=_READING_SHARE * fraction)
            self._next_report = time.monotonic() + _REPORT_SECONDS


def carry_out(pk: uuid.UUID, number: int) -> None:
    attempt = _Attempt(pk, number)
    try:
        with suppress(_SupersededError):
            rows = attempt.row.defer("preview", "faults", "differences").select_related("owner", "source")
            if upload := rows.first():
                step = _store if upload.state == Upload.State.STORING else _preview
                step(upload, attempt)
    except Exception:
        give_up(pk, number)
        raise


def give_up(pk: uuid.UUID, number: int) -> None:
    """Does nothing to an attempt that has ended."""
    _Attempt(pk, number).row.update(state=Upload.State.FAILED)


def _read(upload: Upload, old: Problem | None, attempt: _Attempt, *, skip_bad_rows: bool) -> Reading:
    options = ReadOptions(**upload.options, skip_bad_rows=skip_bad_rows, proposes=True)
    year = old.first_year if old else None
    return read_plan(bytes(upload.content), options, usual_year=year, follows=old, on_progress=attempt.report)


def _source(upload: Upload) -> Problem | None:
    return storage.load(upload.source) if upload.source else None


def _completed(upload: Upload, old: Problem | None, reading: Reading) -> Reading:
    """A newer file keeps its portfolio's assumptions, and an exported workbook its own. Others get practical ones."""
    if old:
        return newer.with_what_the_file_lacks(reading, old, upload.options.get("years"))
    if reading.layout.header.is_export:
        if reading.has_settings:
            return reading
        reading = replace(reading, statements=[_EXPORT_WITHOUT_SETTINGS(), *reading.statements])
    return replace(reading, problem=practical(reading.problem, is_yearly=reading.is_yearly))


def _preview(upload: Upload, attempt: _Attempt) -> None:
    if upload.attempt == 1:
        fingerprint = preview.fingerprint(bytes(upload.content))
        if remembered := RememberedMapping.objects.filter(pk=fingerprint).first():
            upload.options = remembered.options
            if upload.source:  # its scoring may have been refined since
                upload.options.pop("score_answer", None)
        attempt.save(fingerprint=fingerprint, options=upload.options, is_remembered=bool(remembered))
    faults: tuple[FileFault, ...] = ()
    old = _source(upload)
    try:
        reading: Reading | None = _read(upload, old, attempt, skip_bad_rows=False)
        layout = reading and reading.layout
    except PlanError as error:
        reading, layout, faults = error.remainder, error.layout, error.faults
    try:
        reading = reading and _completed(upload, old, reading)
    except PlanError as error:
        reading, faults = None, (*error.faults, *faults)
    shown: dict[str, Any] = {
        "layout": preview.layout_data(layout) if layout else None,
        "questions": [text_to_data(fault.statement) for fault in faults if fault.row is None],
        "choices": preview.choices_data(fault for fault in faults if fault.row is None),
        "unsettled": sorted({fault.option for fault in faults}),
    }
    differences: list[Difference] = []
    if reading:
        faults = tuple(reading.faults)  # with the rows that would fall because they wait for a bad one
        shown |= {"plan": preview.plan_data(reading), "bad_rows": len({fault.row for fault in faults})}
        if old:
            differences, shown["changes"] = newer.compare(old, reading.problem)
    cells = [(each.sheet, each.address, each.header, each.value, each.statement) for each in faults if each.row]
    attempt.save(state=Upload.State.READ, preview=shown, faults=text_to_data(cells), differences=differences)


def _store(upload: Upload, attempt: _Attempt) -> None:
    old = _source(upload)
    problem = _completed(upload, old, _read(upload, old, attempt, skip_bad_rows=True)).problem
    origin = Portfolio.Origin.REIMPORTED if upload.source else Portfolio.Origin.IMPORTED
    fields: dict[str, Any] = {"file_name": upload.file_name, "source": upload.source, "token": upload.pk}
    storage.portfolio_fields(problem)  # fills the problem's caches now, rather than while SQLite is locked
    attempt.save(fraction=_READING_SHARE)
    with transaction.atomic():
        lifecycle.create(upload.owner, problem, name=upload.name, origin=origin, **fields)
        attempt.save(state=Upload.State.STORED, content=b"", preview={}, faults=[], differences=[])
        if corrections := {name: upload.options[name] for name in _REMEMBERED if upload.options.get(name)}:
            RememberedMapping.objects.update_or_create(pk=upload.fingerprint, defaults={"options": corrections})
        else:
            RememberedMapping.objects.filter(pk=upload.fingerprint).delete()
