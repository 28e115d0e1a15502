import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--public-data", type=Path, help="folder of published plans and benchmarks (docs/development.md)")


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def public_data(request):
    return request.config.getoption("--public-data") or pytest.skip("needs --public-data FOLDER")


@pytest.fixture(scope="session")
def unavailable():
    """Call with the reason why a browser or server is missing: a skip, but a failure in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip
