"""The Celery application: `celery -A pps_site.celery worker`."""

from celery import Celery, signals
from django.conf import settings

from pps_site.bootstrap import choose_settings
from pps_site.environment import refuse

choose_settings()
app = Celery("pps")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.celeryd_init.connect
def _require_redis(**_: object) -> None:
    if not settings.REDIS_URL:  # Celery would look for RabbitMQ, and wait for ever
        refuse("A Celery worker needs REDIS_URL. Without Redis, start a worker with `pps manage work`.")
