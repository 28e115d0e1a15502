import pytest

from portfolios.jobs.execute import execute_run
from portfolios.models import Run


@pytest.fixture
def client(client, analyst):
    """Logged in as the analyst."""
    client.force_login(analyst)
    return client


@pytest.fixture
def work(db):
    """Call to execute every waiting run, as a worker would."""

    def execute_all():
        for pk in Run.objects.active().order_by("pk").values_list("pk", flat=True):
            execute_run(pk)

    return execute_all
