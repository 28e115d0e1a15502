"""A rule is one file: nothing else has to learn of it."""

import re
from types import SimpleNamespace

import pytest

from optimizer import Problem, Project, Settings, evaluate, solve
from optimizer.evaluation.reasons import reasons
from optimizer.rules import registry
from pps_site.paths import ASSETS


@pytest.fixture
def plan(monkeypatch):
    """A plan under the example rule of the architecture page."""
    source = re.search(r"```python\n(# optimizer/rules/.+?)```", (ASSETS / "docs/architecture.md").read_text(), re.S)[1]
    exec(source, names := {})
    monkeypatch.setattr(registry, "_RULES", [*registry._RULES, SimpleNamespace(**names)])
    projects = [Project(number=str(n), risk=n, costs=(1, 1), start=1, extra={"Permit": "yes"}) for n in (1, 2, 3)]
    return Problem(projects=projects, first_year=2027, years=1)


def test_the_evaluator_reports_it(plan):
    assert [breach.message for breach in evaluate(plan).breaches] == [
        "Jan 2027 needs 2 permits too many: projects 1, 2 and 3."
    ]


@pytest.mark.parametrize("method", ["best", "kcrgh"])
def test_both_methods_keep_it_and_the_reasons_name_it(plan, method):
    schedule = solve(plan, Settings(method=method, k=1)).schedule
    assert schedule == (3, 2, 1)
    assert str(reasons(plan, schedule)[0]) == "starting in Jan 2027 needs that month's permit"
