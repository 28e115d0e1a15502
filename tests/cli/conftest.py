import json

import pytest
from click.testing import CliRunner

from pps_site.cli import main


@pytest.fixture
def pps():
    def run(*arguments):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)

    return run


@pytest.fixture
def pps_json(pps):
    def run(*arguments):
        result = pps(*arguments, "--json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return run


@pytest.fixture
def tiny(samples):
    """Here the file, not the problem."""
    return samples / "tiny.csv"


@pytest.fixture
def budgets(samples):
    return ("--budgets", samples / "tiny.budgets.csv")


@pytest.fixture
def written(tmp_path):
    def write(text, name="plan.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write
