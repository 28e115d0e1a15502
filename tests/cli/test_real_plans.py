"""Results that a planner would sign, on published plans and on the demo, at default settings."""

from collections import Counter
from decimal import Decimal

from optimizer.synthetic import BENCHMARK_PLANS, synthetic_plan
from portfolios.spreadsheets import write_csv

TORONTO_CRITERIA = """\
Column,Weight,Worst,Best,Points
Category,1,,,Health and Safety C01=5; Legislated C02=5; State of Good Repair C03=3; Growth Related C05=2; \
Service Improvement and Enhancement C04=1
"""


def starts(data):
    return {row["number"]: row["start"] for row in data["schedule"]}


def cost(project):
    return sum(map(Decimal, project["costs"]))


def least_used(data):
    years = (zip(data["yearly_spend"][name], row, strict=True) for name, row in data["budgets"].items())
    return min(Decimal(spend) / Decimal(budget) for row in years for spend, budget in row)


def by_falling_score(projects):
    return sorted((project for project in projects if cost(project) > 0), key=lambda project: -project["risk"])


def test_toronto_cut_by_15_percent(pps_json, public_data, written):
    plan = (public_data / "plans/toronto_2024.xlsx", "--criteria", written(TORONTO_CRITERIA))
    scores = {project["number"]: project["risk"] for project in pps_json("check", *plan)["projects"]}
    data = pps_json("optimize", *plan, "--cut", 15)
    assert (data["advanced"], data["added"], data["overspend"]) == (0, 0, "0.00")
    assert data["value"] < data["initial_value"]
    assert 0 < len(data["changes"]) <= 60
    assert max(scores[change["number"]] for change in data["changes"]) < 5
    assert least_used(data) >= 0.95


def test_new_york_with_900_million_a_year(pps_json, public_data):
    columns = ("--column", "risk=Score", "--column", "cost=Project Cost")
    plan = (public_data / "plans/ny_srf_multiyear.csv", *columns, "--duration", 12, "--budget", "900M", "--years", 5)
    highest = by_falling_score(pps_json("check", *plan)["projects"])[:50]
    data = pps_json("optimize", *plan, "--practical", "--score", "priority")
    assert least_used(data) >= 0.99
    assert sum(starts(data)[project["number"]] == 1 for project in highest) >= 48


def test_north_dakota_by_rank_with_a_quarter_of_the_money(pps_json, public_data):
    columns = ("--column", "rank=Priority Ranking (Supplemental)", "--column", "start=")
    plan = (public_data / "plans/north_dakota_srf.xlsx", *columns, "--duration", 12, "--years", 1)
    projects = by_falling_score(pps_json("check", *plan)["projects"])
    left = budget = sum(map(cost, projects)) / 4
    ranked, best = (starts(pps_json("optimize", *plan, "--budget", budget, "--method", m)) for m in ("ranked", "best"))
    for project in projects:
        assert bool(ranked[project["number"]]) == (cost(project) <= left)
        left -= cost(project) if ranked[project["number"]] else 0
    assert all(best[project["number"]] for project in projects[:20])


def test_the_demo_keeps_its_pace(pps_json, tmp_path):
    demo = synthetic_plan(**BENCHMARK_PLANS["utility"])
    (tmp_path / "demo.csv").write_bytes(write_csv(demo))

    def peak(schedule):
        spans = (range(start, start + p.duration) for p in demo.projects if (start := schedule[p.number]))
        return max(Counter(month for span in spans for month in span).values())

    data = pps_json("optimize", tmp_path / "demo.csv", "--practical")
    assert peak(starts(data)) <= peak({project.number: project.start for project in demo.projects})
    assert data["gap"] <= 0.0005
