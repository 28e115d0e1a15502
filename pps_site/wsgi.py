"""The entry point for WSGI servers."""

from django.core.wsgi import get_wsgi_application

from pps_site.bootstrap import choose_settings

choose_settings()
application = get_wsgi_application()
