"""The steps that a user takes with an upload."""

import uuid
import zlib
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from portfolios.models import Portfolio, Upload
from portfolios.models.fields import storable
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.models.upload import SILENCE
from portfolios.services.importing import background, work
from portfolios.services.refusals import ConflictError, RefusalError
from portfolios.services.roles import Role, require
from portfolios.spreadsheets.formats import is_light

KEPT_FOR = timedelta(days=1)
MOST_AT_ONCE = 2
"""Large files that one user may have in work."""


def receive(user: User, file_name: str, content: bytes, source: Portfolio | None, token: uuid.UUID | None) -> Upload:
    """Keep the file and begin to read it. A second call with the same `token` and file finds the first."""
    require(user, Role.ANALYST)
    Upload.objects.filter(updated_at__lt=timezone.now() - KEPT_FOR).only("pk").delete()
    file_name, light = storable(file_name), is_light(content)
    # The browser's Back button sends the same token with another file.
    pk = uuid.uuid5(token or uuid.uuid4(), f"{user.pk} {zlib.crc32(content)}")
    _check_room(user, pk, light)
    values = {"owner": user, "source": source, "file_name": file_name, "content": content, "is_light": light}
    upload, is_new = Upload.objects.get_or_create(
        pk=pk, defaults=values | {"name": Upload.name_for(file_name)[:NAME_LENGTH]}
    )
    if is_new:
        _begin(upload)
    return upload


def read_again(user: User, upload: Upload, attempt: int, options: dict[str, Any], name: str) -> None:
    _advance(user, upload, attempt, state=Upload.State.READING, options=options, name=name, is_remembered=False)


def confirm(user: User, upload: Upload, attempt: int, name: str, *, skip_bad_rows: bool) -> None:
    """Store what the preview of `attempt` showed."""
    if upload.state != Upload.State.READ or "plan" not in upload.preview or (upload.faults and not skip_bad_rows):
        raise RefusalError(_("Nothing was stored. Settle what is listed first."))
    _advance(user, upload, attempt, state=Upload.State.STORING, name=name)


def discard(user: User, upload: Upload) -> None:
    """Work in progress notices, and stores nothing."""
    require(user, Role.ANALYST)
    Upload.objects.filter(pk=upload.pk).only("pk").delete()


def portfolio_of(upload: Upload) -> Portfolio | None:
    return Portfolio.objects.filter(token=upload.pk).first() if upload.state == Upload.State.STORED else None


def awaits_weights(upload: Upload) -> bool:
    """Whether several criteria were picked, which are stored with equal weights."""
    return bool(upload.options.get("score_answer", {}).get("kind") == "criteria")


def _advance(user: User, upload: Upload, attempt: int, **changes: Any) -> None:
    require(user, Role.ANALYST)
    _check_room(user, upload.pk, upload.is_light)
    unchanged = Upload.objects.filter(pk=upload.pk, attempt=attempt).exclude(state=Upload.State.STORED)
    if not unchanged.update(attempt=attempt + 1, fraction=0, updated_at=timezone.now(), **changes):
        raise ConflictError(_("This import has moved on in another window. This is how it stands now."))
    upload.attempt = attempt + 1
    _begin(upload)


def _check_room(user: User, pk: uuid.UUID, light: bool) -> None:
    states = (Upload.State.READING, Upload.State.STORING)
    busy = Upload.objects.filter(owner=user, is_light=False, state__in=states, updated_at__gt=timezone.now() - SILENCE)
    if not light and busy.exclude(pk=pk).count() >= MOST_AT_ONCE:
        raise RefusalError(_("%d of your large files are being read. Wait for one to finish.") % MOST_AT_ONCE)


def _begin(upload: Upload) -> None:
    (work.carry_out if upload.is_light else background.start)(upload.pk, upload.attempt)
