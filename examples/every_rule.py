"""Writes every-rule.xlsx, a synthetic plan that shows each rule once. Run `python -m examples.every_rule`."""

from pathlib import Path
from typing import Any

from optimizer import Dependency, Problem, Project
from portfolios.spreadsheets import write_xlsx

WORKBOOK = Path(__file__).with_name("every-rule.xlsx")
THOUSAND = 100_000  # cents


def _project(
    number: int, description: str, risk: float, start: int, costs: list[int], shows: str, **rules: Any
) -> Project:
    return Project(
        number=str(number),
        area=rules.pop("area", "Upper dam"),
        description=description,
        risk=risk,
        start=start,
        costs=tuple(THOUSAND * cost for cost in costs),
        extra={"Shows": shows},
        **rules,
    )


def every_rule() -> Problem:
    lower: dict[str, Any] = {"area": "Lower dam"}
    upkeep: dict[str, Any] = {"classification": "OPEX"}
    projects = [
        _project(1, "Renew operating licence", 6, 2, [30], "Mandatory: stays in February", mandatory=True, **upkeep),
        _project(2, "Build access road", 1, 4, [20, 20, 20], "Needed by 4"),
        _project(3, "Pour transformer pad", 1, 7, [15, 15], "Lead time: May or later", lead_time=5),
        _project(
            4, "Replace transformer", 40, 14, [60, 90, 30], "Two predecessors, each with its own lag",
            depends_on=(Dependency("2", 0), Dependency("3", 1)),
        ),
        _project(5, "Fit fish screens", 2, 15, [25, 25], "Deadline: required by June 2028", deadline=18, **lower),
        _project(6, "Repair governor", 10, 10, [20], "Exclusive: 6 or 7", exclusive_group="Governor", **upkeep),
        _project(
            7, "Replace governor", 25, 10, [40, 40], "Exclusive: 6 or 7", exclusive_group="Governor", selected=False
        ),
        _project(8, "Rewind stator", 18, 20, [50, 50], "Together with 9", together_group="Outage", **lower),
        _project(9, "Inspect penstock", 7, 20, [15], "Together with 8", together_group="Outage", **lower, **upkeep),
        _project(
            10, "Install piezometers", 5, 25, [18], "Synergy: 12 more once 11 is done too",
            synergy_group="Monitoring", synergy_risk=12,
        ),
        _project(11, "Install telemetry", 3, 28, [22], "Synergy with 10", synergy_group="Monitoring"),
        _project(12, "Overhaul gate 1", 14, 26, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(13, "Overhaul gate 2", 13, 28, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(14, "Overhaul gate 3", 12, 30, [12, 12], "The crane takes two", resources=("Crane",), **upkeep),
        _project(15, "Reline spillway", 30, 30, [40, 40, 40], "Blocked months", blocked_months=(12, 1, 2), **lower),
        _project(16, "Repaint powerhouse", 1, 33, [10], "Override: pinned", override="pinned", **upkeep),
        _project(17, "Upgrade visitor centre", 0, 34, [20], "Override: forced in", override="in"),
        _project(18, "Raise dam crest", 50, 1, [300], "Override: forced out", override="out", selected=False),
        _project(19, "Replace cabling", 9, 1, [2] * 36, "Ends with the horizon: counts through benefit years"),
    ]  # fmt: skip
    budgets = {
        "CAPEX": (300, 300, 200),
        "OPEX": (120, 40, 40),
        "TOTAL": (380, 330, 240),
        "Area: Lower dam": (130, 170, 130),
    }
    return Problem(
        projects=projects,
        first_year=2027,
        years=3,
        budgets={name: [THOUSAND * amount for amount in row] for name, row in budgets.items()},
        carry_over=True,
        benefit_years=2,
        resource_limits={"Crane": 2},
    )


if __name__ == "__main__":
    note = "A synthetic plan. The Shows column of the Projects sheet says which rule each row demonstrates."
    WORKBOOK.write_bytes(write_xlsx(every_rule(), title="Every rule, once", notes=[note]))
