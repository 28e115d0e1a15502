"""The process that works on one large upload."""

import gc
import sys
import uuid

import django
from django.conf import settings

from portfolios.languages import speaking


def main(pk: str, attempt: str, database: str, language: str) -> None:
    gc.disable()  # what is read stays in use to the end, so collecting would only rescan it
    settings.DATABASES["default"]["NAME"] = database  # the one that the web process really uses
    django.setup()
    from portfolios.services.importing.work import carry_out

    with speaking(language):
        carry_out(uuid.UUID(pk), int(attempt))


if __name__ == "__main__":
    main(*sys.argv[1:])
