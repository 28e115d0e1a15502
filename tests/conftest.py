import logging
import os
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from portfolios.services import lifecycle
from portfolios.services.accounts import set_role
from portfolios.services.roles import Role
from portfolios.spreadsheets import read_budgets, read_plan

PASSWORD = "a test's password"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of whichever modules are loaded, so examples would vary with test order.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True)
def internal_errors():
    """What the optimizer logs as an error and then works around, such as a false bound, fails the test."""
    records, handler, logger = [], logging.Handler(logging.ERROR), logging.getLogger("optimizer")
    handler.emit = records.append
    logger.addHandler(handler)
    yield records
    logger.removeHandler(handler)
    assert not [record.getMessage() for record in records]


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    """Tests that start browsers and servers are `long`, but for one walk along the main path."""
    for item in items:
        starts_processes = item.path.parent.name in ("browser", "operations") or item.get_closest_marker("servers")
        if starts_processes and item.path.name != "test_main_path.py":
            item.add_marker("long")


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


@pytest.fixture
def make_user(db):
    def make(role, name=None):
        user = User.objects.create_user(name or role.name.lower(), password=PASSWORD)
        set_role(user, role)
        return user

    return make


@pytest.fixture
def analyst(make_user):
    return make_user(Role.ANALYST)


@pytest.fixture
def tiny(samples):
    """The six-project sample with its budgets. Its optimum is 1,499.58."""
    budgets = read_budgets((samples / "tiny.budgets.csv").read_bytes())
    return read_plan((samples / "tiny.csv").read_bytes(), budgets=budgets).problem


@pytest.fixture
def store(analyst):
    """Call with a problem to get it as a stored portfolio."""
    return lambda problem, name="Plan": lifecycle.create(analyst, problem, name=name, origin="imported")


@pytest.fixture
def portfolio(store, tiny):
    return store(tiny)
