"""The Celery application: `celery -A pps_site.celery worker`."""

from celery import Celery

from pps_site.bootstrap import choose_settings

choose_settings()
app = Celery("pps")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
