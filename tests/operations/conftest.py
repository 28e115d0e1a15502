import signal
from contextlib import ExitStack

import pytest

from optimizer import Settings
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan
from portfolios import broker
from portfolios.services.optimizing import runs
from pps_site import redis_url
from tests.operations import servers
from tests.operations.processes import PPS, on_test_database, running


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture(scope="session", autouse=True)
def _children_hear_ctrl_c():
    """A shell starts background jobs with SIGINT ignored, which children inherit. They do not inherit a handler."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, lambda *_: None)


@pytest.fixture
def use_redis(settings):
    """Call with a URL, for the site in this process and the workers that it starts."""

    def use(url):
        settings.REDIS_URL = url
        settings.CELERY_BROKER_URL, _, settings.CELERY_BROKER_USE_SSL = redis_url.broker(url)
        broker.current_fault.cache_clear()

    return use


@pytest.fixture
def start_redis(unavailable, stack):
    def start(*options, **how):
        try:
            return stack.enter_context(servers.redis_server(*options, **how))
        except servers.MissingServerError as reason:
            unavailable(str(reason))

    return start


@pytest.fixture
def redis(start_redis, use_redis):
    """A Redis of this test's own, which the site in this process then uses."""
    server = start_redis()
    use_redis(server.url)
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
