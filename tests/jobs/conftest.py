import pytest

from optimizer import Settings
from portfolios.services.optimizing import runs


@pytest.fixture(autouse=True)
def _without_redis(settings):
    settings.REDIS_URL = ""


@pytest.fixture
def submit(analyst, portfolio, tiny):
    return lambda user=analyst: runs.submit_optimization(user, portfolio, tiny, Settings(seed=7), name="Result")
