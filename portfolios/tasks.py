"""What Celery workers do."""

from contextlib import ExitStack

from celery import shared_task, signals

from portfolios.broker import TASK
from portfolios.jobs.execute import shutting_down
from portfolios.jobs.worker import on_duty, work_once

_duty = ExitStack()

shared_task(name=TASK, ignore_result=True)(work_once)
# Not before it has reached Redis: a worker with a wrong password must not count as one that is alive.
signals.worker_ready.connect(lambda **_: _duty.enter_context(on_duty()), weak=False)
# Celery would wait for the run, which may have an hour to go.
signals.worker_shutting_down.connect(lambda **_: shutting_down.set(), weak=False)
signals.worker_shutdown.connect(lambda **_: _duty.close(), weak=False)
