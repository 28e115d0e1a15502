import random
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings

from optimizer import Dependency, Problem, Project, Settings, solve
from optimizer.evaluation.reasons import reason as one_reason
from optimizer.evaluation.reasons import reasons
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


def moved(plan, schedule, project, start):
    """The schedule with the project, and its together group, at `start`."""
    group = project.together_group
    goes = [other is project or (group and other.together_group == group) for other in plan.projects]
    return [start if is_moved else old for is_moved, old in zip(goes, schedule, strict=True)]


def earlier_starts(plan, start):
    return range(1, start or plan.months + 1)


def keeps_own_rules_and_links(plan, schedule, project):
    start = schedule[plan.position[project.number]]
    before = [(plan.position[link.number], link.months) for link in project.depends_on]
    waits = any(not schedule[i] or start < schedule[i] + plan.projects[i].duration + lag for i, lag in before)
    return not waits and not brute.own_rules_broken(plan, project, start)


def is_true(reason, plan, schedule, project, start):
    month_of = {plan.month_label(month): month for month in range(1, plan.months + 1)}
    tries = {month: moved(plan, schedule, project, month) for month in earlier_starts(plan, start)}
    possible = [month for month, tried in tries.items() if keeps_own_rules_and_links(plan, tried, project)]
    if match := re.fullmatch(r"starting in (.{8}) needs ([\d,.]+) more (.+) (?:in|by) (\d{4})", reason):
        name = match[3].replace("in total", "TOTAL").replace("for area ", "Area: ")
        over = brute.overspend(plan, tries[month_of[match[1]]])
        return over[name, int(match[4]) - plan.first_year] == round(100 * float(match[2].replace(",", "")))
    if match := re.fullmatch(r"starting in (.{8}) needs (crane|the one place)\b.*", reason):
        rule = "resource" if match[2] == "crane" else "exclusive"
        return rule in brute.broken_rules(plan, tries[month_of[match[1]]])
    if match := re.fullmatch(r"could start in (.{8}) without breaking a rule", reason):
        tried = tries[month_of[match[1]]]
        return brute.broken_rules(plan, tried) <= brute.broken_rules(plan, schedule)
    if match := re.match(r"waits for project (\d+)(, which is left out)?", reason):
        if match[1] not in [link.number for link in project.depends_on]:
            return False
        if bool(match[2]) != (schedule[plan.position[match[1]]] is None):
            return False
        if "would then" not in reason:
            return not possible
    if "finish after the horizon" in reason:
        return not start and all(month + project.duration - 1 > plan.months for month in possible)
    if "too late to count" in reason:
        return not start and not plan.benefit_years and all(m + project.duration > plan.months for m in possible)
    if reason == "controls no risk of its own":
        return not start and project.risk == 0
    if reason.startswith("has to start together"):
        group = [
            (p, s) for p, s in zip(plan.projects, schedule, strict=True) if p.together_group == project.together_group
        ]
        return not any(
            all(month in earlier_starts(plan, s) and keeps_own_rules_and_links(plan, tried, p) for p, s in group)
            for month, tried in tries.items()
        )
    return all(brute.own_rules_broken(plan, project, month) for month in tries)


@settings(max_examples=200)
@given(seeds)
def test_every_reason_is_a_fact_about_the_schedule(seed):
    plan = random_plan(seed, projects=6, years=2, further=True)
    schedule = plan.schedule if random.Random(seed).random() < 0.3 else solve(plan, Settings(method="kcrgh")).schedule
    for project, start, reason in zip(plan.projects, schedule, reasons(plan, schedule), strict=True):
        assert reason == one_reason(plan, schedule, plan.position[project.number])
        assert bool(reason) == (start != 1)
        assert not reason or is_true(str(reason), plan, schedule, project, start), (project.number, reason)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"costs": (9_400_000,), "start": 13}, "starting in Jan 2027 needs 84,000 more CAPEX in 2027"),
        ({"costs": (9_400_000,), "start": 20}, "could start in Jan 2028 without breaking a rule"),
        ({"depends_on": (Dependency("212"),), "start": 6}, "waits for project 212"),
        ({"costs": (1,) * 25}, "would finish after the horizon"),
        ({"lead_time": 3, "start": 3}, "has its earliest start in Mar 2027"),
        ({"mandatory": True, "start": 4}, "is mandatory in Apr 2027"),
        ({"override": "out"}, "is forced out"),
        ({"risk": 0}, "controls no risk of its own"),
        ({"start": 9}, "could start in Jan 2027 without breaking a rule"),
    ],
)
def test_wording(fields, reason):
    projects = [Project(number="212", start=5), replace(Project(number="1", risk=1), **fields)]
    plan = Problem(projects=projects, first_year=2027, years=2, budgets={"CAPEX": [1_000_000, None]})
    assert str(reasons(plan)[1]) == reason


@pytest.mark.parametrize(("later", "said"), [(1_900, "1 more CAPEX in 2027"), (50_000, "490 more CAPEX in 2028")])
def test_a_small_first_shortage_does_not_hide_a_far_larger_one(later, said):
    project = Project(number="1", risk=1, costs=(1_100, *[0] * 11, later))
    plan = Problem(projects=[project], first_year=2027, years=3, budgets={"CAPEX": [1_000, 1_000, 0]})
    assert str(reasons(plan)[0]) == f"starting in Jan 2027 needs {said}"


def test_a_rule_that_alone_keeps_a_project_out_is_named_alone():
    project = Project(number="1", risk=5, costs=(10,) * 12)
    plan = Problem(projects=[project], first_year=2027, years=2, no_spill=True, only_cuts=True)
    assert list(map(str, reasons(plan))) == ["was already left out, and a cut adds nothing"]
