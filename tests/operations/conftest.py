from contextlib import ExitStack

import pytest

from optimizer import Settings
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan
from portfolios.services import runs
from tests.operations import servers
from tests.operations.processes import PPS, on_test_database, running


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def redis(unavailable, stack, settings):
    """A Redis of this test's own, which the site in this process then uses."""
    try:
        server = stack.enter_context(servers.redis_server())
    except servers.MissingServerError as reason:
        unavailable(str(reason))
    settings.REDIS_URL = server.url
    return server


@pytest.fixture(scope="session")
def postgresql(unavailable):
    try:
        with servers.postgresql_server("-F") as server:
            yield server
    except servers.MissingServerError as reason:
        unavailable(str(reason))


@pytest.fixture(params=["embedded", pytest.param("celery", marks=pytest.mark.servers)])
def mode(request, settings):
    settings.REDIS_URL = request.getfixturevalue("redis").url if request.param == "celery" else ""


@pytest.fixture
def start_worker(transactional_db, settings, stack):
    settings.WORKER_TIMEOUT = 2
    return lambda: stack.enter_context(running(*PPS, "manage", "work", **on_test_database()))


@pytest.fixture
def submit_quick(transactional_db, analyst, portfolio, tiny):
    return lambda: runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="Quick")


@pytest.fixture
def submit_long(transactional_db, analyst, portfolio):
    """A search that goes on until it is stopped: no gap is small enough."""
    problem, endless = synthetic_plan(**BENCHMARK_PLANS["correlated"]), Settings(gap=0, time_limit=120)
    return lambda: runs.submit_optimization(analyst, portfolio, problem, endless, name="Long")
