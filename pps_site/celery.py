"""The Celery application: `celery -A pps_site.celery worker`."""

from celery import signals
from django.conf import settings

from portfolios.broker import celery_app
from pps_site.bootstrap import choose_settings
from pps_site.environment import refuse

choose_settings()
app = celery_app()


@signals.celeryd_init.connect
def _require_redis(**_: object) -> None:
    if not settings.REDIS_URL:  # Celery would look for RabbitMQ, and wait for ever
        refuse("A Celery worker needs REDIS_URL. Without Redis, start a worker with `pps manage work`.")
