from optimizer import Problem, Project, evaluate
from optimizer.analysis import keep_in_place, proof_assumptions, without_overrides
from optimizer.synthetic import synthetic_city


def test_a_plain_plan_assumes_nothing(tiny):
    assert proof_assumptions(tiny) == []


def test_every_setting_override_and_relaxed_limit_is_said():
    projects = [
        Project(number="dam", costs=(100,) * 12, start=1, resources=("Crane",)),
        *(Project(number=override, start=2, override=override) for override in ("pinned", "in", "out")),
    ]
    settings = {"carry_over": True, "benefit_years": 2, "freeze_before": 2, "resource_limits": {"Crane": 2}}
    problem = Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [700]}, **settings)
    problem = keep_in_place(problem, ["dam"])
    assert list(map(str, proof_assumptions(problem, reserve=7.5, found=evaluate(problem)))) == [
        "7.5% of each budget is held in reserve.",
        "Unspent budget carries over.",
        "Finished work counts for 2 years after the horizon.",
        "Work that starts before Feb 2027 is frozen.",
        "Projects that a resource can take at once: Crane 2.",
        "One project that is too long to count is kept in place, at a cost of 12.",
        "Pinned: project pinned.",
        "Forced in: project in.",
        "Forced out: project out.",
        "The budgets count as raised by the 5 that required work overspends.",
        "A rule that required work breaks counts as relaxed that far.",
    ]
    assert [project.override for project in without_overrides(problem).projects] == ["pinned", "", "", ""]


def test_minimums_and_targets_are_named_in_prose():
    said = "These have to be met first: the minimum spend on Parks and the target for “Main replaced, km”."
    assert said in map(str, proof_assumptions(synthetic_city()))
