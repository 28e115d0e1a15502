import json
import pickle

import pytest
from hypothesis import given

import optimizer
from optimizer import Dependency, Problem, ProblemError, Project, Settings, solve
from optimizer.messages import words
from optimizer.methods.proof_in_words import gap_in_words
from optimizer.model.json_data import problem_from_data, problem_to_data
from tests.optimizer.plans import random_plan, seeds


def linked(**predecessors):
    projects = [
        Project(number=name, depends_on=tuple(map(Dependency, before))) for name, before in predecessors.items()
    ]
    return Problem(projects=projects, first_year=2027)


def test_the_public_api_is_deliberate():
    promised = (
        "CALM Breach Concern Criterion Dependency Evaluation Problem ProblemError Progress Project Remedy Result "
        "Settings Share account baselines_of concerns council_table displacement evaluate from_ranks papers_model "
        "practical solve standings unlimited with_cut"
    )
    assert optimizer.__all__ == promised.split()


def test_every_dependency_fault_is_named_at_once():
    with pytest.raises(ProblemError) as error:
        linked(a="c", b="a", c="b", d="c", e="e", f="z")
    assert [set(fault.projects) for fault in error.value.faults] == [{"e"}, {"f"}, {"a", "b", "c"}]
    assert "b → a → c → b" in str(error.value) or "a → c → b → a" in str(error.value)


@pytest.mark.parametrize(
    "fields",
    [
        {"number": " "},
        {"risk": -1},
        {"risk": float("nan")},
        {"costs": (0, 5)},
        {"costs": (1.5,)},
        {"costs": (10**15,)},
        {"costs": (1,) * 361},
        {"start": 0},
        {"override": "pinned"},
        {"blocked_months": (13,)},
    ],
    ids=lambda fields: next(iter(fields)),
)
def test_a_bad_project_names_its_field(fields):
    with pytest.raises(ProblemError) as error:
        Project(**{"number": "1"} | fields)
    assert [fault.field for fault in error.value.faults] == list(fields)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"years": 31}, "from 1 to 30 years"),
        ({"budgets": {"OPEX": [1]}}, "OPEX budget covers 1 year, but the horizon is 5 years"),
        ({"projects": [Project(number="7")] * 2}, "number 7 is used 2 times"),
        ({"projects": [Project(number=n, synergy_group="S", synergy_risk=int(n)) for n in "12"]}, "projects 1 and 2"),
        ({"projects": [Project(number=str(n), costs=(10**15 - 1,) * 360) for n in range(3)]}, "in thousands"),
    ],
)
def test_a_bad_problem_says_why(fields, message):
    with pytest.raises(ProblemError, match=message):
        Problem(**{"projects": [], "first_year": 2027} | fields)


@pytest.mark.parametrize("fields", [{"method": "x"}, {"k": 0}, {"seed": -1}, {"time_limit": float("nan")}, {"gap": 1}])
def test_bad_settings_are_refused(fields):
    with pytest.raises(ProblemError):
        Settings(**fields)


@given(seeds)
def test_a_problem_survives_json(seed):
    plan = random_plan(seed, further=True)
    assert problem_from_data(json.loads(json.dumps(problem_to_data(plan)))) == plan


def test_numbers_sort_naturally():
    ordered = ["0", "2", "007", "10", "2023/99", "2023/001530", "a9", "A10"]
    assert sorted(set(ordered), key=words.natural_key) == ordered


@pytest.mark.parametrize(
    ("value", "phrase"),
    [
        (100, "proven to be the best possible"),
        (99.98, "at most 0.02% below"),
        (99.9879, "at most 0.013% below"),
        (90, "at most 10% below"),
    ],
)
def test_the_gap_is_rounded_up_in_words(value, phrase):
    assert str(gap_in_words(value, 100)).startswith(phrase)


def test_a_solved_problem_and_its_result_can_be_pickled(tiny):
    result = solve(tiny)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.evaluation.problem == tiny
    assert (copy.schedule, copy.value, solve(copy.evaluation.problem).value) == (result.schedule, 1499.58, 1499.58)
