import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Dependency, Problem, Project, Settings, solve
from optimizer.methods.greedy.cascading_risk import cascading_risks
from optimizer.methods.greedy.kcrgh import benefits
from optimizer.synthetic.utility import synthetic_plan
from tests.optimizer import brute
from tests.optimizer.plans import random_plan, seeds


def kcrgh(plan, **options):
    return solve(plan, Settings(method="kcrgh", **options))


def dependents(plan, number):
    direct = {p.number for p in plan.projects if any(link.number == number for link in p.depends_on)}
    return direct.union(*(dependents(plan, other) for other in direct))


def algorithm_1(plan, k, seed):
    """The paper's pseudo-code, line by line, for plans whose mandatory projects wait for nothing."""
    projects, horizon = plan.projects, plan.months
    portfolio = [p.start_within(horizon) if p.mandatory else None for p in projects]
    unavoidable = brute.overspend(plan, portfolio)
    risk = {p.number: p.risk for p in projects}
    cascading = [p.risk + sum(risk[number] for number in dependents(plan, p.number)) for p in projects]

    def benefit(i, t):
        return (horizon - t - projects[i].duration) / horizon * cascading[i] / (1 + sum(projects[i].costs) / 100)

    pairs = [(i, t) for i in range(len(projects)) for t in range(1, horizon + 1)]
    pairs.sort(key=lambda pair: (-benefit(*pair), pair[1]))
    rng = random.Random(seed)
    while pairs:
        i, t = pairs.pop(int(rng.random() * min(k, len(pairs))))
        if portfolio[i] is not None:
            continue
        tried = [*portfolio[:i], t, *portfolio[i + 1 :]]
        if not (brute.own_rules_broken(plan, projects[i], t) or brute.shared_rules_broken(plan, tried)):
            portfolio = tried if brute.overspend(plan, tried) == unavoidable else portfolio
    return tuple(portfolio)


@given(seeds, st.integers(1, 8))
def test_it_is_algorithm_1(seed, k):
    plan = random_plan(seed, projects=9, years=2)
    plain = [
        replace(p, costs=tuple(map(abs, p.costs)), depends_on=() if p.mandatory else p.depends_on)
        for p in plan.projects
    ]
    plan = replace(plan, projects=plain)
    assert kcrgh(plan, k=k, seed=seed).schedule == algorithm_1(plan, k, seed)


@pytest.mark.parametrize("k", [1, 5])
def test_a_list_that_is_sorted_in_bands_gives_the_same_as_in_one(monkeypatch, k):
    plan = synthetic_plan(projects=300, budget=0.7, dependent=0.4)
    plan = replace(plan, projects=[replace(project, risk=round(project.risk, -1)) for project in plan.projects])
    in_one = kcrgh(plan, k=k).schedule
    monkeypatch.setattr("optimizer.methods.greedy.kcrgh._BAND", 300)
    assert kcrgh(plan, k=k).schedule == in_one


@given(seeds)
def test_it_breaks_only_what_no_schedule_can_keep_and_reports_it(seed):
    plan = random_plan(seed, projects=3, further=True)
    result = kcrgh(plan, seed=seed)
    broken = brute.broken_rules(plan, result.schedule)
    assert not broken or result.warnings
    if best := brute.optimum(plan):
        assert broken <= {"budget"}
        assert not broken or best[0] > 0 or any(cents < 0 for p in plan.projects for cents in p.costs)
    assert result.value == pytest.approx(brute.value(plan, result.schedule))


def test_a_seed_repeats_and_matters_only_beyond_k_1():
    plan = synthetic_plan(projects=120, budget=0.7)
    assert kcrgh(plan, seed=4).schedule == kcrgh(plan, seed=4).schedule != kcrgh(plan, seed=5).schedule
    assert kcrgh(plan, k=1, seed=4).schedule == kcrgh(plan, k=1, seed=5).schedule


def test_a_dependent_reached_by_two_paths_counts_once():
    links = {"top": [], "left": ["top"], "right": ["top"], "join": ["left", "right"], "tail": ["join"]}
    projects = [
        Project(number=name, risk=10**place, depends_on=tuple(map(Dependency, before)))
        for place, (name, before) in enumerate(links.items())
    ]
    assert cascading_risks(Problem(projects=projects, first_year=2027)).tolist() == [11111, 11010, 11100, 11000, 10000]


def test_benefit_counts_a_negative_total_as_no_cost():
    projects = [Project(number="1", risk=6, costs=(200,)), Project(number="2", risk=6, costs=(-200,))]
    assert benefits(Problem(projects=projects, first_year=2027, years=1))[4].tolist() == [1.0, 3.0]


@pytest.mark.parametrize(
    ("current", "budgets", "expected"),
    [(3, [500, 500], 3), (22, [500, 500], 19), (3, [0, 500], 19), (15, [500, 0], 12), (15, [300, 100], 12)],
    ids=["valid", "too late", "no money then", "latest that fits", "least overspend"],
)
def test_a_required_predecessor_is_placed(current, budgets, expected):
    projects = [
        Project(number="1", costs=(500,), start=current),
        Project(number="2", start=20, mandatory=True, depends_on=(Dependency("1"),)),
    ]
    plan = Problem(projects=projects, first_year=2027, years=2, budgets={"CAPEX": budgets})
    assert kcrgh(plan).schedule == (expected, 20)


def test_stopping_returns_the_required_work():
    plan = synthetic_plan(projects=60, dependent=0)
    result = solve(plan, Settings(method="kcrgh"), should_stop=lambda: True)
    assert result.stopped_by == "asked"
    assert result.evaluation.selected == sum(project.mandatory for project in plan.projects)
