"""The entry point for WSGI servers."""

import gc
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from pps_site.bootstrap import choose_settings

choose_settings()
_site = get_wsgi_application()

from portfolios.jobs.housekeeping import keep_house  # noqa: E402 (it needs Django set up)

reverse("home")  # imports every view, which the first visitor would otherwise wait for
gc.freeze()  # all that is loaded by now stays, and walking it would slow every full collection


def application(environ: Any, start_response: Any) -> Any:
    # The site keeps house too, or a run whose only worker died would look alive for ever.
    # It starts with a request and not on import, because a thread does not survive gunicorn's fork.
    keep_house()
    return _site(environ, start_response)
