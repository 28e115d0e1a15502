import time
from typing import Any

from django.core.management import BaseCommand

from portfolios.jobs.execute import execute_run
from portfolios.models import Run


class Command(BaseCommand):
    help = "Execute waiting runs in turn, without Celery. `pps serve` starts this."

    def handle(self, *args: Any, **options: Any) -> None:
        while True:
            if pk := Run.objects.filter(state=Run.State.QUEUED).values_list("pk", flat=True).last():
                execute_run(pk)
            else:
                time.sleep(0.1)
