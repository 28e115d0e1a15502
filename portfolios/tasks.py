"""What Celery workers do."""

from celery import shared_task

from portfolios.jobs.execute import execute_run

shared_task(name="pps.execute_run")(execute_run)
